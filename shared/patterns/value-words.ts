// Words that are masked as values although they have no digit. The lookup key packs five bits for each letter.

/** A value when it follows a number. */
export const UNIT = 1;
/** A month or weekday: a value when it is written with a capital. */
export const CALENDAR = 2;
/** A time zone, AM or PM: a value when it follows another value and is written in capitals. */
export const ZONE = 3;

/** The letters of a word up to this long fit a small integer. */
export const LONGEST_VALUE_WORD = 6;

export const withLetter = (code: number, byte: number): number => (code << 5) | (byte & 31);

const entries = (kind: number, words: string): [number, number][] =>
  words.split(' ').map((word) => [[...word].reduce((code, letter) => withLetter(code, letter.charCodeAt(0)), 0), kind]);

export const VALUE_WORDS: ReadonlyMap<number, number> = new Map([
  ...entries(UNIT, 'b byte bytes kb mb gb tb kib mib gib tib ns us ms s sec secs msec usec min mins'),
  ...entries(CALENDAR, 'mon tue wed thu fri sat sun jan feb mar apr may jun jul aug sep oct nov dec'),
  ...entries(ZONE, 'am pm utc gmt cet cest est edt cst cdt mst mdt pst pdt'),
]);
