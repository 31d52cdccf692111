import type { Direction } from '../../../../shared/api/model.ts';
import { splitQuery } from '../../../../shared/query/group-query.ts';
import type { Grouping } from '../../../../shared/groups/grouping.ts';
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import { LruCache } from '../../io/system/lru-cache.ts';
import { OFFSET } from '../../core/scan/matches.ts';
import type { ScanOptions } from '../../core/source/run-in-order.ts';
import type { Source } from '../../core/source/source.ts';
import { factsOf, type GroupEntry } from '../select/group.ts';
import type { GroupedSource } from './grouped-source.ts';
import { MARK_LENGTH, TERMS, type MarksWork } from './marks-task.ts';

const NO_KEYS: Grouping = { by: [] };

/** For each entry of the block at `start` that matches any of the query's terms, by offset: which ones. */
async function termsIn(
  source: Source,
  spec: SourceSpec,
  start: number,
  query: string,
  signal: AbortSignal,
): Promise<Map<number, number>> {
  const from = Math.max(start, spec.extent.start);
  const work: MarksWork = { kind: 'marks', query, grouping: NO_KEYS };
  const rows = await source.tasks.run(work, from, start + spec.geometry.blockBytes, signal, 'urgent', spec);
  const terms = new Map<number, number>();
  for (let at = 0; at < rows.length; at += MARK_LENGTH)
    if (rows[at + TERMS] !== 0) terms.set(rows[at + OFFSET]!, rows[at + TERMS]!);
  return terms;
}

/** The first entry of the nearest of a source's groups that matches `query` as a whole. `sources` are all of the log's. */
export async function findGroup(
  grouped: GroupedSource,
  sources: readonly Source[],
  query: string,
  pass: ScanOptions & { direction: Direction },
): Promise<GroupEntry | null> {
  const { passes } = splitQuery(parseQuery(query), true);
  const blocks = new LruCache<string, Promise<Map<number, number>>>(64);
  function termsAround({ source, spec, offset }: GroupEntry): Promise<Map<number, number>> {
    const start = offset - (offset % spec.geometry.blockBytes);
    return blocks.get(`${source} ${start} ${spec.extent.size}`, () =>
      termsIn(sources[source]!, spec, start, query, pass.signal),
    );
  }
  for await (const groups of grouped.groups(pass)) {
    for (const group of groups) {
      let terms = 0;
      for (const entry of group.entries) terms |= (await termsAround(entry)).get(entry.offset) ?? 0;
      if (passes(terms, () => factsOf(group))) return group.entries[0]!;
    }
  }
  return null;
}
