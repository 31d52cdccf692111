import { positionOf, TOP } from '../../../shared/api/cursor.ts';
import type { Sort, SortedPage } from '../../../shared/api/sort-model.ts';
import { isCancelled, toErrorData, type ErrorData } from '../../../shared/errors.ts';
import { engine } from '../../platform/engine/connection.ts';
import { reportError } from '../../platform/stores/notices.ts';
import { CancellableTask } from '../../ui/state/cancellable-task.ts';
import { CoalescingQueue } from '../../ui/state/coalescing-queue.ts';
import { Store } from '../../ui/state/store.ts';
import { totalBytes } from '../log/log-state.ts';
import { withCursors, type PlacedRow } from '../rows/row-window.ts';
import { LANDING } from './navigation.ts';
import { perTab } from './per-tab.ts';
import type { Tab } from './tab.ts';

const PAGE_ROWS = 300;
/** A page starts this far above the screen. Even one that is cut short for its size then covers the screen. */
const ROWS_ABOVE = 40;

interface State {
  sort: Sort | null;
  /** False while the user has stepped out of the sort to see an entry among its neighbours. */
  isShown: boolean;
  /** The loaded rows, and the rank of the first. Null until the sort has answered. */
  page: (Omit<SortedPage, 'rows'> & { rows: PlacedRow[]; from: number }) | null;
  /** The ranks of the first row on screen and of the current row. */
  top: number;
  current: number;
  /** From 0 to 1 while the engine sorts. */
  done: number;
  isStopped: boolean;
  error: ErrorData | null;
  /** The log's size when it was sorted. */
  bytes: number;
}

/**
 * A tab's view in the order of a field. The table in the log's order stays underneath and keeps to the current entry,
 * so that commands on that entry work as always, and a jump to any other leaves the sort.
 */
class Sorting extends Store<State> {
  readonly #tab: Tab;
  readonly #task = new CancellableTask();
  /** One request at a time, so that scrolling does not restart a sort that is under way. */
  readonly #queue = new CoalescingQueue(reportError);
  #signal = this.#task.start();
  #snapshot = 0;
  #screenRows = 1;
  /** The highlight rules that the loaded rows were read with. */
  #rules: unknown = null;
  /** A percentile to go to, once the number of values is known. */
  #percent: number | null = null;
  /** The current row, once it is loaded, and whether any other choice of a row is now the user's own. */
  #chosen: { row: PlacedRow; isSettled: boolean } | null = null;

