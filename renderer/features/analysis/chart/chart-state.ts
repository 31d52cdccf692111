import { andAlso } from '../../../../shared/query/write-query.ts';
import { perTab } from '../../../model/tab/per-tab.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { Store } from '../../../ui/state/store.ts';
import { timelineStrip } from '../timeline/timeline-state.ts';
import type { Figure } from './plot.ts';

/** A band of a field's values that was added to the filter. */
export interface Band {
  field: string;
  term: string;
  /** Its lowest value and the one above its highest; infinite where it is open. */
  values: [number, number];
  /** The query without the band, and with it. */
  before: string;
  query: string;
}

interface State {
  /** The charted field; null while the chart is closed. */
  of: string | null;
  by: string | null;
  figure: Figure;
  band: Band | null;
}

class Chart extends Store<State> {
  readonly #tab: Tab;

  constructor(tab: Tab) {
    super({ of: null, by: null, figure: 'percentiles', band: null });
    this.#tab = tab;
    tab.view.subscribe(({ query }, before) => {
      if (query !== before.query && query !== this.state.band?.query) this.set({ band: null });
    });
  }

  show(of: string | null): void {
    if (of !== null && !timelineStrip.state.shown) timelineStrip.toggle();
    this.set({ of });
  }

  change(change: Partial<Pick<State, 'by' | 'figure'>>): void {
    this.set(change);
  }

  /** A new band of the same field replaces the last. */
  chooseBand(field: string, term: string, values: Band['values']): void {
    const { band } = this.state;
    const before = band?.field === field ? band.before : this.#tab.view.requested.query;
    const query = andAlso(before, term);
    this.set({ band: { field, term, values, before, query } });
    this.#tab.filter.replace(query);
  }

  removeBand(): void {
    if (this.state.band) this.#tab.filter.replace(this.state.band.before);
  }
}

export const chartOf = perTab((tab) => new Chart(tab));
