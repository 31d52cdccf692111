import type { FieldSummary, LogState } from '../../../shared/api/model.ts';
import { FieldUnits } from '../../../shared/query/units.ts';

/** Whether a field's name says that it is a duration or a size, whose values may be text such as `5ms`. */
export const isMeasure = (name: string): boolean => new FieldUnits(name).expected !== undefined;

/** A name can mislead: `runtime` may say `containerd` in every entry. */
const isVaryingMeasure = ({ name, score }: FieldSummary): boolean => isMeasure(name) && score !== 0;

/** The fields that are likely to hold numbers: durations and sizes first, and of those the ones that tell most. */
export function numericFields({ fields }: LogState): string[] {
  return fields
    .filter((field) => field.numeric || isVaryingMeasure(field))
    .sort((a, b) => Number(isVaryingMeasure(b)) - Number(isVaryingMeasure(a)) || (b.score ?? 0) - (a.score ?? 0))
    .map(({ name }) => name);
}
