import type { Position, Search, SearchResult } from '../../../../shared/api/model.ts';
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import type { CallContext } from '../../io/async/call-context.ts';
import { findGroup } from '../groups/find-group.ts';
import { GroupedSource } from '../groups/grouped-source.ts';
import type { Filter } from '../../core/scan/filter.ts';
import { listMatches } from '../../core/source/list-matches.ts';
import { MATCH_LENGTH, OFFSET, TIME } from '../../core/scan/matches.ts';
import type { ScanOptions } from '../../core/source/run-in-order.ts';
import { reportingShare } from '../select/parts.ts';
import type { Source } from '../../core/source/source.ts';
import { cursorAt } from '../log/align.ts';
import { mergeTime, overtakes } from '../log/merge-hits.ts';
import { directionIn } from '../log/offset-cursor.ts';
import type { View } from './view.ts';

async function firstMatch(
  source: Source,
  filter: Filter,
  pass: ScanOptions,
): Promise<{ offset: number; time: number } | null> {
  for await (const matches of listMatches(source, filter, pass)) {
    const row = pass.direction === 'forward' ? 0 : matches.length - MATCH_LENGTH;
    return { offset: matches[row + OFFSET]!, time: matches[row + TIME]! };
  }
  return null;
}

async function findInAvailable(
  view: View,
  { query, from, direction }: Search,
  { signal, onProgress }: CallContext,
): Promise<SearchResult | null> {
  const filter = { ...view.filter, also: query };
  const parts = view.parts(direction === 'forward' ? { from } : { until: from });
  const onBytes = reportingShare(parts, (done) => onProgress({ done }));

  let nearest: { position: Position; time: number } | null = null;
  for (const [source, part] of parts.entries()) {
    const own = view.sources[source]!;
    const pass = { ...part, direction: directionIn(view.log.sources, source, direction), signal, onBytes };
    const hit = await (own instanceof GroupedSource
      ? findGroup(own, view.log.sources, query, pass)
      : firstMatch(part.source, filter, pass));
    if (!hit) continue;
    const time = mergeTime(own, hit);
    if (!nearest || overtakes(time, nearest.time, direction))
      nearest = { position: { source, offset: hit.offset }, time };
  }
  if (!nearest) return null;
  const { position } = nearest;
  return { position, cursor: await timeSliced(() => cursorAt(view.log.sources, position), signal) };
}

/** The view's nearest entry beyond `from` that also matches `query`. Null only once the whole log is decompressed. */
export async function findEntry(view: View, search: Search, context: CallContext): Promise<SearchResult | null> {
  if (parseQuery(search.query) === null) return null;
  const { log } = view;
  const isWhole = log.decompressed === 1;
  const found = await findInAvailable(view, search, context);
  if (found || isWhole) return found;
  await log.whenDecompressed(context.signal, () => context.onProgress({ done: log.decompressed }));
  return findInAvailable(view, search, context);
}
