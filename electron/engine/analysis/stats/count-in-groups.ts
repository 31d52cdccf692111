import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import type { GroupedSource } from '../../query/groups/grouped-source.ts';
import { MAX_BLOCKS_PER_TASK } from '../../core/pool/pool.ts';
import type { Source } from '../../core/source/source.ts';
import type { FieldTally } from './field-tally.ts';
import type { ValuesWork } from './values-task.ts';

/** Entry offsets are collected in batches of this size, so that few blocks are read twice. */
const BATCH_ENTRIES = 64 * 1024;

async function addEntries(
  source: Source,
  offsets: Float64Array,
  tallies: FieldTally[],
  signal: AbortSignal,
): Promise<void> {
  const fields = tallies.map(({ name }) => name);
  for (let first = 0, next = 0; first < offsets.length; first = next) {
    const limit = offsets[first]! + source.startOfBlock(MAX_BLOCKS_PER_TASK);
    while (offsets[next]! < limit) next++;
    const work: ValuesWork = {
      kind: 'values',
      filter: { query: '', range: null },
      fields,
      only: offsets.slice(first, next),
    };
    const { entries, columns } = await source.tasks.run(work, offsets[first]!, offsets[next - 1]! + 1, signal);
    throwIfCancelled(signal);
    for (const [column, tally] of tallies.entries()) tally.add({ entries, values: columns[column]! });
  }
}

/** Counts the fields of all entries in a view's groups, not only of those that made a group match. */
export async function countInGroups(
  views: GroupedSource[],
  tallies: FieldTally[],
  signal: AbortSignal,
  report: () => void,
): Promise<void> {
  const pending = views.map((): number[] => []);
  async function readPending(): Promise<void> {
    for (const [slot, offsets] of pending.entries())
      await addEntries(views[slot]!.source, Float64Array.from(offsets.splice(0)).sort(), tallies, signal);
    report();
  }
  for (const [slot, view] of views.entries()) {
    for await (const groups of view.groups({ signal })) {
      for (const { entries } of groups) for (const { source, offset } of entries) pending[source]!.push(offset);
      for (const { reached } of tallies) reached[slot] = groups.at(-1)!.entries[0]!.offset;
      if (pending.reduce((sum, { length }) => sum + length, 0) >= BATCH_ENTRIES) await readPending();
    }
  }
  await readPending();
}
