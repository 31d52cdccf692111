// Parse settings that one file of a rotation set inherits from the others: the day order and the year.
import { KerfError } from '../../../../shared/errors.ts';
import { compareGenerations, readRotatedName, type RotatedName } from '../../../../shared/source/rotated-names.ts';
import { DAY } from '../../../../shared/time/micros.ts';
import type { Source } from '../../core/source/source.ts';
import { byContentId, type SourceSlot } from './source-slots.ts';

const YEAR = 365.25 * DAY;
/** A file may begin this long before the end of the one that it took over from. */
const OVERLAP = 31 * DAY;

const hasAmbiguousDayOrder = (source: Source): boolean => source.detection.dayOrder?.settled === false;

export const needsSharedSettings = (source: Source): boolean =>
  source.overrides.year !== undefined || hasAmbiguousDayOrder(source);

/**
 * Any of the `others` may resolve a day order that is ambiguous in this file. The year that the user gives is that of
 * the set's first entry, so this file's year follows from the `older` one's.
 */
export function shareSettings(source: Source, older: Source | undefined, others: readonly Source[]): void {
  const known = hasAmbiguousDayOrder(source) && others.findLast(({ detection }) => detection.dayOrder?.settled);
  const { year } = source.overrides;
  try {
    if (known) source.reread({ ...source.overrides, dayOrder: known.detection.dayOrder!.used });
    if (year === undefined || !older) return;
    const stepBack = (older.finder.timesAtEnds()?.last ?? NaN) - (source.finder.timesAtEnds()?.first ?? NaN);
    if (stepBack > OVERLAP) source.reread({ ...source.overrides, year: year + Math.ceil((stepBack - OVERLAP) / YEAR) });
  } catch (error) {
    // One of the files has just been truncated, which the next refresh reports.
    if (!(error instanceof KerfError)) throw error;
  }
}

/** The slots of each set, oldest first. An archive's members come in any order, so they are sorted by name. */
export function generationsOf(slots: readonly SourceSlot[]): SourceSlot[][] {
  const labels = new Set(slots.map(({ source }) => source.origin.label));
  const sets = new Map<unknown, { slot: SourceSlot; generation: RotatedName & { name: string } }[]>();
  for (const slot of slots) {
    const [, folder = '', name = ''] = /^(.*\/)?(.*)$/s.exec(slot.source.origin.label)!;
    const generation = { name, ...readRotatedName(name, (other) => labels.has(folder + other)) };
    const key = slot.input.isArchive ? folder + generation.base : slot.set;
    if (!sets.has(key)) sets.set(key, []);
    sets.get(key)!.push({ slot, generation });
  }
  return [...sets.values()].map((set) =>
    set
      .sort((a, b) =>
        a.slot.input.isArchive ? compareGenerations(a.generation, b.generation) : byContentId(a.slot, b.slot),
      )
      .map(({ slot }) => slot),
  );
}
