import type { LogState } from '../../../shared/api/model.ts';
import { FieldUnits } from '../../../shared/query/units.ts';

/** Whether a field's name says that it is a duration or a size, whose values may be text such as `5ms`. */
export const isMeasure = (name: string): boolean => new FieldUnits(name).expected !== undefined;

/** The fields that are likely to hold numbers, durations and sizes first. */
export function numericFields({ fields }: LogState): string[] {
  const names = fields.filter(({ name, numeric }) => numeric || isMeasure(name)).map(({ name }) => name);
  return names.sort((a, b) => Number(isMeasure(b)) - Number(isMeasure(a)));
}
