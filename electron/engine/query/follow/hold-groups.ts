import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import { batchesOfGroups } from '../select/group-batches.ts';
import type { GroupEntry } from '../select/group.ts';
import { END, OFFSET } from '../../core/scan/matches.ts';
import type { Batch, Batches } from '../select/batch.ts';
import { holdRanges, type ByteRange } from '../select/hold-batch.ts';
import type { Follow } from './follow.ts';

/** Buffers those of the entries that the source, or its copy, still has. Null if there is neither. */
function holdEntries(follow: Follow, spec: SourceSpec, entries: readonly ByteRange[]): Promise<SourceSpec | null> {
  const rising = entries.toSorted((a, b) => a.offset - b.offset);
  return follow.read(spec, rising[0]!.offset, (current) =>
    holdRanges(
      current,
      rising.filter(({ end }) => end <= current.extent.size),
    ),
  );
}

/** Buffers the bytes of all entries in a batch of groups, and drops the entries that no longer exist. */
export async function* holdGroups(follow: Follow, batch: Batch): Batches {
  const { groups = [], matches, emittedUntil, isContext = false } = batch;
  const bySpec = new Map<SourceSpec, GroupEntry[]>();
  for (const entry of groups.flatMap(({ entries }) => entries)) {
    if (!bySpec.has(entry.spec)) bySpec.set(entry.spec, []);
    bySpec.get(entry.spec)!.push(entry);
  }
  const heldSpecs = new Map<SourceSpec, SourceSpec | null>();
  for (const [spec, entries] of bySpec) heldSpecs.set(spec, await holdEntries(follow, spec, entries));
  function heldEntry(entry: GroupEntry): GroupEntry[] {
    const spec = heldSpecs.get(entry.spec);
    return spec && entry.end <= spec.extent.size ? [{ ...entry, spec }] : [];
  }
  const held = groups
    .map((group) => ({ ...group, entries: group.entries.flatMap(heldEntry) }))
    .filter(({ entries }) => entries.length > 0);
  if (emittedUntil === undefined) return yield* batchesOfGroups(held, () => isContext);
  // When a group is emitted again, its row is the entry that has grown.
  const spec = await holdEntries(follow, batch.spec, [{ offset: matches[OFFSET]!, end: matches[END]! }]);
  if (spec && held.length > 0) yield { ...batch, spec, groups: held };
}
