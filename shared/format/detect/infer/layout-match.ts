// What the date and time-of-day recognisers share.

/** The layouts that could read the text up to `end`, the more usual first. */
export interface LayoutMatch {
  end: number;
  layouts: string[];
}

/** Latin and Cyrillic, for a character class. */
export const LETTERS = 'A-Za-z\\u00c0-\\u024f\\u0400-\\u04ff';

/** Escapes literal text for use in a layout. */
export const literal = (text: string): string => text.replaceAll('%', '%%').replace(/\s+/g, ' ');
