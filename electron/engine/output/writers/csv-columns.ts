import { toIso } from '../../../../shared/time/micros.ts';
import type { SliceEntry } from '../../query/select/read-entries.ts';
import { csvCell } from './csv-cells.ts';

const OWN_COLUMNS = ['time', 'level', 'source', 'message'];
/** Spreadsheets end at 16,384. The fields that find no column share the last, as a JSON object. */
const MAX_COLUMNS = 16_000;
const MAX_NAME_LENGTH = 500;
const REST = 'other fields';
/** Ends the message of an entry that was parsed from its beginning alone. */
const CUT_MARK = '… [cut by Kerf]';

/** A column for each field, in the order in which they first appear. */
export class CsvColumns {
  readonly #titles = new Set(OWN_COLUMNS);
  readonly #places = new Map<string | null, number>();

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
    let rest = '';
    for (const [name, value] of fields) {
      const fits = this.#places.has(name) || (this.count < MAX_COLUMNS && name.length <= MAX_NAME_LENGTH);
      if (fits) cells[this.#placeOf(name)] = csvCell(value);
      else rest += `${rest && ','}${JSON.stringify(name)}:${JSON.stringify(value)}`;
    }
    if (rest) cells[this.#placeOf(null)] = csvCell(`{${rest}}`);
    return cells;
  }

  /** Null is the column of the rest. */
  #placeOf(name: string | null): number {
    let place = this.#places.get(name);
    if (place === undefined) {
      // A copy, since a part of a string keeps all of it alive.
      let title = [...(name ?? REST)].join('');
      this.#places.set(name === null ? null : title, (place = this.count));
      while (this.#titles.has(title)) title = `fields.${title}`;
      this.#titles.add(title);
    }
    return place;
  }
}
