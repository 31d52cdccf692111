import { positionOf, TOP } from '../../../shared/api/cursor.ts';
import type { ViewSpec, ViewState } from '../../../shared/api/model.ts';
import { KerfError } from '../../../shared/errors.ts';
import { engine } from '../../platform/engine/connection.ts';
import { reportError } from '../../platform/stores/notices.ts';
import { CoalescingQueue } from '../../ui/state/coalescing-queue.ts';
import { Store } from '../../ui/state/store.ts';
import type { ScrollTarget } from '../rows/row-feed.ts';
import { LANDING } from './navigation.ts';
import type { Tab } from './tab.ts';

/** The applied query and range, and the engine's scan of them, which is null until the first view opens. */
type State = ViewSpec & { scan: ViewState | null };

export class View extends Store<State> {
  readonly #tab: Tab;
  readonly #queue = new CoalescingQueue(reportError);
  #requested: ViewSpec = { query: '', range: null };
  /** The user's position before typing began, so that partly typed queries do not move it. */
  #origin: ScrollTarget | null = null;
  /** An origin from the history, which holds even when the filter is cleared. */
  #returnPosition: ScrollTarget | null = null;
  #closed = false;

  constructor(tab: Tab) {
    super({ query: '', range: null, scan: null });
    this.#tab = tab;
  }

  /** The latest requested state, which may not be applied yet. */
  get requested(): ViewSpec {
    return this.#requested;
  }

  /** For the first view, before it is opened. */
  startWith(spec: ViewSpec): void {
    this.#requested = spec;
  }

  /** The whole log of a split view stays unfiltered, so a change made through it goes to the matches. */
  async change(change: Partial<ViewSpec>, kind: 'action' | 'typing' = 'action'): Promise<void> {
    if (this.#tab.owner !== this.#tab) return this.#tab.owner.view.change(change, kind);
    const requested = { ...this.#requested, ...change };
    if (JSON.stringify(requested) === JSON.stringify(this.#requested)) return;
    this.#tab.filter.history.record(kind);
    this.#returnPosition = null;
    this.#requested = requested;
    await this.reopen();
  }

  /** Applies an earlier state whole, and leaves the history alone. The view opens at `position` if one is given. */
  async returnTo(spec: ViewSpec, position?: ScrollTarget): Promise<void> {
    if (JSON.stringify(spec) === JSON.stringify(this.#requested)) return;
    // The store keeps a key that is not set again.
    const unset = Object.fromEntries(Object.keys(this.#requested).map((key) => [key, undefined]));
    this.#requested = { ...unset, ...spec };
    if (position) this.#origin = this.#returnPosition = position;
    await this.reopen();
  }

  /** For the whole log of a split view, which shows the same sources as the matches. */
  async mirror({ hidden = [] }: ViewSpec): Promise<void> {
    if (hidden.join() === this.#requested.hidden?.join()) return;
    this.#requested = { query: '', range: null, hidden };
    await this.reopen();
  }

  reopen(): Promise<void> {
    return this.#queue.run(() => this.#open(this.#requested));
  }

  /** Resolves when the latest change has been applied. */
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
    if (this.state.scan) engine.call('closeView', { view: this.state.scan.id }).catch(reportError);
    this.set({ scan: null });
  }

  #scrollTarget(spec: ViewSpec): ScrollTarget {
    const { follow, feed } = this.#tab;
    if (follow.state.mode === 'on') return follow.scrollTarget;
    const cleared = spec.query === '' && this.state.query !== '' && this.#origin !== this.#returnPosition;
    // Clearing a filter that had matches keeps the entry now on screen, not the position from before typing.
    if (cleared && !feed.state.stale && feed.state.loaded.rows.length > 0) this.#origin = null;
    this.#origin ??= feed.scrollTarget ?? this.#userPosition();
    return this.#origin;
  }

  /** In a split view, new matches start from the whole log's position if the user is there. */
  #userPosition(): ScrollTarget {
    const { navigation, activePane, owner } = this.#tab;
    const row = this.#tab === owner && activePane !== owner ? activePane.selection.onScreen()?.row : undefined;
    return row ? navigation.entryAt({ kind: 'position', position: positionOf(row) }, LANDING) : navigation.here();
  }

  async #open(spec: ViewSpec): Promise<void> {
    const { id: log, feed, selection, navigation, filter, follow } = this.#tab;
    if (this.#closed) return;
    const old = this.state.scan;
    const { at } = this.#scrollTarget(spec);
    const onScreen = (at.kind === 'position' && selection.onScreen()?.row.above) || TOP;
    const near = at.kind === 'cursor' ? at.cursor : at.kind === 'end' ? this.#tab.log.state.end : onScreen;
    let scan: ViewState;
    try {
      scan = await engine.call('openView', { log, near, ...spec });
    } catch (error) {
      if (this.#requested === spec) this.#requested = { ...spec, query: this.state.query, range: this.state.range };
      if (error instanceof KerfError && error.kind === 'usage') filter.reject(error);
      else if (!this.#closed) throw error;
      return;
    }
    if (this.#closed) return void (await engine.call('closeView', { view: scan.id }));
    // Computed again, as the user may have moved meanwhile.
    const scrollTarget = this.#scrollTarget(spec);
    navigation.abandon();
    selection.collapse();
    this.set({ ...spec, scan });
    feed.changeView(scan, scrollTarget);
    follow.viewChanged();
    if (old) await engine.call('closeView', { view: old.id });
  }
}
