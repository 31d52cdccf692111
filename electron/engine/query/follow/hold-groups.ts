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
  const { groups = [], matches, givenUntil, isContext = false } = batch;
  const bySpec = new Map<SourceSpec, GroupEntry[]>();
  for (const member of groups.flatMap(({ members }) => members)) {
    if (!bySpec.has(member.spec)) bySpec.set(member.spec, []);
    bySpec.get(member.spec)!.push(member);
  }
  const heldSpecs = new Map<SourceSpec, SourceSpec | null>();
  for (const [spec, members] of bySpec) heldSpecs.set(spec, await holdEntries(follow, spec, members));
  function heldMember(member: GroupEntry): GroupEntry[] {
    const spec = heldSpecs.get(member.spec);
    return spec && member.end <= spec.extent.size ? [{ ...member, spec }] : [];
  }
  const held = groups
    .map((group) => ({ ...group, members: group.members.flatMap(heldMember) }))
    .filter(({ members }) => members.length > 0);
  if (givenUntil === undefined) return yield* batchesOfGroups(held, () => isContext);
  // When a group is emitted again, its row is the entry that has grown.
  const spec = await holdEntries(follow, batch.spec, [{ offset: matches[OFFSET]!, end: matches[END]! }]);
  if (spec && held.length > 0) yield { ...batch, spec, groups: held };
}
