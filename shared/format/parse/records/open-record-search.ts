import type { Lines } from '../core/structure.ts';

/**
 * Finds whether a line is inside a record that an earlier line opened. The nearest line above that opens or closes one
 * decides, within a bounded distance. The last search is cached, so that reading forward costs one step for each line.
 */
export class OpenRecordSearch {
  readonly #isOpenAfter: (line: Lines) => boolean | null;
  readonly #maxLookback: number;

  /** The cached search: in this source, no line after `#from` and before `#until` opens or closes a record. */
  #sourceId = NaN;
  #from = 0;
  #until = 0;
  /** Whether the line at `#from` leaves a record open; null if the search ended there without an answer. */
  #found: boolean | null = null;

  /** `isOpenAfter` returns null for a line that neither opens nor closes a record. It must not move the cursor. */
  constructor(isOpenAfter: (line: Lines) => boolean | null, maxLookback: number) {
    this.#isOpenAfter = isOpenAfter;
    this.#maxLookback = maxLookback;
  }

  /** Leaves the cursor rewound. */
  isOpen(lines: Lines): boolean {
    const start = lines.offset;
    const floor = start - this.#maxLookback;
    // A search that found nothing cannot be reused for an earlier line, which may look further back.
    const mayUseCache = lines.source.id === this.#sourceId && (this.#found !== null || start >= this.#until);
    let from = start;
    let found: boolean | null = null;
    while (found === null && lines.previous() && lines.offset >= floor) {
      from = lines.offset;
      found = this.#isOpenAfter(lines);
      if (found === null && mayUseCache && from >= this.#from && from <= this.#until) {
        from = this.#from;
        found = from >= floor ? this.#found : null;
        break;
      }
    }
    this.#sourceId = lines.source.id;
    this.#from = from;
    this.#until = start;
    this.#found = found;
    lines.rewind();
    return found === true;
  }
}
