import type { Virtualizer } from '@tanstack/react-virtual';
import type { PlacedRow } from '../../../model/rows/row-window.ts';
import type { Placement, ScreenRow, ScrollRequest, Viewport } from '../../../model/rows/viewport.ts';
import { HEADER_HEIGHT } from '../columns/metrics.ts';

export type RowVirtualizer = Virtualizer<HTMLDivElement, HTMLDivElement>;

interface RenderState {
  rows: readonly PlacedRow[];
  /** Any value that changes when an entry folds or unfolds. */
  folds: unknown;
  request: ScrollRequest | null;
  /** The key of the row to prefer as the anchor when it is on screen. */
  preferredKey: string | undefined;
}

type Extent = { start: number; size: number };

/**
 * Where a row lies, drawn or not, as of the last `getTotalSize`. `measurementsCache` is public in the library's types
 * but not documented. No documented call serves: `getVirtualItems` has only the drawn rows, `takeSnapshot` only the
 * measured ones, and `getOffsetForIndex` is clamped to the scroll range. virtualizer.test.js pins this behaviour.
 */
export const extentAt = (virtualizer: RowVirtualizer, index: number): Extent | undefined =>
  virtualizer.measurementsCache[index];

function offsetFor(placement: Placement, { start, size }: Extent, offset: number, height: number): number {
  if (placement.kind === 'pixels') return start - placement.top;
  if (placement.kind === 'nearest') return Math.min(start, Math.max(offset, start + size - height));
  // A row taller than the screen shows its start, unless the very end is wanted.
  const space = placement.share === 1 ? height - size : Math.max(0, height - size);
  return start - placement.share * space;
}

/**
 * Decides the scroll offset at each render: the one that satisfies the newest request, or else the one that keeps a
 * visible row exactly where it was, however rows were added, trimmed or resized around it. The offset is decided before
 * the rows are chosen and written before the browser paints, so no frame shows the wrong rows.
 */
export class ScrollAnchor {
  readonly #viewport: Viewport;
  #rows: readonly PlacedRow[] = [];
  #folds: unknown = null;
  /** A row and its distance from the first loaded row at the last render. */
  #anchor: { key: string; start: number } | null = null;
  /** Applied again at each render, as rows get measured, until the user scrolls or the rows change. */
  #request: ScrollRequest | null = null;
  /** The keys of the rows on screen at the last render. */
  #lastScreen: ReadonlySet<string> = new Set();
  #written = 0;
  #height = 0;
  #planned = 0;
  /** The indexes of the first and last row on screen at the planned offset. */
  visibleRange: { startIndex: number; endIndex: number } | null = null;

  /** Starts where `viewport` was left. */
  constructor(viewport: Viewport, rows: readonly PlacedRow[]) {
    const first = viewport.firstAmong(rows);
    this.#viewport = viewport;
    this.#request = first ? { key: first.row.key, placement: { kind: 'pixels', top: first.top } } : null;
    this.#rows = rows;
  }

  /** Call while rendering, before asking the virtualizer for its items. */
  plan(virtualizer: RowVirtualizer, { rows, folds, request, preferredKey }: RenderState): void {
    const element = virtualizer.scrollElement;
    if (!element) return;
    const offset = element.scrollTop;
    const height = element.clientHeight - HEADER_HEIGHT;
    const changed = rows !== this.#rows || folds !== (this.#folds ?? folds);
    if (changed || offset !== this.#written) this.#request = null;
    if (height < this.#height) this.#request ??= this.#keepInSight(preferredKey);
    this.#height = height;
    if (request !== this.#viewport.served) this.#request = this.#viewport.served = request;
    this.#rows = rows;
    this.#folds = folds;

    const range = Math.max(0, virtualizer.getTotalSize() - height);
    const requested = this.#extentOf(virtualizer, this.#request?.key);
    const anchored = this.#extentOf(virtualizer, this.#anchor?.key);
    let targetOffset = offset;
    if (this.#request && requested) targetOffset = offsetFor(this.#request.placement, requested, offset, height);
    else if (this.#anchor && anchored) targetOffset = offset + anchored.start - this.#anchor.start;
    this.#planned = Math.max(0, Math.min(targetOffset, range));
    const indexAt = (at: number): number => virtualizer.getVirtualItemForOffset(at)?.index ?? 0;
    this.visibleRange = { startIndex: indexAt(this.#planned), endIndex: indexAt(this.#planned + height) };
    this.#chooseAnchor(this.#rowsAt(virtualizer, this.#planned, height), preferredKey);
  }

  /** Call once the render is committed to the DOM. */
  commit(virtualizer: RowVirtualizer): void {
    const element = virtualizer.scrollElement;
    if (!element) return;
    // Writing the offset it already has would cut the browser's smooth scrolling short.
    if (Math.abs(element.scrollTop - this.#planned) >= 0.5) element.scrollTop = this.#planned;
    this.#written = element.scrollTop;
    this.observe(virtualizer);
  }

  /** Call after any scrolling. */
  observe(virtualizer: RowVirtualizer): void {
    const element = virtualizer.scrollElement;
    if (!element) return;
    const offset = element.scrollTop;
    const height = element.clientHeight - HEADER_HEIGHT;
    const rows = this.#rowsAt(virtualizer, offset, height);
    this.#viewport.report({ rows, height, offset, range: element.scrollHeight - element.clientHeight });
  }

  /** For a table that has become shorter: the preferred row stays in sight, or else the last one if the end was showing. */
  #keepInSight(preferredKey: string | undefined): ScrollRequest | null {
    const { rows, height, offset, range } = this.#viewport.state;
    const preferred = rows.find(({ row, top, bottom }) => row.key === preferredKey && top >= 0 && bottom <= height + 1);
    const kept = preferred ?? (range > 0 && offset >= range - 1 ? rows.at(-1) : undefined);
    return kept ? { key: kept.row.key, placement: { kind: 'nearest' } } : null;
  }

  /** Prefers a row that was already visible: one that is just appearing may still change height when measured. */
  #chooseAnchor(screen: ScreenRow[], preferredKey: string | undefined): void {
    const seen = screen.filter(({ row }) => this.#lastScreen.has(row.key));
    const among = (key: string | undefined) => seen.find(({ row }) => row.key === key);
    const anchor = among(preferredKey) ?? among(this.#anchor?.key) ?? seen[0] ?? screen[0];
    this.#lastScreen = new Set(screen.map(({ row }) => row.key));
    this.#anchor = anchor ? { key: anchor.row.key, start: anchor.top + this.#planned } : null;
  }

  #rowsAt(virtualizer: RowVirtualizer, offset: number, height: number): ScreenRow[] {
    const rows: ScreenRow[] = [];
    for (let index = virtualizer.getVirtualItemForOffset(offset)?.index ?? 0; index < this.#rows.length; index++) {
      const item = extentAt(virtualizer, index);
      if (!item || item.start >= offset + height) break;
      rows.push({ row: this.#rows[index]!, top: item.start - offset, bottom: item.start + item.size - offset });
    }
    return rows;
  }

  #extentOf(virtualizer: RowVirtualizer, key: string | undefined): Extent | undefined {
    return extentAt(
      virtualizer,
      this.#rows.findIndex((row) => row.key === key),
    );
  }
}
