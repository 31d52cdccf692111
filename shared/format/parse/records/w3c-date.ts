import { DAY, MILLISECOND } from '../../../time/micros.ts';
import { asciiBytes } from '../core/line-text.ts';
import type { Lines } from '../core/structure.ts';

export const DATE_LINE = /^#Date:\s*(\d{4}-\d\d-\d\d)(?:\s+(\d\d):)?/;

const DATE_DIRECTIVE = asciiBytes('#Date:');
const DIRECTIVE_BYTES = 40;

/** Gives the rows of a W3C log that have only a time of day their date, from the latest `#Date` line. */
export class DateDirective {
  /**
   * The directive last read. `days` holds its date and the next day's as text, and is empty if it has no valid date.
   */
  #last = { sourceId: NaN, offset: -1, hour: 0, days: [] as Uint8Array[] };

  dayOf({ source, offset: rowOffset }: Lines, hour: number): Uint8Array | undefined {
    const offset = source.lastLineWith(DATE_DIRECTIVE, rowOffset);
    if (offset < 0) return undefined;
    if (source.id !== this.#last.sourceId || offset !== this.#last.offset) {
      const text = String.fromCharCode(...source.read(offset, Math.min(rowOffset, offset + DIRECTIVE_BYTES)));
      const [, date, ownHour = 0] = DATE_LINE.exec(text) ?? [];
      const midnight = Date.parse(`${date}T00:00Z`);
      const starts = Number.isNaN(midnight) ? [] : [midnight, midnight + DAY / MILLISECOND];
      const days = starts.map((start) => asciiBytes(new Date(start).toISOString().slice(0, 10)));
      this.#last = { sourceId: source.id, offset, hour: Number(ownHour), days };
    }
    // Rows are buffered, so one may be a little older than the directive. One that seems much older is past midnight.
    return this.#last.days[hour < this.#last.hour - 1 ? 1 : 0];
  }
}
