import type { SqlRow, SqlSummary } from '../../../../shared/api/sql-model.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { reportError } from '../../../platform/stores/notices.ts';
import { CoalescingQueue } from '../../../ui/state/coalescing-queue.ts';
import { Store } from '../../../ui/state/store.ts';

const PAGE_ROWS = 100;

/** The pages of a result that are near the screen. The rest stays in the engine. */
export class ResultRows extends Store<{ pages: ReadonlyMap<number, SqlRow[]>; widths: readonly number[] }> {
  readonly summary: SqlSummary;
  /** Of the log. The rows' positions are valid only in it. */
  readonly generation: number;
  readonly #queue = new CoalescingQueue(reportError);

  constructor(summary: SqlSummary, generation: number) {
    super({ pages: new Map(), widths: summary.columns.map(({ name }) => name.length) });
    this.summary = summary;
    this.generation = generation;
  }

  rowAt(index: number): SqlRow | undefined {
    return this.state.pages.get(Math.floor(index / PAGE_ROWS))?.[index % PAGE_ROWS];
  }

  /** Loads the rows from `first` through `last`, and drops those far from them. `measure` gives each cell's length. */
  load(first: number, last: number, measure: (row: SqlRow) => number[]): void {
    const [firstPage, lastPage] = [Math.floor(first / PAGE_ROWS), Math.floor(last / PAGE_ROWS)];
    void this.#queue.run(async () => {
      for (let page = firstPage; page <= lastPage; page++) {
        if (this.state.pages.has(page)) continue;
        const { result } = this.summary;
        const rows = await engine.call('readSqlRows', { result, from: page * PAGE_ROWS, count: PAGE_ROWS });
        const near = [...this.state.pages].filter(([number]) => number >= firstPage - 2 && number <= lastPage + 2);
        const lengths = rows.map(measure);
        const widths = this.state.widths.map((width, at) => Math.max(width, ...lengths.map((row) => row[at]!)));
        this.set({ pages: new Map([...near, [page, rows]]), widths });
      }
    });
  }

  close(): void {
    engine.call('closeSqlResult', { result: this.summary.result }).catch(reportError);
  }
}
