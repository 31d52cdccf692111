import type { FieldValue } from '../../../../shared/entry/entry.ts';
import { toIso } from '../../../../shared/time/micros.ts';
import type { SliceEntry } from '../../query/select/read-entries.ts';

const OWN_COLUMNS = ['time', 'level', 'source', 'message'];
/** Spreadsheets end at 16,384. The fields that find no column share the last, as a JSON object. */
const MAX_COLUMNS = 16_000;
const MAX_NAME_LENGTH = 500;
const OVERFLOW_TITLE = 'other fields';
/** Ends the message of an entry that was parsed from its beginning alone. */
const CUT_MARK = '… [cut by Kerf]';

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

/** A column for each field, in the order in which they first appear. */
export class CsvColumns {
  readonly #titles = new Set(OWN_COLUMNS);
  readonly #indexes = new Map<string | null, number>();

  get count(): number {
    return this.#titles.size;
  }

  header(): string {
    return [...this.#titles].map(csvCell).join(',');
  }

  /** It stops at the entry's last column, since later entries may add more. */
  cellsOf({ time, level, source, message, fields, wholeText }: SliceEntry): (string | undefined)[] {
    const text = wholeText ? message + CUT_MARK : message;
    const cells = [time === null ? '' : toIso(time), level ?? '', csvCell(source), csvCell(text)];
    let overflow = '';
    for (const [name, value] of fields) {
      const fits = this.#indexes.has(name) || (this.count < MAX_COLUMNS && name.length <= MAX_NAME_LENGTH);
      if (fits) cells[this.#indexOf(name)] = csvCell(value);
      else overflow += `${overflow && ','}${JSON.stringify(name)}:${JSON.stringify(value)}`;
    }
    if (overflow) cells[this.#indexOf(null)] = csvCell(`{${overflow}}`);
    return cells;
  }

  /** Null is the overflow column. */
  #indexOf(name: string | null): number {
    let index = this.#indexes.get(name);
    if (index === undefined) {
      // A copy, since a part of a string keeps all of it alive.
      let title = [...(name ?? OVERFLOW_TITLE)].join('');
      this.#indexes.set(name === null ? null : title, (index = this.count));
      while (this.#titles.has(title)) title = `fields.${title}`;
      this.#titles.add(title);
    }
    return index;
  }
}
