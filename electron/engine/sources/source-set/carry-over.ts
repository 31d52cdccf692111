// What one file of a rotated set tells of the others.
import { KerfError } from '../../../../shared/errors.ts';
import { compareGenerations, readRotatedName, type RotatedName } from '../../../../shared/source/rotated-names.ts';
import { DAY } from '../../../../shared/time/micros.ts';
import type { Source } from '../../core/source/source.ts';
import { byLineage, type SourceSlot } from './source-slots.ts';

const YEAR = 365.25 * DAY;
/** A file may begin this long before the end of the one that it took over from. */
const OVERLAP = 31 * DAY;

const leavesDayOrderOpen = (source: Source): boolean => source.detection.dayOrder?.settled === false;

export const mayCarryOver = (source: Source): boolean =>
  source.overrides.year !== undefined || leavesDayOrderOpen(source);

/**
 * Reads a file as one of its set. Any of the `others` may show the day order which this one leaves open, and the year
 * that the user gives is that of the set's first entry, so this one goes on from the `older` one.
 */
export function carryOver(source: Source, older: Source | undefined, others: readonly Source[]): void {
  const known = leavesDayOrderOpen(source) && others.findLast(({ detection }) => detection.dayOrder?.settled);
  const { year } = source.overrides;
  try {
    if (known) source.reread({ ...source.overrides, dayOrder: known.detection.dayOrder!.used });
    if (year === undefined || !older) return;
    const setBack = (older.finder.timesAtEnds()?.last ?? NaN) - (source.finder.timesAtEnds()?.first ?? NaN);
    if (setBack > OVERLAP) source.reread({ ...source.overrides, year: year + Math.ceil((setBack - OVERLAP) / YEAR) });
  } catch (error) {
    // One of the files has just been truncated, which the next look reports.
    if (!(error instanceof KerfError)) throw error;
  }
}

/** The members of each set, oldest first. An archive's come in any order, so there only their names tell. */
export function generationsOf(members: readonly SourceSlot[]): SourceSlot[][] {
  const labels = new Set(members.map(({ source }) => source.origin.label));
  const sets = new Map<unknown, { member: SourceSlot; generation: RotatedName & { name: string } }[]>();
  for (const member of members) {
    const [, folder = '', name = ''] = /^(.*\/)?(.*)$/s.exec(member.source.origin.label)!;
    const generation = { name, ...readRotatedName(name, (other) => labels.has(folder + other)) };
    const key = member.input.isArchive ? folder + generation.base : member.set;
    if (!sets.has(key)) sets.set(key, []);
    sets.get(key)!.push({ member, generation });
  }
  return [...sets.values()].map((set) =>
    set
      .sort((a, b) =>
        a.member.input.isArchive ? compareGenerations(a.generation, b.generation) : byLineage(a.member, b.member),
      )
      .map(({ member }) => member),
  );
}
