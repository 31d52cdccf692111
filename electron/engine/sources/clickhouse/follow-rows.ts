// Follows a table. Rows do not arrive in time order, so each poll looks again at the recent past.
import { setTimeout as sleep } from 'node:timers/promises';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import type { TimeSpan } from '../../../../shared/stats/time-grid.ts';
import { counted } from '../../../../shared/text/describe-count.ts';
import { MILLISECOND, MINUTE, SECOND, toIso, type Micros } from '../../../../shared/time/micros.ts';
import { createWarning, type Warning } from '../../../../shared/warning.ts';
import { NO_TIME } from '../../io/clickhouse/kerf-table.ts';
import { ServerError } from '../../io/clickhouse/server-error.ts';
import { keyOfTime } from './row-key.ts';
import type { TableRow } from './row-test.ts';
import { lastRows, scanRows } from './scan-rows.ts';
import { narrowed, type Table, type TableFilter } from './table.ts';

const MAX_LATENESS: Micros = MINUTE;
const MIN_POLL_MILLISECONDS = 500;
/** Polling takes at most about a fifth of the server's time. */
const PAUSE_PER_WORK = 4;

/** Waits before the next poll, given when the last one started. */
export async function pauseAfter(startedAt: number, signal: AbortSignal): Promise<void> {
  const pause = Math.max(MIN_POLL_MILLISECONDS, PAUSE_PER_WORK * (performance.now() - startedAt));
  await sleep(Math.min(pause, 30_000), undefined, { signal }).catch(() => {});
  throwIfCancelled(signal);
}

export const retryWarning = (table: Table, error: Error): Warning =>
  createWarning('table-retrying', `${error.message} Kerf keeps trying.`, { source: table.url });

class Follower {
  readonly #table: Table;
  readonly #filter: TableFilter;
  readonly #signal: AbortSignal;
  readonly #onWarning: (warning: Warning) => void;
  /** No row before this time is looked for any more. */
  #horizon: Micros = NO_TIME;
  /** Rows above this key were left out on purpose. */
  #floor = '';
  /** The times of the rows since the horizon that have been given, by their keys. */
  readonly #seen = new Map<string, Micros>();
  /** At the last poll: the table's rows, those of them before the horizon, and the filter's in each second since. */
  #total = 0;
  #earlier = 0;
  #bySecond = new Map<number, number>();

  constructor(table: Table, filter: TableFilter, onWarning: (warning: Warning) => void, signal: AbortSignal) {
    this.#table = table;
    this.#filter = filter;
    this.#onWarning = onWarning;
    this.#signal = signal;
  }

  async *start(tail: number | undefined): AsyncGenerator<TableRow[]> {
    const [table, filter, signal] = [this.#table, this.#filter, this.#signal];
    const { entries, span } = await table.measure(signal);
    this.#total = entries;
    this.#advance(await this.#nextHorizon(span));
    // Even for an empty tail, the last row shows where the news begins.
    const pages = tail === undefined ? scanRows(table, filter, {}, signal) : lastRows(table, filter, tail || 1, signal);
    let count = 0;
    let firstKey: string | undefined;
    for await (const page of pages) {
      firstKey ??= page[0]!.key;
      count += page.length;
      const rows = this.#unseen(page);
      if (tail !== 0) yield rows;
    }
    if (tail !== undefined && count >= tail) this.#floor = firstKey ?? '';
  }

  async *poll(): AsyncGenerator<TableRow[]> {
    const [table, signal] = [this.#table, this.#signal];
    const total = await table.count(table.filter('', null), signal);
    // Where old rows expire as new ones come, the total can stay the same.
    const isSame = total === this.#total && (await this.#countEarlier(this.#horizon)) === this.#earlier;
    if (isSame) return;
    // Counted before the rows are read, so that one which arrives in between is warned of rather than lost.
    const next = await this.#nextHorizon((await table.measure(signal)).span);
    const recent = narrowed(this.#filter, table.between(this.#horizon, null));
    const bySecond = new Map<number, number>();
    const add = ([second]: unknown[], count: number): unknown =>
      bySecond.set(Number(second), (bySecond.get(Number(second)) ?? 0) + count);
    await table.countGroups(recent, { keys: [`intDiv(${table.layout.micros}, ${SECOND})`] }, add, signal);
    let changed = Infinity;
    for (const [second, count] of bySecond)
      if (count !== this.#bySecond.get(second)) changed = Math.min(changed, second);
    if (changed < Infinity) {
      const from = keyOfTime(Math.max(NO_TIME, changed * SECOND - (changed > 0 ? 0 : SECOND)));
      for await (const page of scanRows(table, recent, { from }, signal)) yield this.#unseen(page);
    }
    await this.#warnOfLate();
    this.#advance(next);
    [this.#total, this.#bySecond] = [total, bySecond];
  }

  #unseen(rows: TableRow[]): TableRow[] {
    const unseen = rows.filter(({ key }) => key >= this.#floor && !this.#seen.has(key));
    for (const { key, time } of unseen) if ((time ?? NO_TIME) >= this.#horizon) this.#seen.set(key, time ?? NO_TIME);
    return unseen;
  }

  async #countEarlier(horizon: Micros): Promise<number> {
    const table = this.#table;
    return table.count(narrowed(table.filter('', this.#filter.range), table.between(null, horizon)), this.#signal);
  }

  async #warnOfLate(): Promise<void> {
    const entries = (await this.#countEarlier(this.#horizon)) - this.#earlier;
    if (entries <= 0) return;
    const { url } = this.#table;
    const message =
      `${counted(entries, 'row', 'rows')} arrived in ${url} with times before ${toIso(this.#horizon)}, ` +
      'too late to be followed. Read that range again to see them.';
    this.#onWarning(createWarning('rows-late', message, { source: url, entries }));
  }

  /** A row from a clock that runs ahead must not move the horizon past the present. */
  async #nextHorizon(span: TimeSpan | null): Promise<{ horizon: Micros; earlier: number }> {
    const latest = Math.min(span?.until ?? -Infinity, Date.now() * MILLISECOND);
    const horizon = Math.max(this.#horizon, latest - MAX_LATENESS);
    return { horizon, earlier: await this.#countEarlier(horizon) };
  }

  #advance({ horizon, earlier }: { horizon: Micros; earlier: number }): void {
    this.#earlier = earlier;
    this.#horizon = horizon;
    for (const [key, time] of this.#seen) if (time < horizon) this.#seen.delete(key);
  }
}

/** What the table holds, or its last `tail` rows, then `onCaughtUp`, and then what arrives. A lost server is retried. */
export async function* followRows(
  table: Table,
  filter: TableFilter,
  { tail, onCaughtUp, onWarning }: { tail?: number; onCaughtUp(): void; onWarning(warning: Warning): void },
  signal: AbortSignal,
): AsyncGenerator<TableRow[]> {
  const follower = new Follower(table, filter, onWarning, signal);
  yield* follower.start(tail);
  onCaughtUp();
  let failure: string | undefined;
  for (let startedAt = performance.now(); ;) {
    await pauseAfter(startedAt, signal);
    startedAt = performance.now();
    try {
      yield* follower.poll();
      failure = undefined;
    } catch (error) {
      if (!(error instanceof ServerError)) throw error;
      if (error.message !== failure) onWarning(retryWarning(table, error));
      failure = error.message;
    }
  }
}
