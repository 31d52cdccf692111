import type { Cursor, LogId, LogState } from '../../../../../shared/api/model.ts';
import { LEVELS } from '../../../../../shared/entry/level.ts';
import { isCancelled } from '../../../../../shared/errors.ts';
import { ROWS_FORMAT } from '../../../../../shared/format/parse/records/database-rows.ts';
import { messagesOf, type Warning } from '../../../../../shared/warning.ts';
import { countTotals, type Totals } from '../../../analysis/clickhouse/count-times.ts';
import type { Pool } from '../../../core/pool/pool.ts';
import { Emitter } from '../../../io/async/emitter.ts';
import { timeSliced } from '../../../io/async/time-slicing.ts';
import { addon } from '../../../io/bytes/addon.ts';
import { FieldSample } from '../../../query/log/sample-fields.ts';
import { pauseAfter, retryWarning } from '../../../sources/clickhouse/follow-rows.ts';
import { keyOfTime } from '../../../sources/clickhouse/row-key.ts';
import { sampleForFields } from '../../../sources/clickhouse/sample-rows.ts';
import { spoolRows } from '../../../sources/clickhouse/spool-rows.ts';
import type { Table } from '../../../sources/clickhouse/table.ts';

/** A table's cursor is the key of the point, alone. Null is the top. */
export const cursorOfKey = (key: string | null): Cursor => (key === null ? [] : [key]) as unknown as Cursor;

export function keyOfCursor(cursor: Cursor): string | null {
  const [key] = cursor as unknown as unknown[];
  return typeof key === 'string' ? key : null;
}

/** A table that is open in a window: its totals and fields, kept up to date by polling. */
export class TableLog {
  readonly id: LogId;
  readonly table: Table;
  readonly pool: Pool;
  readonly changes = new Emitter();
  /** What each view does when the rows have changed. The next poll waits for it. */
  readonly recounts = new Set<() => Promise<void>>();
  totals!: Totals;
  fields!: FieldSample;

  /** By what they are about, so that a newer one replaces an older. */
  readonly #warnings = new Map<string, Warning>();
  readonly #closing = new AbortController();
  #sampledEntries = -1;
  #refreshing: Promise<void> | undefined;

  /** Takes ownership of the table. */
  static async open(id: LogId, table: Table, pool: Pool, signal: AbortSignal): Promise<TableLog> {
    const log = new TableLog(id, table, pool);
    try {
      await log.#measure(signal);
    } catch (error) {
      log.close();
      throw error;
    }
    log.#poll().catch(() => {});
    return log;
  }

  private constructor(id: LogId, table: Table, pool: Pool) {
    this.id = id;
    this.table = table;
    this.pool = pool;
  }

  warn(topic: string, warning: Warning | null): void {
    if (this.#warnings.get(topic)?.message === warning?.message) return;
    if (warning) this.#warnings.set(topic, warning);
    else this.#warnings.delete(topic);
    this.changes.emit();
  }

  hasWarning(topic: string): boolean {
    return this.#warnings.has(topic);
  }

  refresh(): Promise<void> {
    return (this.#refreshing ??= this.#refresh().finally(() => (this.#refreshing = undefined)));
  }

  state(): LogState {
    const { name, url } = this.table;
    const { entries, levels, span } = this.totals;
    const warnings = [...this.#warnings.values()];
    const settings = {
      format: ROWS_FORMAT.name,
      formatTitle: ROWS_FORMAT.title,
      otherFormatTitles: [],
      encoding: 'utf-8',
    };
    const guesses = { encodingGuessed: false, zoneAssumed: false, zoneFixed: false, yearAssumed: null, dayOrder: null };
    const place = { set: 0, lineage: 0, followsRotation: false, start: 0, path: url, name, bytes: 0 };
    return {
      id: this.id,
      name,
      isTable: true,
      sources: [{ ...place, ...settings, ...guesses, zone: 'UTC', timed: span !== null || entries === 0 }],
      sets: [{ name, wishes: {}, stream: null }],
      end: cursorOfKey(keyOfTime(span?.until ?? 0)),
      fields: this.fields.summaries,
      levelled: levels[0]! < entries,
      unpacked: 1,
      indexed: 1,
      entries,
      lines: entries,
      formats: [{ name: ROWS_FORMAT.name, title: ROWS_FORMAT.title, entries, share: 1 }],
      unmatched: 0,
      levels: Object.fromEntries(LEVELS.flatMap((level, at) => (levels[at + 1] ? [[level, levels[at + 1]]] : []))),
      first: span?.from ?? null,
      last: span && span.until - 1,
      sorted: true,
      native: addon() !== null,
      warnings: messagesOf(warnings),
      warningDetails: warnings,
      notes: [],
      noteDetails: [],
      generation: 0,
    };
  }

  close(): void {
    this.#closing.abort();
    this.table.close();
  }

  /** The fields are sampled again each time the table has doubled. */
  async #measure(signal: AbortSignal): Promise<void> {
    const totals = await countTotals(this.table, signal);
    if (totals.entries > 2 * this.#sampledEntries) {
      const { source } = await spoolRows(this.table, [await sampleForFields(this.table, signal)], this.pool);
      this.fields = await timeSliced(() => new FieldSample([source]), signal).finally(() => source.close());
      this.#sampledEntries = totals.entries;
    }
    this.totals = totals;
  }

  async #refresh(): Promise<void> {
    const { table } = this;
    const { signal } = this.#closing;
    try {
      const entries = await table.count(table.filter('', null), signal);
      if (entries !== this.totals.entries || this.hasWarning('connection')) {
        await this.#measure(signal);
        this.changes.emit();
        await Promise.all([...this.recounts].map((recount) => recount()));
      }
      this.warn('connection', null);
    } catch (error) {
      if (!isCancelled(error)) this.warn('connection', retryWarning(table, error as Error));
    }
  }

  /** Ends by cancellation, when the log is closed. */
  async #poll(): Promise<never> {
    for (let startedAt = performance.now(); ;) {
      await pauseAfter(startedAt, this.#closing.signal);
      startedAt = performance.now();
      await this.refresh();
    }
  }
}
