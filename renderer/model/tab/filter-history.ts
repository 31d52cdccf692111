import type { ViewSpec } from '../../../shared/api/model.ts';
import type { DisabledTerm } from '../../../shared/api/workspace-model.ts';
import { notify } from '../../platform/stores/notices.ts';
import type { ScrollTarget } from '../rows/row-feed.ts';
import type { Tab } from './tab.ts';

const MAX_STEPS = 100;

/** All that decides which entries a tab shows. */
export interface FilterState {
  spec: ViewSpec;
  disabled: readonly DisabledTerm[];
}

const isSame = (one: FilterState, other: FilterState): boolean => JSON.stringify(one) === JSON.stringify(other);

/** Undo and Redo for the query, the range and whatever else filters a tab. Each step is one of Back's too. */
export class FilterHistory {
  readonly #tab: Tab;
  readonly #steps = { undo: [] as FilterState[], redo: [] as FilterState[] };
  /** While a step is open, further changes belong to it. It lasts for one action, or for a run of typing. */
  #open: 'action' | 'typing' | null = null;

  constructor(tab: Tab) {
    this.#tab = tab;
  }

  get current(): FilterState {
    return { spec: this.#tab.view.requested, disabled: this.#tab.filter.state.disabled };
  }

  /** Call before a change. */
  record(kind: 'action' | 'typing' = 'action'): void {
    if (this.#open === 'action' || this.#open === kind) return;
    this.#pushUndo();
    this.#tab.navigation.leave();
    this.#open = kind;
    if (kind === 'action') queueMicrotask(() => this.#close('action'));
  }

  endTyping(): void {
    this.#close('typing');
  }

  step(way: 'undo' | 'redo'): void {
    const { filter, navigation, view } = this.#tab;
    // What has just been typed is the first thing to undo, also if it is not a valid query.
    if (way === 'undo' && !filter.apply()) return filter.restore(view.requested.query);
    const { current } = this;
    let state = this.#steps[way].pop();
    while (state && isSame(state, current)) state = this.#steps[way].pop();
    if (!state) return notify(`There is no filter change to ${way}.`);
    this.#steps[way === 'undo' ? 'redo' : 'undo'].push(current);
    navigation.leave();
    this.#apply(state);
  }

  /** For Back and Forward: shows a position under the filter that it was seen with. */
  returnTo(state: FilterState, position: ScrollTarget): void {
    const { current } = this;
    if (!isSame(state, current)) {
      this.#pushUndo();
      this.#apply(state, position);
    }
    if (JSON.stringify(state.spec) === JSON.stringify(current.spec)) this.#tab.feed.show(position);
  }

  #close(kind: 'action' | 'typing'): void {
    if (this.#open === kind) this.#open = null;
  }

  #pushUndo(): void {
    this.#steps.undo = [...this.#steps.undo, this.current].slice(-MAX_STEPS);
    this.#steps.redo = [];
  }

  #apply({ spec, disabled }: FilterState, position?: ScrollTarget): void {
    const { filter, folds, view } = this.#tab;
    this.#open = null;
    if ((spec.grouping ?? null) !== (view.requested.grouping ?? null)) folds.clear();
    filter.restore(spec.query, disabled);
    void view.returnTo(spec, position);
  }
}
