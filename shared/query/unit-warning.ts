import type { FieldValue } from '../entry/entry.ts';
import { printable } from '../text/printable.ts';
import { createWarning, type Warning } from '../warning.ts';
import type { FieldTerm } from './query.ts';
import { FieldUnits, plainNumberOf, readQuantity, type Dimension, type Unit } from './units.ts';
import { writeFieldName } from './write-query.ts';

export const BASE_UNIT_NAMES: Record<Dimension, string> = { duration: 'milliseconds', size: 'bytes' };

const EXAMPLES: Record<Dimension, string> = { duration: '1.5s', size: '2MB' };

/** `units` are those that follow the field's plain numbers. */
export function detachedUnitWarning(field: string, units: readonly Unit[]): Warning | null {
  const fieldUnits = new FieldUnits(field);
  const lost = units.find(({ dimension, scale }) => scale !== fieldUnits.unitOf(dimension).scale);
  if (!lost) return null;
  const expression = `${field.replace(/\W/g, '\\$&')}=(?<amount>\\S+ \\w+)`;
  const message = `The values of ${printable(field)} end at a space, so the unit after them (${lost.symbol}) is ignored. Extract both as a field, with the expression ${expression}`;
  return createWarning('unit-ignored', message, { field, unit: lost.symbol });
}

/** Says what a comparison had to assume, or could not compare, judging by some of the field's values. */
export function unitWarning(term: FieldTerm & { kind: 'compares' }, values: readonly FieldValue[]): Warning | null {
  const { field, comparison } = term;
  const name = printable(writeFieldName(field));
  const units = new FieldUnits(field);
  const limit = readQuantity(term.value, units.expected);
  const quantities = values.flatMap((value) => units.quantityIn(value, limit?.dimension) ?? []);
  const numbers = values.map(plainNumberOf).filter((number) => !Number.isNaN(number));
  const held = units.named?.dimension ?? quantities[0]?.dimension;

  if (limit && held && held !== limit.dimension && !quantities.some(({ dimension }) => dimension !== held)) {
    const message = `${name} holds ${held}s, which do not compare with the ${limit.dimension} ${term.value}. Write a ${held}, as in ${name}${comparison}${EXAMPLES[held]}.`;
    return createWarning('unit-mismatch', message, { field });
  }
  if (quantities.length + numbers.length === 0) {
    const present = values.filter((value) => value !== null && value !== '' && value !== '-');
    if (present.length === 0) return null;
    const message = `The sampled values of ${name} are not numbers, durations or sizes, so ${comparison} does not match them. Use ${name}:TEXT, or extract the number as a field.`;
    return createWarning('field-not-numeric', message, { field });
  }
  if (units.named) return null;
  if (!limit) {
    // Zero is the same in every unit.
    if (!held || Number(term.value) === 0) return null;
    const { symbol } = units.unitOf(held);
    const message = `The values of ${name} have units, so ${term.value} was taken as ${BASE_UNIT_NAMES[held]}. Write the unit, as in ${name}${comparison}${term.value}${symbol}.`;
    return createWarning('unit-assumed', message, { field, unit: symbol });
  }
  // A size without a unit is nearly always in bytes, but durations are written in every unit.
  if ((limit.dimension === 'size' && units.expected === 'size') || numbers.every((number) => number === 0)) return null;
  const message = `${name} has values without a unit, which were taken as ${BASE_UNIT_NAMES[limit.dimension]}. If that is wrong, compare with a plain number.`;
  return createWarning('unit-assumed', message, { field, unit: units.unitOf(limit.dimension).symbol });
}
