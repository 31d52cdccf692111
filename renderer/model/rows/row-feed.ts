import type { EngineClient } from '../../../shared/api/client.ts';
import type { Cursor, Direction, Page, Target, ViewState } from '../../../shared/api/model.ts';
import type { Highlight } from '../../../shared/api/workspace-model.ts';
import { isCancelled, toErrorData, type ErrorData } from '../../../shared/errors.ts';
import { CancellableTask } from '../../ui/state/cancellable-task.ts';
import { Store } from '../../ui/state/store.ts';
import {
  append,
  EMPTY_WINDOW,
  forwardCursor,
  prepend,
  windowAround,
  type PlacedRow,
  type RowWindow,
} from './row-window.ts';
import type { Placement, ScrollRequest, Viewport } from './viewport.ts';

const PAGE_ROWS = 200;
/** More rows are fetched when fewer than this are loaded beyond the screen. */
const MARGIN_ROWS = 150;
/** Well above a screen, two margins and a page, so that trimming never comes near the screen. */
const MAX_ROWS = 1000;

/** A position in the view to scroll to. */
export interface ScrollTarget {
  at: Target | { kind: 'cursor'; cursor: Cursor };
  placement: Placement;
  /** A jump shows the start of the rows, unless this is set. */
  keepsScrollLeft?: boolean;
  /**
   * Called with the first row at or after the target, or with `past` the last row before it. May be called again as the
   * scan advances.
   */
  onLanded?(row: PlacedRow, past: boolean): void;
}

interface FeedState {
  loaded: RowWindow;
  /** Whether `loaded` belongs to an earlier view or position, and is shown only until new rows arrive. */
  stale: boolean;
  scroll: ScrollRequest | null;
  error: ErrorData | null;
}

/** Keeps the rows around the screen loaded. It makes one request at a time, so replies cannot arrive out of order. */
export class RowFeed extends Store<FeedState> {
  /** What the rows are read with: a second query to mark in them, and the rules that colour them. */
  readonly marking = new Store({ highlight: '', rules: [] as readonly Highlight[] });
  readonly #engine: EngineClient;
  readonly #viewport: Viewport;
  readonly #task = new CancellableTask();
  #view: ViewState | null = null;
  #busy = false;
  #outdated = false;
  /** The newest destination not yet fetched, and the one being fetched. */
  #waiting: ScrollTarget | null = null;
  #loading: ScrollTarget | null = null;
  /** A target that the scan has not reached; it is retried as the scan advances. */
  #unreached: ScrollTarget | null = null;
  /** The view's revision when each end was last read. An exhausted end is read again only at a higher revision. */
  #readAt = { forward: -1, backward: -1 };

