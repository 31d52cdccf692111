// The option `against`, which compares a log with other logs.
import type { ComparisonReport } from '../../../../shared/api/comparison-model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { andAlso } from '../../../../shared/query/write-query.ts';
import { SECOND, toIso } from '../../../../shared/time/micros.ts';
import { baselineRun, compareRuns, type Run } from '../../analysis/changes/runs/compare-runs.ts';
import { bytesOfParts } from '../../query/select/select-entries.ts';
import { startFractionStage, type Call } from './call.ts';
import { chooseEntries } from './choose-entries.ts';
import { OpenedLog } from './opened-log.ts';
import type { SelectOptions } from './options.ts';
import { checkSources } from './rare-formats.ts';
import type { LogChanges } from './types.ts';

export interface BaselineOptions extends SelectOptions {
  /** The number of patterns that the query for the new entries may name. */
  maxNewTerms?: number;
}

/** The runs' warnings go to the call. */
async function reportOnRuns(runs: Run[], { maxNewTerms }: BaselineOptions, call: Call): Promise<ComparisonReport> {
  const onDone = startFractionStage(call, 'comparing', bytesOfParts(runs.flatMap(({ parts }) => parts)));
  const report = await compareRuns(runs, { signal: call.signal, onDone, maxNewTerms });
  for (const warning of report.warnings) call.onWarning(warning);
  return report;
}

/** Each path is one baseline, read with the log's parse settings. `isIncomplete`: one could be read only in part. */
export async function compareWithBaselines(
  log: OpenedLog,
  paths: readonly string[],
  options: BaselineOptions,
  call: Call,
): Promise<ComparisonReport & { isIncomplete: boolean }> {
  const { parts, filter, finishCheck } = await chooseEntries(log, options, call);
  const runs: Run[] = [{ name: 'The log', parts, filter }];
  const baselines: OpenedLog[] = [];
  try {
    for (const path of new Set(paths)) {
      const baseline = await OpenedLog.open([path], { ...log.options, command: undefined, shift: undefined }, {}, call);
      baselines.push(baseline);
      baseline.reportWarnings(call.onWarning);
      const readsAllLines = await checkSources(baseline.sourceSet, { query: options.query }, call);
      runs.push(baselineRun(path, baseline.sourceSet.sources, { ...filter, readsAllLines }));
    }
    const report = await reportOnRuns(runs, options, call);
    await finishCheck(report.inside.entries > 0);
    for (const baseline of baselines) {
      baseline.warnOfEdits(call.onWarning);
      baseline.throwIfStreamFailed();
    }
    return { ...report, isIncomplete: baselines.some(({ isIncomplete }) => isIncomplete) };
  } finally {
    for (const baseline of baselines) baseline.close();
  }
}

export function toBaselineChanges({ changes, inside, outside, omitted, newQuery }: ComparisonReport): LogChanges {
  const side = ({ entries, length }: ComparisonReport['inside']) => ({ entries, seconds: length / SECOND });
  const rows = changes.map((change) => ({ ...change, first: change.first === null ? null : toIso(change.first) }));
  return { inside: side(inside), outside: side(outside), changes: rows, omitted, newQuery };
}

/** Writes the bytes of the entries that say what no baseline says. */
export async function writeNewEntries(
  log: OpenedLog,
  { newQuery }: ComparisonReport,
  options: SelectOptions,
  write: (bytes: Uint8Array) => Promise<void>,
  call: Call,
): Promise<void> {
  if (newQuery === null) return;
  const { selectSlice } = await import('./slice.ts');
  const { writeSlice } = await import('../../output/writers/write-slice.ts');
  const query = andAlso(options.query ?? '', `(${newQuery})`);
  // The comparison has already warned of the query and the range.
  const quiet = { ...call, onWarning: () => {} };
  const { batches } = await selectSlice(log, { ...options, query }, { showsFields: false, copiesBytes: true }, quiet);
  await writeSlice(batches, 'raw', write, call.signal);
}

/** Compares some of a log's sources with others of them. Without `source`, all that are not baselines are compared. */
export async function compareSources(
  log: OpenedLog,
  { source, against }: { source?: string; against: readonly string[] },
  options: BaselineOptions,
  call: Call,
): Promise<ComparisonReport> {
  const { sourcesNamed } = await import('./entry-pages.ts');
  const baselines = [...new Set(against)].map((name) => ({ name, sources: sourcesNamed(log, name) }));
  const chosen = source === undefined ? log.sourceSet.sources : sourcesNamed(log, source);
  const own = chosen.filter((each) => !baselines.some(({ sources }) => sources.includes(each)));
  if (own.length === 0) throw new KerfError('usage', 'The baselines leave no source to compare with them.');
  const { parts, filter, finishCheck } = await chooseEntries(log, options, call, own);
  const others = baselines.map(({ name, sources }) => baselineRun(name, sources, filter));
  const report = await reportOnRuns([{ name: source ?? 'The log', parts, filter }, ...others], options, call);
  await finishCheck(report.inside.entries > 0);
  return report;
}
