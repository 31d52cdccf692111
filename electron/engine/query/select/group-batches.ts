import { COUNT, END, MATCH_LENGTH, OFFSET, TIME, type Matches } from '../../core/scan/matches.ts';
import type { Batch } from './batch.ts';
import type { Group, GroupEntry } from './group.ts';

export function matchesOf(entries: readonly Pick<GroupEntry, 'offset' | 'end' | 'time'>[]): Matches {
  const matches = new Float64Array(entries.length * MATCH_LENGTH);
  for (let row = 0, at = 0; row < entries.length; row++, at += MATCH_LENGTH) {
    matches[at + OFFSET] = entries[row]!.offset;
    matches[at + END] = entries[row]!.end;
    matches[at + TIME] = entries[row]!.time;
    matches[at + COUNT] = 1;
  }
  return matches;
}

const batchOf = (entries: readonly GroupEntry[]): Batch => ({ spec: entries[0]!.spec, matches: matchesOf(entries) });

function* runsOf<Item>(items: readonly Item[], isAlike: (a: Item, b: Item) => boolean): Generator<Item[]> {
  for (let start = 0, end = 0; start < items.length; start = end) {
    while (end < items.length && isAlike(items[start]!, items[end]!)) end++;
    yield items.slice(start, end);
  }
}

const headOf = ({ entries }: Group): GroupEntry => entries[0]!;

/** A row for each group, at its first entry. */
export function* batchesOfGroups<Item extends Group>(
  groups: readonly Item[],
  isContext: (group: Item) => boolean = () => false,
): Generator<Batch> {
  for (const run of runsOf(groups, (a, b) => headOf(a).spec === headOf(b).spec && isContext(a) === isContext(b)))
    yield { ...batchOf(run.map(headOf)), groups: run, isContext: isContext(run[0]!) };
}

/** A row for each entry of the groups. */
export function* batchesOfEntries(groups: readonly Group[]): Generator<Batch> {
  const entries: GroupEntry[] = [];
  for (const group of groups) for (const entry of group.entries) entries.push(entry);
  for (const run of runsOf(entries, (a, b) => a.spec === b.spec)) yield batchOf(run);
}
