import type { Row } from '../../../../shared/api/model.ts';
import type { Highlight } from '../../../../shared/api/workspace-model.ts';
import { toErrorData } from '../../../../shared/errors.ts';
import { ContentChangedError } from '../../io/bytes/content-check.ts';
import type { ListWork } from '../../core/scan/scan-tasks.ts';
import { scannerFor } from '../../core/scan/scanner.ts';
import { withTimeout } from '../../core/blocks/regex-timeout.ts';
import type { Log } from '../../query/log/log.ts';

/** For each log, the rules that timed out or are invalid. Retrying them would stall every page. */
const failedRules = new WeakMap<Log, Set<string>>();

const isHuge = (log: Log, { source, offset, end }: Row): boolean =>
  end - offset > log.sources[source]!.spec.geometry.entryBytes;

function applyHere(log: Log, rows: Row[], { query, colour }: Highlight): void {
  for (const source of new Set(rows.map((row) => row.source))) {
    const { spec } = log.sources[source]!;
    const scanner = scannerFor(spec, { query, range: null });
    function test(): void {
      for (const row of rows)
        if (row.source === source) scanner.scan(spec, row.offset, row.offset + 1, () => (row.highlight = colour));
    }
    if (scanner.needsTimeout) withTimeout(test, 2);
    else test();
  }
}

/** A query may have to read all of an entry, so a huge one is left to the pool. */
async function applyRule(log: Log, rows: Row[], rule: Highlight, signal: AbortSignal): Promise<void> {
  const unhighlighted = rows.filter((row) => !row.highlight);
  const short = unhighlighted.filter((row) => !isHuge(log, row));
  const huge = unhighlighted.filter((row) => isHuge(log, row));
  applyHere(log, short, rule);
  const work: ListWork = { kind: 'list', filter: { query: rule.query, range: null }, joins: false };
  for (const row of huge) {
    const matches = await log.sources[row.source]!.tasks.run(work, row.offset, row.offset + 1, signal, 'urgent');
    if (matches.length > 0) row.highlight = rule.colour;
  }
}

/** Gives each row the colour of the first rule that it matches. */
export async function highlightRows(
  log: Log,
  rows: Row[],
  rules: readonly Highlight[],
  signal: AbortSignal,
): Promise<void> {
  const failed = failedRules.get(log) ?? new Set<string>();
  for (const rule of rules.filter(({ query }) => !failed.has(query))) {
    try {
      await applyRule(log, rows, rule, signal);
    } catch (error) {
      if (error instanceof ContentChangedError || signal.aborted) throw error;
      failedRules.set(log, failed.add(rule.query));
      log.sourceSet.warnings.add({
        code: 'highlight-rule-failed',
        message: `The highlight rule ${rule.query} is switched off here. ${toErrorData(error).message}`,
        data: { query: rule.query },
      });
    }
  }
}
