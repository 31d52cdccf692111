import type { LogState, Row } from '../../../../shared/api/model.ts';
import type { ColumnChoice } from '../../../../shared/api/workspace-model.ts';
import { fractionDigitsOf, type FractionDigits } from '../../../model/log/write-time.ts';
import { perTab } from '../../../model/tab/per-tab.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { Store } from '../../../ui/state/store.ts';
import { layOutColumns, totalWidth, type Choices, type Column, type Widths } from './column.ts';
import type { FieldLayout } from './field-layout.ts';
import { layouts } from './layouts.ts';
import { CELL_PADDING, characterWidth, FOLD_WIDTH, lineHeight } from './metrics.ts';

export const MIN_COLUMN_WIDTH = 36;
export const MAX_COLUMN_WIDTH = 900;
/** The message's room is rounded down to this many characters, so that resizing seldom redraws the rows. */
const ROOM_STEP = 4;

interface State {
  all: readonly Column[];
  shown: readonly Column[];
  /** A new object also when the font changes, so that rows are measured again. */
  fieldLayout: FieldLayout;
  /** The most fractional digits that any row so far has needed. */
  fractionDigits: FractionDigits;
}

type Choice = Omit<ColumnChoice, 'id'>;

const byId = (choices: readonly ColumnChoice[]) => new Map(choices.map(({ id, ...choice }) => [id, choice]));

class Columns extends Store<State> {
  /** While this is empty, the tab has the layout of its format. */
  #own = new Map<string, Choice>();
  #widths: Widths = { window: window.innerWidth, table: window.innerWidth };
  #log: LogState;
  #lastLayout = '';

  constructor(tab: Tab) {
    const fieldLayout: FieldLayout = { inColumns: new Set(), hidden: new Set(), scores: new Map(), room: 0 };
    super({ all: [], shown: [], fieldLayout, fractionDigits: 0 });
    this.#log = tab.log.state;
    this.layOut();
    tab.log.subscribe((log) => this.#logChanged(log));
    tab.feed.subscribe(({ loaded }, before) => loaded !== before.loaded && this.#fitRows(loaded.rows));
  }

  /** What the user has changed. */
  save(): ColumnChoice[] {
    return [...this.#own].map(([id, choice]) => ({ id, ...choice }));
  }

  restore(choices: readonly ColumnChoice[]): void {
    this.#own = byId(choices);
    this.layOut();
  }

  fitTable(width: number): void {
    this.#widths = { window: window.innerWidth, table: width };
    this.layOut();
  }

  /** For a column that a command needs. Unlike `choose`, it leaves the format's layout as it is. */
  show(id: string, visible: boolean): void {
    this.#change(id, { visible });
    this.layOut();
  }

  choose(id: string, choice: Choice): void {
    this.#change(id, choice);
    this.#remember();
  }

  resize(id: string, width: number): void {
    this.choose(id, { width: Math.round(Math.max(MIN_COLUMN_WIDTH, Math.min(width, MAX_COLUMN_WIDTH))) });
  }

  /** Puts a column where another is, and pins it if that one is pinned. */
  move(id: string, targetId: string): void {
    const ordered = this.state.all.filter(({ visible, kind }) => visible || kind !== 'field');
    const index = ordered.findIndex((column) => column.id === targetId);
    if (index < 0 || id === targetId) return;
    const ids = ordered.map((column) => column.id).filter((other) => other !== id);
    for (const [order, each] of ids.toSpliced(index, 0, id).entries()) this.#change(each, { order });
    this.choose(id, { visible: true, pinned: ordered[index]!.pinned });
  }

  reset(): void {
    this.#own.clear();
    this.#remember();
  }

  /** Call when the font or the stored layouts have changed. */
  layOut(): void {
    const choices = this.#choices();
    const all = layOutColumns(this.#log, choices, this.state.fractionDigits, this.#widths);
    const fields = all.filter(({ kind }) => kind === 'field');
    const inColumns = fields.filter(({ visible }) => visible).map(({ title }) => title);
    const hidden = fields.filter(({ id }) => choices.get(id)?.visible === false).map(({ title }) => title);
    const scores = this.#log.fields.map(({ name, score = 0 }) => [name, score] as const);
    const characters = (this.#widths.table - totalWidth(all) - FOLD_WIDTH - CELL_PADDING) / characterWidth();
    const room = ROOM_STEP * Math.floor(characters / ROOM_STEP);
    // The log reports ten times a second while it is indexed or grows, and new columns would redraw every row.
    const layout = JSON.stringify([all, hidden, scores, room, lineHeight(), [...choices]]);
    if (layout === this.#lastLayout) return;
    this.#lastLayout = layout;
    this.set({
      all,
      shown: all.filter(({ visible }) => visible),
      fieldLayout: { inColumns: new Set(inColumns), hidden: new Set(hidden), scores: new Map(scores), room },
    });
  }

  #choices(): Choices {
    return this.#own.size > 0 ? this.#own : byId(layouts.columnsFor(this.#log));
  }

  #change(id: string, choice: Choice): void {
    this.#own = new Map(this.#choices());
    this.#own.set(id, { ...this.#own.get(id), ...choice });
  }

  #remember(): void {
    layouts.remember(this.#log, this.save());
    this.layOut();
  }

  #logChanged(log: LogState): void {
    this.#log = log;
    this.layOut();
  }

  #fitRows(rows: readonly Row[]): void {
    const needed = rows.reduce((max, { time }) => Math.max(max, fractionDigitsOf(time ?? 0)), 0);
    if (needed <= this.state.fractionDigits) return;
    this.set({ fractionDigits: needed as FractionDigits });
    this.layOut();
  }
}

export const columnsOf = perTab((tab) => new Columns(tab));
