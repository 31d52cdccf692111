import type { Mark, Row } from '../../../../shared/api/model.ts';
import type { Highlight, HighlightColour, WordHighlight } from '../../../../shared/api/workspace-model.ts';
import { toErrorData } from '../../../../shared/errors.ts';
import { compileRowMarker } from '../../../../shared/query/marks.ts';
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import { hasRegex, termsOf, type Query } from '../../../../shared/query/query.ts';
import { ContentChangedError } from '../../io/bytes/content-check.ts';
import type { ListWork } from '../../core/scan/scan-tasks.ts';
import { scannerFor } from '../../core/scan/scanner.ts';
import { withTimeout } from '../../core/blocks/regex-timeout.ts';
import type { Log } from '../../query/log/log.ts';

/** For each log, the rules that timed out or are invalid. Retrying them would stall every page. */
const failedRules = new WeakMap<Log, Set<string>>();

const isHuge = (log: Log, { source, offset, end }: Row): boolean =>
  end - offset > log.sources[source]!.spec.geometry.entryBytes;

function matchHere(log: Log, rows: Row[], query: string): Row[] {
  const matching: Row[] = [];
  for (const source of new Set(rows.map((row) => row.source))) {
    const { spec } = log.sources[source]!;
    const scanner = scannerFor(spec, { query, range: null });
    function test(): void {
      for (const row of rows)
        if (row.source === source) scanner.scan(spec, row.offset, row.offset + 1, () => matching.push(row));
    }
    if (scanner.needsTimeout) withTimeout(test, 2);
    else test();
  }
  return matching;
}

/** A query may have to read all of an entry, so a huge one is left to the pool. */
async function matchingRows(log: Log, rows: Row[], query: string, signal: AbortSignal): Promise<Row[]> {
  const short = rows.filter((row) => !isHuge(log, row));
  const matching = matchHere(log, short, query);
  const work: ListWork = { kind: 'list', filter: { query, range: null }, joins: false };
  for (const row of rows.filter((each) => isHuge(log, each))) {
    const matches = await log.sources[row.source]!.tasks.run(work, row.offset, row.offset + 1, signal, 'urgent');
    if (matches.length > 0) matching.push(row);
  }
  return matching;
}

/** Adds the marks where no earlier rule has coloured the text. */
function withMarks(
  earlier: readonly WordHighlight[],
  marks: readonly Mark[],
  colour: HighlightColour,
): WordHighlight[] {
  const words = [...earlier];
  for (const [start, end] of marks) {
    let free = start;
    for (const [takenStart, takenEnd] of earlier) {
      if (takenEnd <= free || takenStart >= end) continue;
      if (takenStart > free) words.push([free, takenStart, colour]);
      free = takenEnd;
    }
    if (free < end) words.push([free, end, colour]);
  }
  return words.sort((a, b) => a[0] - b[0]);
}

async function colourWords(log: Log, rows: Row[], rule: Highlight, signal: AbortSignal): Promise<void> {
  const query = parseQuery(rule.query);
  if (!query) return;
  // A lone term marks only what it matches, also in the later entries of a group, so no row needs testing.
  const matching = termsOf(query).length === 1 ? rows : await matchingRows(log, rows, rule.query, signal);
  markWords(matching, query, rule.colour);
}

/** Colours what the query matches in rows that pass it. */
export function markWords(matching: Row[], query: Query, ruleColour: HighlightColour): void {
  const marksOf = compileRowMarker([query]);
  function colour(): void {
    for (const row of matching) {
      const words = new Map(row.words);
      for (const [name, marks] of marksOf([['message', row.message], ...row.fields]))
        words.set(name, withMarks(words.get(name) ?? [], marks, ruleColour));
      if (words.size > 0) row.words = [...words];
    }
  }
  if (hasRegex(query)) withTimeout(colour, 2);
  else colour();
}

async function colourRows(log: Log, rows: Row[], { query, colour }: Highlight, signal: AbortSignal): Promise<void> {
  const uncoloured = rows.filter((row) => !row.highlight);
  for (const row of await matchingRows(log, uncoloured, query, signal)) row.highlight = colour;
}

/** Gives each row, and each word, the colour of the first rule that matches it. */
export async function highlightRows(
  log: Log,
  rows: Row[],
  rules: readonly Highlight[],
  signal: AbortSignal,
): Promise<void> {
  const failed = failedRules.get(log) ?? new Set<string>();
  for (const rule of rules.filter(({ query, disabled }) => !disabled && !failed.has(query))) {
    try {
      await (rule.words ? colourWords : colourRows)(log, rows, rule, signal);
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
