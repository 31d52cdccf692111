// Decides when a slot of a pattern becomes a wildcard, by how many distinct values it takes.
import { isPlaceholder } from './tokens.ts';
import { followsNameLabel, isFixedWord, isSignificant } from './word-kinds.ts';

/**
 * The threshold where a value is expected: some messages have a masked value there, or a word like "user" precedes it.
 */
const MIN_VALUES_WHERE_EXPECTED = 2;
export const MIN_VALUES = 4;
/** The threshold where the slot probably says what happened, which a wildcard would hide. */
export const MIN_VALUES_WHERE_SIGNIFICANT = 12;

/** With fewer fixed words around a slot, nothing shows that the messages are of one kind. */
export const MIN_CONTEXT = 2;

/** A range `[start, end)` of a pattern's tokens that could become a wildcard. */
export interface Slot {
  tokens: readonly string[];
  start: number;
  end: number;
}

/** Whether slots that have the same text around them should become one `<*>`. */
export function variesEnough(slots: readonly Slot[]): boolean {
  const { tokens, start, end } = slots[0]!;
  const context = [...tokens.slice(0, start), ...tokens.slice(end)].filter(isFixedWord).length;
  // A pattern with no fixed word would match messages of every kind.
  if (context === 0) return false;
  if (slots.length >= MIN_VALUES_WHERE_SIGNIFICANT) return true;

  const values = slots.map((slot) => slot.tokens.slice(slot.start, slot.end));
  const isKey = tokens[end] === '=';
  if (context < MIN_CONTEXT || start === 0 || isKey) return false;
  if (followsNameLabel(tokens, start) && !values.flat().some(isSignificant)) return true;
  const significant = values.filter((value) => value.some(isSignificant)).length;
  if (2 * significant >= slots.length) return false;
  const holdsValue = values.some((value) => value.length === 1 && isPlaceholder(value[0]!));
  return slots.length >= (holdsValue ? MIN_VALUES_WHERE_EXPECTED : MIN_VALUES);
}
