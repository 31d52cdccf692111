import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { AlertId, AlertSpec } from '../../../../shared/api/alert-model.ts';
import type { EngineEvent } from '../../../../shared/api/methods.ts';
import type { Cursor, LogId, LogRequest, ParseOverrides, ViewId } from '../../../../shared/api/model.ts';
import { SupersededError } from '../../../../shared/cancellation.ts';
import { cancelledError, KerfError } from '../../../../shared/errors.ts';
import type { LogAlert } from '../../features/alerts/log-alert.ts';
import type { Emitter } from '../../io/async/emitter.ts';
import { SourceSet } from '../../sources/source-set/source-set.ts';
import type { Pool } from '../../core/pool/pool.ts';
import type { Filter } from '../../core/scan/filter.ts';
import type { Source, SourceOptions } from '../../core/source/source.ts';
import { rememberedOverrides } from '../../features/workspace/stored-overrides.ts';
import { Log } from '../../query/log/log.ts';
import { View } from '../../query/view/view.ts';
import { Throttle } from '../../io/async/throttle.ts';

const STREAM_TIMEOUT_MILLISECONDS = 200;

/** The index waits while the file named by `KERF_HOLD_INDEX` exists, which lets a test see the window without one. */
function whenMayIndex(start: () => void): void {
  const hold = process.env.KERF_HOLD_INDEX;
  if (hold && existsSync(hold)) setTimeout(whenMayIndex, 50, start).unref();
  else start();
}

function found<Item>(items: Map<number, { item: Item }>, id: number, kind: string): Item {
  const entry = items.get(id);
  if (!entry) throw new SupersededError(`That ${kind} has been closed.`);
  return entry.item;
}

/** The logs and views of one window. It owns them, and tells the window when they change. */
export class Session {
  readonly pool: Pool;
  readonly #send: (event: EngineEvent) => void;
  readonly #options: SourceOptions;
  readonly #logs = new Map<LogId, { item: Log; silence(): void }>();
  readonly #views = new Map<ViewId, { item: View; silence(): void }>();
  readonly #alerts = new Map<AlertId, LogAlert>();
  /** The generation of each log that the window has been told of. */
  readonly #reportedGenerations = new WeakMap<Log, number>();
  #lastId = 0;
  readonly #closing = new AbortController();

  constructor(pool: Pool, send: (event: EngineEvent) => void, options: SourceOptions) {
    this.pool = pool;
    this.#send = send;
    this.#options = options;
  }

  /** For what else must end with the window. */
  get closed(): AbortSignal {
    return this.#closing.signal;
  }

  get sources(): Source[] {
    return [...this.#logs.values()].flatMap(({ item }) => item.sources);
  }

  /** Changes whenever positions in any log become void. */
  get generations(): string {
    return [...this.#logs.values()].map(({ item }) => item.generation).join();
  }

  log(id: LogId): Log {
    return found(this.#logs, id, 'log');
  }

  view(id: ViewId): View {
    return found(this.#views, id, 'view');
  }

  async openLog(request: LogRequest, signal: AbortSignal): Promise<Log> {
    const names = [...request.paths.map((path) => basename(path)), ...(request.commands ?? [])];
    if (names.length === 0) throw new KerfError('usage', 'Name a file to open.');
    const { geometry, ...wishes } = this.#options;
    const remembered = rememberedOverrides();
    const overridesFor = ({ key }: { key: string }): ParseOverrides => remembered(key) ?? wishes;
    const setup = {
      pool: this.pool,
      geometry,
      overridesFor,
      watches: true,
      streamTimeout: STREAM_TIMEOUT_MILLISECONDS,
    };
    const sourceSet = await SourceSet.open(request, setup, signal);
    if (this.closed.aborted || signal.aborted) {
      sourceSet.close();
      throw cancelledError();
    }
    const [set, otherSet] = sourceSet.rotationSets.all;
    const name =
      names.length === 1 ? names[0]! : set && !otherSet ? set.name : `${names[0]} and ${names.length - 1} more`;
    const log = new Log(++this.#lastId, name, sourceSet, whenMayIndex);
    this.#logs.set(log.id, {
      item: log,
      silence: this.#report(log.changes, () => this.#describe(log)),
    });
    return log;
  }

  openView(log: LogId, filter: Filter, near: Cursor): View {
    const view = new View(++this.#lastId, this.log(log), filter, near);
    this.#views.set(view.id, {
      item: view,
      silence: this.#report(view.changes, () => ({ kind: 'view', state: view.state() })),
    });
    return view;
  }

  closeView(id: ViewId): void {
    this.#views.get(id)?.silence();
    this.#views.get(id)?.item.close();
    this.#views.delete(id);
  }

  async startAlert(spec: AlertSpec, signal: AbortSignal): Promise<LogAlert> {
    const { LogAlert } = await import('../../features/alerts/log-alert.ts');
    await this.log(spec.log).whenDecompressed(signal, () => {});
    const alert = new LogAlert(++this.#lastId, this.log(spec.log), spec);
    // Not throttled: a rule fires at most once a second, and the window must hear of each time.
    alert.changes.listen(() => this.#send({ kind: 'alert', state: alert.state }));
    this.#alerts.set(alert.state.id, alert);
    return alert;
  }

  stopAlert(id: AlertId): void {
    this.#alerts.get(id)?.close();
    this.#alerts.delete(id);
  }

  closeLog(id: LogId): void {
    for (const [alert, { log }] of this.#alerts) if (log.id === id) this.stopAlert(alert);
    for (const { item: view } of this.#views.values()) if (view.log.id === id) this.closeView(view.id);
    this.#logs.get(id)?.silence();
    this.#logs.get(id)?.item.close();
    this.#logs.delete(id);
  }

  /** Looks at the files again. */
  async refresh(): Promise<void> {
    for (const { item } of this.#logs.values()) await item.refresh();
  }

  /** Tells the window at once of positions that have become void, so that it takes no new text for the old. */
  async reportGenerations(): Promise<void> {
    for (const { item: log } of this.#logs.values())
      if (log.generation !== (this.#reportedGenerations.get(log) ?? 0)) this.#send(await this.#describe(log));
  }

  close(): void {
    this.#closing.abort();
    for (const id of this.#logs.keys()) this.closeLog(id);
  }

  async #describe(log: Log): Promise<EngineEvent> {
    const state = await log.state();
    this.#reportedGenerations.set(log, state.generation);
    return { kind: 'log', state };
  }

  /** Returns a function that ends the reports. */
  #report(changes: Emitter, describe: () => EngineEvent | Promise<EngineEvent>): () => void {
    let isSilenced = false;
    const throttle = new Throttle(async () => {
      try {
        const event = await describe();
        if (!isSilenced) this.#send(event);
      } catch {
        // A file was cut short since it was last looked at; taking note of that leads to a new report.
        if (!isSilenced) void this.refresh();
      }
    });
    const stopListening = changes.listen(throttle.request);
    return () => {
      isSilenced = true;
      stopListening();
      throttle.cancel();
    };
  }
}
