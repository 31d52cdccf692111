import type { ViewId } from '../../../../shared/api/model.ts';
import type { SqlColumn } from '../../../../shared/api/sql-model.ts';
import { isCancelled, toErrorData, type ErrorData } from '../../../../shared/errors.ts';
import { perTab } from '../../../model/tab/per-tab.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { tabs } from '../../../model/tabs/tabs.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { reportError } from '../../../platform/stores/notices.ts';
import { settings } from '../../../platform/stores/settings.ts';
import { CancellableTask } from '../../../ui/state/cancellable-task.ts';
import { Store } from '../../../ui/state/store.ts';
import { ResultRows } from './result-rows.ts';

const MAX_HISTORY = 50;
const MIN_HEIGHT = 150;
const FIRST_QUERY = 'SELECT level, count(*) AS entries FROM log GROUP BY level ORDER BY entries DESC';

interface State {
  isOpen: boolean;
  height: number;
  text: string;
  /** For completion. */
  columns: readonly SqlColumn[];
  /** The share read by the running query; null if none runs. */
  done: number | null;
  error: ErrorData | null;
  rows: ResultRows | null;
  /** The view that the result is of. */
  view: ViewId | null;
}

function remember(sql: string): void {
  const { sqlHistory = [] } = settings.state;
  settings.change({ sqlHistory: [sql, ...sqlHistory.filter((old) => old !== sql)].slice(0, MAX_HISTORY) });
}

/** A tab's SQL panel: its query and that query's result. */
export class SqlState extends Store<State> {
  readonly #tab: Tab;
  readonly #task = new CancellableTask();

  constructor(tab: Tab) {
    super({
      isOpen: false,
      height: 300,
      text: FIRST_QUERY,
      columns: [],
      done: null,
      error: null,
      rows: null,
      view: null,
    });
    this.#tab = tab;
  }

  open(): void {
    this.set({ isOpen: true });
    const unsubscribe = tabs.subscribe(({ list }) => {
      if (!list.includes(this.#tab)) this.close();
      if (!this.state.isOpen) unsubscribe();
    });
  }

  /** Frees the result, which holds a thread and maybe temporary files. The text stays. */
  close(): void {
    this.stop();
    this.#show(null, null);
    this.set({ isOpen: false });
  }

  resize(height: number): void {
    this.set({ height: Math.max(MIN_HEIGHT, Math.min(height, window.innerHeight * 0.7)) });
  }

  type(text: string): void {
    this.set({ text });
  }

  async loadColumns(view: ViewId): Promise<void> {
    await engine.call('listSqlColumns', { view }).then((columns) => this.set({ columns }), reportError);
  }

  stop(): void {
    this.#task.cancel();
    this.set({ done: null });
  }

  async run(): Promise<void> {
    const { text: sql } = this.state;
    if (sql.trim() === '' || !this.#tab.filter.confirm()) return;
    const signal = this.#task.start();
    this.set({ done: 0 });
    this.#show(null, null);
    await this.#tab.view.settled();
    const view = this.#tab.view.state.scan?.id;
    const { generation } = this.#tab.log.state;
    try {
      if (view === undefined) return;
      const onProgress = ({ done }: { done: number }): void => void (signal.aborted || this.set({ done }));
      const rows = new ResultRows(await engine.call('runSql', { view, sql }, { signal, onProgress }), generation);
      if (signal.aborted) return rows.close();
      this.#show(rows, view);
      remember(sql.trim());
    } catch (error) {
      if (!signal.aborted && !isCancelled(error)) this.set({ error: toErrorData(error) });
    } finally {
      if (!signal.aborted) this.set({ done: null });
    }
  }

  #show(rows: ResultRows | null, view: ViewId | null): void {
    this.state.rows?.close();
    this.set({ rows, view, error: null });
  }
}

export const sqlOf = perTab((tab) => new SqlState(tab));
