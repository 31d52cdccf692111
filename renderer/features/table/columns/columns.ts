import type { LogState, Row } from '../../../../shared/api/model.ts';
import type { ColumnChoice } from '../../../../shared/api/workspace-model.ts';
import { fractionDigitsOf, type FractionDigits } from '../../../model/log/write-time.ts';
import { perTab } from '../../../model/tab/per-tab.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { Store } from '../../../ui/state/store.ts';
import { defaultColumns, type Column, type Widths } from './column.ts';

export const MIN_COLUMN_WIDTH = 36;
export const MAX_COLUMN_WIDTH = 900;

interface State {
  all: readonly Column[];
  shown: readonly Column[];
  /** The fields not to write after the message: those with a column, and those the user hid. */
  omitted: ReadonlySet<string>;
  /** The most fractional digits that any row so far has needed. */
  fractionDigits: FractionDigits;
}

type Choice = Partial<Pick<Column, 'visible' | 'width'>>;

class Columns extends Store<State> {
  readonly #choices = new Map<string, Choice>();
  #widths: Widths = { window: window.innerWidth, table: window.innerWidth };
  #log: LogState;

  constructor(tab: Tab) {
    super({ all: [], shown: [], omitted: new Set(), fractionDigits: 0 });
    this.#log = tab.log.state;
    this.#layOut();
    tab.log.subscribe((log) => this.#logChanged(log));
    tab.feed.subscribe(({ loaded }, before) => loaded !== before.loaded && this.#fitRows(loaded.rows));
  }

  /** What the user has changed. */
  save(): ColumnChoice[] {
    return [...this.#choices].map(([id, choice]) => ({ id, ...choice }));
  }

  restore(choices: readonly ColumnChoice[]): void {
    for (const { id, ...choice } of choices) this.#choices.set(id, choice);
    this.#layOut();
  }

  fitTable(width: number): void {
    this.#widths = { window: window.innerWidth, table: width };
    this.#layOut();
  }

  show(id: string, visible: boolean): void {
    this.#choose(id, { ...this.#choices.get(id), visible });
  }

  resize(id: string, width: number): void {
    const bounded = Math.round(Math.max(MIN_COLUMN_WIDTH, Math.min(width, MAX_COLUMN_WIDTH)));
    this.#choose(id, { ...this.#choices.get(id), width: bounded });
  }

  reset(): void {
    this.#choices.clear();
    this.#layOut();
  }

  #logChanged(log: LogState): void {
    this.#log = log;
    this.#layOut();
  }

  #fitRows(rows: readonly Row[]): void {
    const needed = rows.reduce((max, { time }) => Math.max(max, fractionDigitsOf(time ?? 0)), 0);
    if (needed <= this.state.fractionDigits) return;
    this.set({ fractionDigits: needed as FractionDigits });
    this.#layOut();
  }

  #choose(id: string, choice: Choice): void {
    this.#choices.set(id, choice);
    this.#layOut();
  }

  #layOut(): void {
    const defaults = defaultColumns(this.#log, this.state.fractionDigits, this.#widths);
    const all = defaults.map((column) => ({ ...column, ...this.#choices.get(column.id) }));
    const omitted = all
      .filter(({ id, kind, visible }) => kind === 'field' && (visible || this.#choices.get(id)?.visible === false))
      .map(({ title }) => title);
    // The log reports ten times a second while it is indexed or grows, and new columns would redraw every row.
    if (JSON.stringify([all, omitted]) === JSON.stringify([this.state.all, [...this.state.omitted]])) return;
    this.set({ all, shown: all.filter(({ visible }) => visible), omitted: new Set(omitted) });
  }
}

export const columnsOf = perTab((tab) => new Columns(tab));
