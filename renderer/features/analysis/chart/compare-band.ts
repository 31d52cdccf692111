// What sets the entries in a band of values apart from the other entries that have the field.
import type { FieldCounts, ValueCount } from '../../../../shared/api/stats-model.ts';

export interface Difference {
  field: string;
  item: ValueCount;
  /** The shares of the entries in the band, and of the others, that have the value. */
  inside: number;
  outside: number;
  /** Whether `outside` is only an upper bound, as the value is not among the most frequent there. */
  isBound: boolean;
}

const MIN_DIFFERENCE = 0.1;
/** In standard errors. Hundreds of values are tested, so chance alone often reaches three. */
const MIN_SIGNIFICANCE = 4;
const MIN_ENTRIES = 3;

function differenceOf(inside: FieldCounts, outside: FieldCounts, item: ValueCount): Difference | null {
  const other = outside.top.find(({ value }) => String(value) === String(item.value));
  const isBound = other ? other.doubt > 0 : outside.distinct > outside.top.length;
  const unlisted = isBound ? (outside.top.at(-1)?.count ?? 0) + outside.floor : 0;
  const count = other ? other.count + other.doubt : unlisted;
  const shares = { inside: item.count / inside.entries, outside: count / outside.entries };
  const pooled = (item.count + count) / (inside.entries + outside.entries);
  const error = Math.sqrt(pooled * (1 - pooled) * (1 / inside.entries + 1 / outside.entries));
  const rise = shares.inside - shares.outside;
  const standsOut = item.count >= MIN_ENTRIES && rise >= MIN_DIFFERENCE && rise >= MIN_SIGNIFICANCE * error;
  return standsOut ? { field: inside.name, item, ...shares, isBound } : null;
}

/** The values that are more common inside, the largest difference first. Both lists are of the same fields. */
export function compareBand(inside: FieldCounts[], outside: FieldCounts[]): Difference[] {
  return inside
    .flatMap((counts, index) => counts.top.flatMap((item) => differenceOf(counts, outside[index]!, item) ?? []))
    .sort((a, b) => b.inside - b.outside - (a.inside - a.outside));
}