  constructor(tab: Tab) {
    super({
      sort: null,
      isShown: false,
      page: null,
      top: 0,
      current: 0,
      done: 1,
      isStopped: false,
      error: null,
      bytes: 0,
    });
    this.#tab = tab;
    tab.view.subscribe(({ scan }, before) => scan?.id !== before.scan?.id && this.refresh());
    tab.log.subscribe(({ generation }, before) => generation !== before.generation && this.refresh());
    tab.feed.marking.subscribe(() => this.#load());
    tab.follow.subscribe(({ mode }, before) => mode === 'on' && before.mode !== 'on' && this.stepOut());
    tab.selection.subscribe(({ current }) => {
      if (this.#chosen?.isSettled && current && current.key !== this.#chosen.row.key) this.stepOut();
    });
  }

  /** The sort that the user sees, which is also that of what is saved. */
  get shown(): Sort | undefined {
    return (this.state.isShown && this.state.sort) || undefined;
  }

  /** With `percent`, goes to the entry whose value is that percentile. */
  sortBy(sort: Sort | null, percent: number | null = null): void {
    if (sort) this.#tab.userMoves();
    this.set({ sort, isShown: sort !== null });
    this.refresh();
    this.#percent = percent;
  }

  /** Sorts the log as it is now, and goes to the top. */
  refresh(): void {
    this.#snapshot++;
    this.#chosen = this.#percent = null;
    // Commands must not act on an entry that is out of sight.
    if (this.state.isShown) this.#tab.selection.clear();
    this.set({ page: null, top: 0, current: 0, bytes: totalBytes(this.#tab.log.state.sources) });
    this.resume();
  }

  stop(): void {
    this.#task.cancel();
    this.set({ isStopped: true });
  }

  resume(): void {
    this.#signal = this.#task.start();
    this.set({ isStopped: false, error: null, done: 1 });
    this.#load();
  }

  stepOut(): void {
    if (!this.state.isShown) return;
    this.#task.cancel();
    this.#chosen = null;
    this.set({ isShown: false });
  }

  stepBack(): void {
    this.#tab.userMoves();
    this.set({ isShown: this.state.sort !== null });
    this.resume();
  }

  fitScreen(rows: number): void {
    this.#screenRows = Math.max(1, rows);
    this.scrollTo(this.state.top);
  }

  scrollTo(rank: number): void {
    const last = (this.state.page?.total ?? 0) - this.#screenRows;
    this.set({ top: Math.max(0, Math.min(Math.round(rank), last)) });
    // After a stop, the rows that were sorted by then can still be read.
    if (this.state.isStopped && this.#isScreenLoaded()) this.resume();
    else this.#load();
  }

  moveTo(rank: number): void {
    const current = Math.max(0, Math.min(rank, (this.state.page?.total ?? 0) - 1));
    this.#chosen = null;
    this.set({ current });
    this.#chooseCurrent();
    this.scrollTo(Math.max(current - this.#screenRows + 1, Math.min(this.state.top, current)));
  }

  #chooseCurrent(): void {
    const { page, current, isShown } = this.state;
    const row = page?.rows[current - page.from];
    if (!row || !isShown || this.#chosen) return;
    const { selection, feed } = this.#tab;
    // A table that has no rows yet cannot cancel its load, which then chooses a row.
    const chosen = { row, isSettled: !feed.state.stale };
    this.#chosen = chosen;
    this.#tab.userMoves();
    selection.collapse();
    selection.choose(row, false);
    const onLanded = (): void => {
      if (this.#chosen !== chosen) return;
      // An earlier load may have chosen its own row meanwhile.
      selection.choose(row, false);
      chosen.isSettled = true;
    };
    feed.show({ at: { kind: 'position', position: positionOf(row) }, placement: LANDING, onLanded });
  }

  #isScreenLoaded(): boolean {
    const { page, top } = this.state;
    if (!page || this.#rules !== this.#tab.feed.marking.state.rules) return false;
    return top >= page.from && Math.min(top + this.#screenRows + 1, page.total) <= page.from + page.rows.length;
  }

  #load(): void {
    void this.#queue.run(async () => {
      await this.#tab.view.settled();
      const { sort, isShown, top, error } = this.state;
      const { scan } = this.#tab.view.state;
      if (!sort || !isShown || !scan || error || this.#signal.aborted) return;
      if (!this.#isScreenLoaded()) await this.#read(scan.id, sort, Math.max(0, top - ROWS_ABOVE), this.#signal);
      this.#goToPercentile();
      this.#chooseCurrent();
    });
  }

  async #read(view: number, sort: Sort, from: number, signal: AbortSignal): Promise<void> {
    const { rules } = this.#tab.feed.marking.state;
    const request = { view, sort, from, count: PAGE_ROWS, snapshot: this.#snapshot, rules };
    const onProgress = ({ done }: { done: number }): void => this.set({ done: Math.min(done, 0.99) });
    try {
      const { rows, ...counts } = await engine.call('readSorted', request, { signal, onProgress });
      if (signal.aborted) return;
      this.#rules = rules;
      // Each row's cursors enclose that entry alone.
      const placed = rows.flatMap((row) => withCursors({ rows: [row], start: TOP, end: TOP, beyond: 'more' }));
      this.set({ page: { ...counts, rows: placed, from }, done: 1 });
    } catch (error) {
      if (!isCancelled(error)) this.set({ error: toErrorData(error), done: 1 });
    }
  }

  /** By nearest rank, as the figures are. */
  #goToPercentile(): void {
    const { page, sort } = this.state;
    if (this.#percent === null || !page || !sort) return;
    const ascending = Math.ceil((this.#percent * page.numbers) / 100) - 1;
    const rank = sort.descending ? page.numbers - 1 - ascending : ascending;
    this.#percent = null;
    this.scrollTo(rank - this.#screenRows / 3);
    this.moveTo(rank);
  }
}

export const sortingOf = perTab((tab) => new Sorting(tab));
