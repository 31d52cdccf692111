import { flushSync } from 'react-dom';
import { samePosition, TOP } from '../../../../shared/api/cursor.ts';
import type { Cursor, Direction, Position, Progress } from '../../../../shared/api/model.ts';
import { isCancelled, toErrorData, type ErrorData } from '../../../../shared/errors.ts';
import { queryError } from '../../../model/log/query-error.ts';
import type { PlacedRow } from '../../../model/rows/row-window.ts';
import { LANDING } from '../../../model/tab/navigation.ts';
import { perTab } from '../../../model/tab/per-tab.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { focusOn } from '../../../platform/focus.ts';
import { Store } from '../../../ui/state/store.ts';
import { hasFoldedMatch } from '../../table/grid/row-text.ts';

interface State {
  open: boolean;
  text: string;
  error: ErrorData | null;
  /** The progress of a running search, from 0 to 1. */
  progress: number | null;
  /** The entry that the last step landed on. */
  found: PlacedRow | null;
  outcome: 'none' | 'wrapped-forward' | 'wrapped-backward' | null;
}

/** Empty while Find is closed or its text is invalid. */
export const searchedQuery = ({ open, text }: State): string => (open && !queryError(text) ? text.trim() : '');

/** Steps through the entries that match a second query, hiding none. In a split view it does so in the active pane. */
class Finder extends Store<State> {
  readonly #tab: Tab;
  #search: AbortSignal | null = null;
  /** Whether the text has not been searched for yet; the first search may match the current entry. */
  #isFirstSearch = true;

  constructor(tab: Tab) {
    super({ open: false, text: '', error: null, progress: null, found: null, outcome: null });
    this.#tab = tab;
    // What was said of other entries no longer holds.
    tab.view.subscribe(({ scan }, before) => scan?.id !== before.scan?.id && this.set({ outcome: null }));
    tab.split.subscribe(({ activePane }, before) => activePane !== before.activePane && this.set({ outcome: null }));
  }

  open(): void {
    flushSync(() => this.set({ open: true }));
    this.#highlight();
    focusOn('find');
  }

  close(): void {
    this.#stop();
    this.set({ open: false, error: null, found: null, outcome: null });
    this.#highlight();
    focusOn('table');
  }

  type(text: string): void {
    this.#stop();
    this.#isFirstSearch = true;
    this.set({ text, error: null, outcome: null });
    this.#highlight();
  }

  async step(direction: Direction): Promise<void> {
    const pane = this.#tab.activePane;
    const { navigation, selection, view, viewport } = pane;
    const query = this.state.text.trim();
    const { scan } = view.state;
    if (query === '' || !scan) return this.open();
    const error = queryError(this.state.text);
    this.set({ open: true, error, outcome: null });
    if (error) return;

    const signal = (this.#search = navigation.begin());
    this.#highlight();
    const onProgress = ({ done }: Progress): void => this.set({ progress: done });
    const search = (from: Cursor) =>
      engine.call('findEntry', { view: scan.id, query, from, direction }, { signal, onProgress });
    const row = selection.onScreen()?.row;
    const skipsRow = !this.#isFirstSearch && viewport.find(selection.state.current) !== undefined;
    const from = (direction === 'forward' && skipsRow ? row?.below : row?.above) ?? TOP;
    this.set({ progress: 0 });
    try {
      let found = await search(from);
      if (!found) {
        const target = { kind: direction === 'forward' ? 'start' : 'end' } as const;
        found = await search((await engine.call('locate', { view: scan.id, target }, { signal })).cursor);
        this.set({ outcome: found ? `wrapped-${direction}` : 'none' });
      }
      if (found) this.#reveal(pane, found.cursor, found.position);
    } catch (failure) {
      if (!isCancelled(failure)) this.set({ error: toErrorData(failure) });
    } finally {
      if (this.#search === signal) this.set({ progress: null });
    }
  }

  /** Does not scroll if the match is already on screen. */
  #reveal(pane: Tab, cursor: Cursor, position: Position): void {
    const { navigation, viewport, feed, folds } = pane;
    const { rows, height } = viewport.state;
    const shown = rows.find(({ row, top, bottom }) => samePosition(row, position) && top >= 0 && bottom <= height);
    const showMatch = (row: PlacedRow): void => {
      if (hasFoldedMatch(row)) folds.unfold(row, true);
      this.set({ found: row });
    };
    if (this.#isFirstSearch) navigation.leave();
    this.#isFirstSearch = false;
    const placement = shown ? ({ kind: 'pixels', top: shown.top } as const) : LANDING;
    // The find bar scrolls sideways to the match.
    feed.show({ ...navigation.entryAt({ kind: 'cursor', cursor }, placement, showMatch), keepsScrollLeft: true });
  }

  #stop(): void {
    if (this.state.progress !== null) for (const pane of this.#tab.panes) pane.navigation.abandon();
  }

  #highlight(): void {
    this.#tab.feed.setHighlight(searchedQuery(this.state));
  }
}

export const finderOf = perTab((tab) => new Finder(tab));
