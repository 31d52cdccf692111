import type { ViewState } from '../../../shared/api/model.ts';
import { parseQuery } from '../../../shared/query/parse-query.ts';
import { engine } from '../../platform/engine/connection.ts';
import { CoalescingQueue } from '../../ui/state/coalescing-queue.ts';
import { Store } from '../../ui/state/store.ts';
import type { Tab } from './tab.ts';

/** Both queries must be valid. */
function bothQueries(one: string, other: string): string {
  const given = [one, other].filter((query) => query !== '');
  return given
    .map((query) => (given.length > 1 && parseQuery(query)?.kind === 'or' ? `(${query})` : query))
    .join(' AND ');
}

interface State {
  scan: ViewState | null;
  /** Whether the scan has reached the end once. It stays so while a growing log is caught up with. */
  isComplete: boolean;
}

/** The entries of a pane's view that also match a second query. They are counted and located, but never shown. */
export class Subview extends Store<State> {
  readonly #pane: Tab;
  // A query that the engine refuses leaves no scan. Whoever searches with it reports why.
  readonly #queue = new CoalescingQueue(() => {});
  #query = '';
  #stopEvents: (() => void) | null = null;
  #stopWatching: (() => void) | null = null;

  constructor(pane: Tab) {
    super({ scan: null, isComplete: false });
    this.#pane = pane;
  }

  /** An empty query stops the scan. So does another view in the pane, which must not wait for this one. */
  search(query: string): void {
    if (query === this.#query) return;
    this.#query = query;
    this.#close();
    if (query === '') return;
    this.#stopWatching = this.#pane.view.subscribe(
      ({ scan }, before) => scan?.id !== before.scan?.id && this.search(''),
    );
    const watching = this.#stopWatching;
    void this.#queue.run(() => this.#open(query, () => watching === this.#stopWatching));
  }

  async #open(query: string, isWanted: () => boolean): Promise<void> {
    const { id: log, view } = this.#pane;
    const { scan: _, ...spec } = view.state;
    if (!isWanted()) return;
    const scan = await engine.call('openView', { log, ...spec, query: bothQueries(spec.query, query) });
    if (!isWanted()) return void (await engine.call('closeView', { view: scan.id }));
    this.#stopEvents = engine.onEvent(({ kind, state }) => {
      if (kind === 'view' && state.id === scan.id) this.#scanChanged(state);
    });
    this.#scanChanged(scan);
  }

  #scanChanged(scan: ViewState): void {
    const isComplete = this.state.isComplete || (scan.scanned === 1 && this.#pane.log.state.unpacked === 1);
    this.set({ scan, isComplete });
  }

  #close(): void {
    const { scan } = this.state;
    this.#stopEvents?.();
    this.#stopWatching?.();
    this.#stopEvents = this.#stopWatching = null;
    this.set({ scan: null, isComplete: false });
    if (scan) engine.call('closeView', { view: scan.id }).catch(() => {});
  }
}

/** Gives each pane its own subview, and returns its accessor. */
export function subviewPerPane(): (pane: Tab) => Subview {
  const subviews = new WeakMap<Tab, Subview>();
  return (pane) => {
    if (!subviews.has(pane)) subviews.set(pane, new Subview(pane));
    return subviews.get(pane)!;
  };
}
