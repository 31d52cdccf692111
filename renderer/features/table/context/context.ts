import { positionOf } from '../../../../shared/api/cursor.ts';
import type { Micros } from '../../../../shared/time/micros.ts';
import type { PlacedRow } from '../../../model/rows/row-window.ts';
import { perTab } from '../../../model/tab/per-tab.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { reportError, notify } from '../../../platform/stores/notices.ts';
import { Store } from '../../../ui/state/store.ts';
import { columnsOf } from '../columns/columns.ts';

/** The entries added on each side whenever more context is requested. */
const STEP = 5;

interface State {
  /** The view in which context is shown. Context ends when the view changes. */
  shownIn: number | null;
  /** The marked entry, from which the Elapsed column measures instead of from the previous row. */
  origin: { key: string; time: Micros } | null;
}

/** What surrounds an entry: its neighbours in the log, and the time between them. */
class Context extends Store<State> {
  readonly #tab: Tab;
  /** By row key: the number of context entries requested on each side. */
  readonly #contextSizes = new Map<string, number>();

  constructor(tab: Tab) {
    super({ shownIn: null, origin: null });
    this.#tab = tab;
  }

  /** The most entries shown on either side of any match; undefined while there is no context. */
  get maxContextSize(): number | undefined {
    return this.state.shownIn === this.#tab.view.state.scan?.id ? Math.max(...this.#contextSizes.values()) : undefined;
  }

  async show(row = this.#tab.selection.onScreen()?.row): Promise<void> {
    const { scan, query, grouping } = this.#tab.view.state;
    if (!row || !scan) return;
    if (grouping) return notify('Context is not available for grouped requests. Ungroup first.');
    if (query === '') return notify('Nothing is filtered out, so all the entries around this one are here.');
    if (this.state.shownIn !== scan.id) this.#contextSizes.clear();
    const count = (this.#contextSizes.get(row.key) ?? 0) + STEP;
    this.#contextSizes.set(row.key, count);
    this.set({ shownIn: scan.id });
    this.#tab.userMoves();
    this.#tab.selection.choose(row, false);
    const position = positionOf(row);
    await engine.call('showContext', { view: scan.id, position, count }).catch(reportError);
    this.#tab.feed.refresh();
  }

  async hide(): Promise<void> {
    const { view, feed, navigation, selection, viewport } = this.#tab;
    const { scan } = view.state;
    if (!scan || this.state.shownIn !== scan.id) return;
    this.set({ shownIn: null });
    // Anchor the scroll position to a row that will remain.
    const current = selection.onScreen();
    const matches = viewport.state.rows.filter(({ row }) => !row.context);
    const kept = matches.findLast(({ top }) => top <= (current?.top ?? 0)) ?? matches[0] ?? current;
    await engine.call('hideContext', { view: scan.id }).catch(reportError);
    if (!kept) return feed.refresh();
    feed.show(navigation.entryAt({ kind: 'cursor', cursor: kept.row.above }, { kind: 'pixels', top: kept.top }));
  }

  toggleElapsed(): void {
    const columns = columnsOf(this.#tab);
    const isShown = columns.state.shown.some(({ id }) => id === 'elapsed');
    // If an entry is marked, the first toggle only removes the mark.
    columns.show('elapsed', !isShown || this.state.origin !== null);
    this.countFrom(null);
  }

  /** Marks the current entry, or takes its mark away. */
  toggleOrigin(): void {
    const row = this.#tab.activePane.selection.onScreen()?.row;
    if (row?.time === null) return notify('This entry has no timestamp to measure from.');
    this.countFrom(row && row.key !== this.state.origin?.key ? row : null);
  }

  countFrom(row: PlacedRow | null): void {
    this.set({ origin: row && row.time !== null ? { key: row.key, time: row.time } : null });
    if (this.state.origin) columnsOf(this.#tab).show('elapsed', true);
  }
}

export const contextOf = perTab((tab) => new Context(tab));
