import { rewindSources } from '../../../shared/api/cursor.ts';
import type { Cursor } from '../../../shared/api/model.ts';
import { engine } from '../../platform/engine/connection.ts';
import { CoalescingQueue } from '../../ui/state/coalescing-queue.ts';
import { Store } from '../../ui/state/store.ts';
import type { ScrollTarget } from '../rows/row-feed.ts';
import type { Tab } from './tab.ts';

interface State {
  mode: 'off' | 'on' | 'paused';
  /** The view's entries that arrived since the pause. */
  unseen: number;
}

export class Follow extends Store<State> {
  readonly #tab: Tab;
  // A count fails when its view was just replaced, and the new view is counted next.
  readonly #counting = new CoalescingQueue(() => {});
  /** Below the last entry that was shown; null before any is. */
  #seen: Cursor | null = null;

  readonly scrollTarget: ScrollTarget = {
    at: { kind: 'end' },
    placement: { kind: 'share', share: 1 },
    keepsScrollLeft: true,
    onLanded: (row) => (this.#seen = row.below),
  };

  constructor(tab: Tab) {
    super({ mode: 'off', unseen: 0 });
    this.#tab = tab;
  }

  toggle(): void {
    if (this.state.mode === 'off') return this.resume();
    if (this.state.mode === 'on') this.#tab.feed.stay();
    this.set({ mode: 'off', unseen: 0 });
  }

  resume(): void {
    if (this.state.mode === 'off') this.#tab.navigation.leave();
    this.#tab.navigation.abandon();
    this.#tab.view.forgetOrigin();
    this.#seen = null;
    this.set({ mode: 'on', unseen: 0 });
    this.#tab.feed.show(this.scrollTarget);
  }

  pause(): void {
    if (this.state.mode !== 'on') return;
    this.#seen ??= this.#tab.log.state.end;
    this.set({ mode: 'paused' });
    this.viewChanged();
  }

  /** Treats all content of these sources as unseen. */
  forgetSources(sources: readonly number[]): void {
    this.#seen &&= rewindSources(this.#seen, sources);
  }

  viewChanged(): void {
    if (this.state.mode === 'on') this.#tab.feed.show(this.scrollTarget);
    if (this.state.mode === 'paused') void this.#counting.run(() => this.#countUnseen());
  }

  async #countUnseen(): Promise<void> {
    const { scan } = this.#tab.view.state;
    if (!scan || !this.#seen) return;
    const unseen = await engine.call('countEntries', { view: scan.id, from: this.#seen });
    if (this.state.mode === 'paused') this.set({ unseen });
  }
}
