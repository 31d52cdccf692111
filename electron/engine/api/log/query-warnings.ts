import { parseQuery } from '../../../../shared/query/parse-query.ts';
import { termsOf } from '../../../../shared/query/query.ts';
import type { SearchScope } from '../../query/log/query-check.ts';
import type { Selection } from '../../query/select/select-entries.ts';
import type { Call } from './call.ts';
import type { OpenedLog } from './opened-log.ts';
import { hasRange, type SelectOptions } from './options.ts';

type Options = SelectOptions & { follow?: boolean };

/** To be called when the query has run, with whether it matched anything. */
export type FinishCheck = (hasMatches: boolean) => Promise<void>;

/** A follow must start promptly, so it looks no further back than this for a field. */
const RECENT_BYTES = 16 * 1024 * 1024;

function scopeOf({ sourceSet }: OpenedLog, { parts }: Selection, options: Options): SearchScope {
  const { sources, streams } = sourceSet;
  if (options.follow) {
    const bytes = Math.ceil(RECENT_BYTES / sources.length);
    const recent = sources.map((source) => ({ source, from: Math.max(0, source.size - bytes) }));
    return { parts: recent, noEntry: recent.some(({ from }) => from > 0) ? 'No recent entry' : 'No entry so far' };
  }
  // This option promises that the rest of the log is not read.
  if (options.assumeSorted && hasRange(options)) return { parts, noEntry: 'No entry in the range' };
  const isPartial = sources.some(({ isFilling }) => isFilling) || streams.some(({ isRunning }) => isRunning);
  return { parts: sources.map((source) => ({ source })), noEntry: isPartial ? 'No entry so far' : 'No entry' };
}

/** Warns of what a sample shows about the query's fields. A follow has no end, so its check is finished at once. */
export async function startQueryCheck(
  log: OpenedLog,
  selection: Selection,
  options: Options,
  call: Call,
): Promise<FinishCheck> {
  const query = parseQuery(options.query ?? '');
  if (!query || !termsOf(query).some(({ term }) => 'field' in term)) return async () => {};
  const { QueryCheck } = await import('../../query/log/query-check.ts');
  const check = new QueryCheck(query, call.signal);
  const finish: FinishCheck = async (hasMatches) => {
    for (const warning of await check.search(scopeOf(log, selection, options), hasMatches)) call.onWarning(warning);
  };
  for (const warning of await check.sample(log.sourceSet.sources)) call.onWarning(warning);
  if (!options.follow) return finish;
  await finish(false);
  return async () => {};
}
