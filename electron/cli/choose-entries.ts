import { KerfError } from '../../shared/errors.ts';
import { parseQuery } from '../../shared/query/parse-query.ts';
import type { Micros, Range } from '../../shared/time/micros.ts';
import { readTypedTime } from '../../shared/time/typed-time.ts';
import type { BlockIndex } from '../engine/core/index/block-index.ts';
import { totalsOf } from '../engine/core/index/totals.ts';
import { knownEmptyBlocks } from '../engine/core/index/empty-blocks.ts';
import type { Filter } from '../engine/core/scan/filter.ts';
import type { Part } from '../engine/query/select/select-entries.ts';
import { rangeOf } from '../engine/query/select/time-options.ts';
import type { Source } from '../engine/core/source/source.ts';
import { spanAtEnds, timeContextOf } from '../engine/core/source/time-context.ts';
import { indexSources } from './open-sources.ts';
import type { FilterFlags, ReadingFlags } from './options.ts';
import { warn } from './terminal/terminal.ts';

/** Shows a mistake under the query, with a mark at its column. */
export function checkQuery(query = ''): void {
  try {
    parseQuery(query);
  } catch (error) {
    if (!(error instanceof KerfError) || error.column === undefined) throw error;
    throw new KerfError('usage', `${error.message}\n  ${query}\n  ${'^'.padStart(error.column)}`);
  }
}

function warnOfRange({ from, until }: Range, sources: readonly Source[]): void {
  if (from !== null && until !== null && from >= until) warn('The range ends before it begins, so nothing lies in it.');
  for (const source of sources) {
    if (!source.parser.timed && source.size > 0)
      warn(`No times were found in ${source.origin.label}, so none of it lies in the range. See --time-format.`);
  }
}

/** The filter that the flags ask for, and the stretches of the sources that it has to look at. */
export async function chooseEntries(
  sources: Source[],
  flags: FilterFlags & ReadingFlags & { patterns?: boolean; follow?: boolean },
  signal: AbortSignal,
): Promise<{ filter: Filter; parts: Part[] }> {
  let indexes: BlockIndex[] | undefined;
  const range = await rangeOf(flags, {
    readTime: async (text) => (await readTypedTime(text, timeContextOf(sources, flags.tz ?? null, null))).time,
    async latestTime(): Promise<Micros | null> {
      if (flags.assumeSorted) return spanAtEnds(sources)?.last ?? null;
      return totalsOf((indexes = await indexSources(sources, signal))).last;
    },
  });
  const filter = { query: flags.query ?? '', range };
  if (range !== null) warnOfRange(range, sources);

  const parts: Part[] = [];
  for (const [number, source] of sources.entries()) {
    if (range === null || !flags.assumeSorted) {
      parts.push({ source, skips: await knownEmptyBlocks(source, filter, indexes?.[number]) });
    } else {
      const from = range.from === null ? 0 : source.finder.seekTime(range.from);
      parts.push({ source, from, until: range.until === null ? undefined : source.finder.seekTime(range.until, from) });
    }
  }
  if (flags.patterns) {
    const { queryWithPatterns } = await import('./pattern-field.ts');
    filter.query = await queryWithPatterns({ parts, filter, signal }, flags.follow === true);
  }
  return { filter, parts };
}
