import { TOP } from '../../../shared/api/cursor.ts';
import type { ViewSpec, ViewState } from '../../../shared/api/model.ts';
import { KerfError } from '../../../shared/errors.ts';
import { engine } from '../../platform/engine/connection.ts';
import { reportError } from '../../platform/stores/notices.ts';
import { CoalescingQueue } from '../../ui/state/coalescing-queue.ts';
import { Store } from '../../ui/state/store.ts';
import type { Destination } from '../rows/row-feed.ts';
import type { Tab } from './tab.ts';

/** The query and range in force, and the engine's scan of them; null until the first is open. */
type State = ViewSpec & { scan: ViewState | null };

export class View extends Store<State> {
  readonly #tab: Tab;
  readonly #queue = new CoalescingQueue(reportError);
  #wanted: ViewSpec = { query: '', range: null };
  /** Where the user stood before typing, so that the half-typed queries on the way don't carry them off. */
  #origin: Destination | null = null;
  #closed = false;

  constructor(tab: Tab) {
    super({ query: '', range: null, scan: null });
    this.#tab = tab;
  }

  /** The last change asked for, which may not be in force yet. */
  get wanted(): ViewSpec {
    return this.#wanted;
  }

  /** For the first view, before it is opened. */
  startWith(spec: ViewSpec): void {
    this.#wanted = spec;
  }

  async change(change: Partial<ViewSpec>): Promise<void> {
    const wanted = { ...this.#wanted, ...change };
    if (JSON.stringify(wanted) === JSON.stringify(this.#wanted)) return;
    this.#wanted = wanted;
    await this.reopen();
  }

  reopen(): Promise<void> {
    return this.#queue.run(() => this.#open(this.#wanted));
  }

  /** Resolves when the last change is in force. */
  settled(): Promise<void> {
    return this.#queue.idle();
  }

  scanChanged(scan: ViewState): void {
    if (scan.id !== this.state.scan?.id) return;
    this.set({ scan });
    this.#tab.feed.viewChanged(scan);
    this.#tab.follow.viewChanged();
  }

  forgetOrigin(): void {
    this.#origin = null;
  }

  close(): void {
    this.#closed = true;
  }

  #destination(spec: ViewSpec): Destination {
    const { follow, feed, navigation } = this.#tab;
    if (follow.state.mode === 'on') return follow.destination;
    const cleared = spec.query === '' && this.state.query !== '';
    // On clearing a filter that showed something, the entry the user now looks at counts, not where they began.
    if (cleared && !feed.state.stale && feed.state.held.rows.length > 0) this.#origin = null;
    this.#origin ??= feed.destination ?? navigation.here();
    return this.#origin;
  }

  async #open(spec: ViewSpec): Promise<void> {
    const { id: log, feed, selection, navigation, filter, follow } = this.#tab;
    if (this.#closed) return;
    const old = this.state.scan;
    const { at } = this.#destination(spec);
    const onScreen = (at.kind === 'position' && selection.onScreen()?.row.above) || TOP;
    const near = at.kind === 'cursor' ? at.cursor : at.kind === 'end' ? this.#tab.log.state.end : onScreen;
    let scan: ViewState;
    try {
      scan = await engine.call('openView', { log, near, ...spec });
    } catch (error) {
      if (this.#wanted === spec) this.#wanted = { ...spec, query: this.state.query, range: this.state.range };
      if (error instanceof KerfError && error.kind === 'usage') filter.reject(error);
      else if (!this.#closed) throw error;
      return;
    }
    if (this.#closed) return;
    // Asked again, as the user may have moved meanwhile.
    const destination = this.#destination(spec);
    navigation.abandon();
    selection.collapse();
    this.set({ ...spec, scan });
    feed.changeView(scan, destination);
    follow.viewChanged();
    if (old) await engine.call('closeView', { view: old.id });
  }
}