  constructor(engine: EngineClient, viewport: Viewport) {
    super({ loaded: EMPTY_WINDOW, stale: true, scroll: null, error: null });
    this.#engine = engine;
    this.#viewport = viewport;
    viewport.subscribe(() => void this.#work());
  }

  /** The target that is still loading, if any. */
  get scrollTarget(): ScrollTarget | null {
    return this.#waiting ?? this.#loading ?? this.#unreached;
  }

  changeView(view: ViewState, scrollTarget: ScrollTarget): void {
    this.#view = view;
    this.#task.cancel();
    this.set({ stale: true });
    this.show(scrollTarget);
  }

  /** Call when the sources' content has changed, so that a page in flight is not joined to the old rows. */
  invalidateRows(): void {
    this.#task.cancel();
    this.set({ stale: true });
  }

  viewChanged(view: ViewState): void {
    this.#view = view;
    this.#waiting ??= this.#unreached;
    void this.#work();
  }

  show(scrollTarget: ScrollTarget): void {
    this.#waiting = scrollTarget;
    this.#unreached = null;
    void this.#work();
  }

  scrollTo(row: PlacedRow, placement: Placement): void {
    this.set({ scroll: { key: row.key, placement } });
  }

  /** Cancels any pending jump because the user has moved, unless the screen has no valid rows. */
  stay(): void {
    if (this.state.stale || !this.scrollTarget) return;
    this.#waiting = this.#loading = this.#unreached = null;
    this.#task.cancel();
  }

  setHighlight(query: string): void {
    if (query === this.marking.state.highlight) return;
    this.marking.api.setState({ highlight: query });
    this.refresh();
  }

  setRules(rules: readonly Highlight[]): void {
    if (JSON.stringify(rules) === JSON.stringify(this.marking.state.rules)) return;
    this.marking.api.setState({ rules });
    this.refresh();
  }

  /** Reloads the rows without scrolling. */
  refresh(): void {
    this.#outdated = true;
    void this.#work();
  }

  close(): void {
    this.#view = null;
    this.#task.cancel();
  }

  async #work(): Promise<void> {
    if (this.#busy) return;
    this.#busy = true;
    for (let job = this.#nextJob(); job; job = this.#nextJob()) {
      try {
        await job;
      } catch (error) {
        if (!isCancelled(error)) this.set({ error: toErrorData(error) });
      }
      this.#loading = null;
    }
    this.#busy = false;
  }

  #nextJob(): Promise<void> | null {
    const view = this.#view;
    if (!view) return null;
    if (this.#waiting) {
      [this.#loading, this.#waiting] = [this.#waiting, null];
      return this.#load(view, this.#loading, this.#task.start());
    }
    if (this.state.stale || this.state.error) return null;
    const shown = this.#viewport.firstAmong(this.state.loaded.rows);
    if (this.#outdated && shown) return this.#readAgain(view, shown.row.above, this.#task.start());
    const direction = (['forward', 'backward'] as const).find((side) => this.#needsMoreRows(side, view));
    return direction ? this.#extend(view, direction, this.#task.start()) : null;
  }

  #needsMoreRows(direction: Direction, view: ViewState): boolean {
    const { loaded } = this.state;
    if (direction === 'backward' && loaded.backward === 'edge') return false;
    if (loaded[direction] !== 'more' && this.#readAt[direction] >= view.revision) return false;
    if (loaded.rows.length === 0) return true;
    const shown = this.#viewport.state.rows.at(direction === 'forward' ? -1 : 0);
    const index = loaded.rows.findIndex((row) => row.key === shown?.row.key);
    if (index < 0) return false;
    return (direction === 'forward' ? loaded.rows.length - 1 - index : index) < MARGIN_ROWS;
  }

  #read(view: ViewState, from: Cursor, direction: Direction, signal: AbortSignal): Promise<Page> {
    const { highlight, rules } = this.marking.state;
    const request = { view: view.id, from, direction, count: PAGE_ROWS, highlight: highlight || undefined, rules };
    return this.#engine.call('readRows', request, { signal });
  }

  async #readAround(view: ViewState, cursor: Cursor, signal: AbortSignal): Promise<[before: Page, after: Page]> {
    const wasOutdated = this.#outdated;
    this.#outdated = false;
    try {
      const read = (direction: Direction) => this.#read(view, cursor, direction, signal);
      const pages = await Promise.all([read('backward'), read('forward')]);
      this.#readAt = { forward: view.revision, backward: view.revision };
      return pages;
    } catch (error) {
      this.#outdated ||= wasOutdated;
      throw error;
    }
  }

  async #readAgain(view: ViewState, cursor: Cursor, signal: AbortSignal): Promise<void> {
    const loaded = windowAround(...(await this.#readAround(view, cursor, signal)));
    if (this.#viewport.firstAmong(loaded.rows)) this.set({ loaded });
    // The user has scrolled out of these rows meanwhile.
    else this.#outdated ||= this.#viewport.state.rows[0]?.row.above !== cursor;
  }

  async #extend(view: ViewState, direction: Direction, signal: AbortSignal): Promise<void> {
    const { loaded } = this.state;
    const page = await this.#read(
      view,
      direction === 'forward' ? forwardCursor(loaded) : loaded.start,
      direction,
      signal,
    );
    this.#readAt[direction] = view.revision;
    this.set({ loaded: (direction === 'forward' ? append : prepend)(loaded, page, MAX_ROWS) });
  }

  async #load(view: ViewState, scrollTarget: ScrollTarget, signal: AbortSignal): Promise<void> {
    const { at, placement } = scrollTarget;
    const { cursor } =
      at.kind === 'cursor' ? at : await this.#engine.call('locate', { view: view.id, target: at }, { signal });
    const [before, after] = await this.#readAround(view, cursor, signal);
    if (signal.aborted) return;
    const loaded = windowAround(before, after);
    const past = after.rows.length === 0;
    const landed = loaded.rows[before.rows.length] ?? loaded.rows.at(-1);
    const unreached = past && (after.beyond === 'pending' || (!landed && before.beyond === 'pending'));

    if (unreached && !this.#waiting) {
      this.#unreached = scrollTarget;
      // The scan advanced while these pages were read, and may not report again.
      if (this.#view?.revision !== view.revision) this.#waiting = scrollTarget;
    } else {
      this.#unreached = null;
    }
    if (!landed) {
      this.set(unreached ? { stale: true, error: null } : { loaded, stale: false, scroll: null, error: null });
      return;
    }
    const scroll: ScrollRequest = {
      key: landed.key,
      placement: past ? { kind: 'share', share: 1 } : placement,
      resetsScrollLeft: !scrollTarget.keepsScrollLeft,
    };
    this.set({ loaded, stale: false, scroll, error: null });
    scrollTarget.onLanded?.(landed, past && !unreached);
  }
}
