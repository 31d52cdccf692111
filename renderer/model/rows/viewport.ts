import { Store } from '../../ui/state/store.ts';
import type { PlacedRow } from './row-window.ts';

/** Where on screen to put a row. Pixels count from just under the header. */
export type Placement =
  | { kind: 'pixels'; top: number }
  /** From 0, at the top, to 1, at the bottom. */
  | { kind: 'share'; share: number }
  /** Fully on screen, with minimal scrolling. */
  | { kind: 'nearest' };

export interface ScrollRequest {
  key: string;
  placement: Placement;
  /** Whether the table also scrolls back to the start of its rows. */
  resetsScrollLeft?: boolean;
}

export interface ScreenRow {
  row: PlacedRow;
  top: number;
  bottom: number;
}

export interface ViewportState {
  /** The rows of which any part shows. */
  rows: readonly ScreenRow[];
  height: number;
  /** The scroll offset within the loaded rows, and its maximum. */
  offset: number;
  range: number;
}

/** What is on screen. The table reports it; in a background tab it is what was on screen last. */
export class Viewport extends Store<ViewportState> {
  /** The last request that the table has carried out. */
  served: ScrollRequest | null = null;

  constructor() {
    super({ rows: [], height: 0, offset: 0, range: 0 });
  }

  report(state: ViewportState): void {
    this.set(state);
  }

  /** The top row on screen, if `rows` has its entry. */
  firstAmong(rows: readonly PlacedRow[]): ScreenRow | undefined {
    const [first] = this.state.rows;
    return rows.some(({ key }) => key === first?.row.key) ? first : undefined;
  }

  find(row: PlacedRow | null): ScreenRow | undefined {
    return this.state.rows.find((shown) => shown.row.key === row?.key);
  }
}
