import type { FieldValue } from '../../../../shared/entry/entry.ts';

/** Spreadsheets skip leading space, and some take the full-width signs too. */
const FORMULA = /^(?:[\t\r]|[\s\0]*[=+\-@＝＋－＠])/;
const HARMLESS = /^(?:-|-\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)$/;
/** In some locales a semicolon or a tab separates cells, and what follows one must not begin a formula. */
const NEEDS_QUOTES = /[",;\t\r\n]/;

export function csvCell(value: FieldValue): string {
  if (typeof value !== 'string') return value === null ? '' : String(value);
  const text = FORMULA.test(value) && !HARMLESS.test(value) ? `'${value}` : value;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
