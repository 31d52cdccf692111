import { rangesOf, TOP } from '../../../shared/api/cursor.ts';
import type { CursorRange } from '../../../shared/api/model.ts';
import { writeClipboard } from '../../platform/clipboard.ts';
import { engine } from '../../platform/engine/connection.ts';
import { reportError, runTask, notify } from '../../platform/stores/notices.ts';
import { Store } from '../../ui/state/store.ts';
import { countedEntries } from '../../ui/text/write-number.ts';
import { isInRange, rangeBetween, type PlacedRow } from '../rows/row-window.ts';
import { isKnownEmpty, joinRanges, withoutRow, withRows } from '../rows/selected-ranges.ts';
import type { ScreenRow } from '../rows/viewport.ts';
import type { Tab } from './tab.ts';

interface State {
  current: PlacedRow | null;
  /** Set when the selection is not just the current entry. As cursors, it can span far more than the loaded rows. */
  run: CursorRange | null;
}

export class Selection extends Store<State> {
  readonly #tab: Tab;
  /** The end of the selection that stays fixed while the other moves. */
  #pivot: PlacedRow | null = null;
  /** The rows that were picked one by one. They stay selected while the current entry moves on. */
  #picked: readonly CursorRange[] = [];

  constructor(tab: Tab) {
    super({ current: null, run: null });
    this.#tab = tab;
  }

  /** The entry the user is looking at: the current one if it is on screen, else the first that starts there. */
  onScreen(): ScreenRow | undefined {
    const { viewport } = this.#tab;
    const { rows } = viewport.state;
    return viewport.find(this.state.current) ?? rows.find(({ top }) => top >= 0) ?? rows[0];
  }

  choose(row: PlacedRow, extend: boolean): void {
    if (!extend || !this.#pivot) this.#pivot = row;
    const { run } = this.state;
    if (this.#picked.length === 0) {
      this.set({ current: row, run: this.#pivot.key === row.key ? null : rangeBetween(this.#pivot, row) });
    } else if (extend) {
      this.set({ current: row, run: joinRanges(this.#withoutEmpty(withRows(this.#picked, this.#pivot, row))) });
    } else {
      this.#picked = run ? rangesOf(run) : [];
      this.set({ current: row });
    }
  }

  /** Adds a row to the selection, or takes it out, and leaves the rest as it is. */
  pick(row: PlacedRow): void {
    const { run, current } = this.state;
    let ranges = run ? rangesOf(run) : [];
    // A current entry that has scrolled away is more likely forgotten than meant.
    const shown = this.#tab.viewport.find(current)?.row;
    if (!run && shown && shown.key !== row.key) ranges = [rangeBetween(shown, shown)];
    this.#picked = this.#withoutEmpty(
      run && isInRange(row, run) ? withoutRow(ranges, row) : withRows(ranges, row, row),
    );
    this.#pivot = row;
    this.set({ current: row, run: joinRanges(this.#picked) });
  }

  async chooseAll(): Promise<void> {
    const { scan } = this.#tab.view.state;
    if (!scan) return;
    this.#picked = [];
    await engine
      .call('locate', { view: scan.id, target: { kind: 'end' } })
      .then(({ cursor }) => this.set({ run: { from: TOP, until: cursor } }), reportError);
  }

  collapse(): void {
    this.#pivot = this.state.current;
    this.#picked = [];
    this.set({ run: null });
  }

  clear(): void {
    this.#pivot = null;
    this.#picked = [];
    this.set({ current: null, run: null });
  }

  async copy(): Promise<void> {
    const { current } = this.state;
    const { scan } = this.#tab.view.state;
    const run = this.state.run ?? (current && rangeBetween(current, current));
    if (!run || !scan) return;
    await runTask('Copying', async (options) => {
      const { text, entries } = await engine.call('copyText', { view: scan.id, run }, options);
      if (entries > 0) await writeClipboard(text);
      notify(entries > 0 ? `Copied ${countedEntries(entries)}` : 'Nothing to copy: select an entry first.');
    });
  }

  #withoutEmpty(ranges: CursorRange[]): CursorRange[] {
    return ranges.filter((range) => !isKnownEmpty(range, this.#tab.feed.state.loaded));
  }
}
