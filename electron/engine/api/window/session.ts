import type { AlertId, AlertSpec } from '../../../../shared/api/alert-model.ts';
import type { EngineEvent } from '../../../../shared/api/methods.ts';
import type { Cursor, CursorRange, LogId, LogRequest, ViewId, ViewSpec } from '../../../../shared/api/model.ts';
import { SupersededError } from '../../../../shared/cancellation.ts';
import { cancelledError, KerfError } from '../../../../shared/errors.ts';
import type { Source } from '../../core/source/source.ts';
import type { LogAlert } from '../../features/alerts/log-alert.ts';
import type { CallContext } from '../../io/async/call-context.ts';
import type { Emitter } from '../../io/async/emitter.ts';
import { Throttle } from '../../io/async/throttle.ts';
import type { Backend, BackendView, CopyRequest, OpenBackend } from '../../query/backend/backend.ts';
import type { Log } from '../../query/log/log.ts';
import type { View } from '../../query/view/view.ts';

const closedError = (kind: 'log' | 'view'): Error => new SupersededError(`That ${kind} has been closed.`);

function requireFiles<Files>({ files }: { files: Files | null }): Files {
  if (files) return files;
  throw new KerfError('usage', 'This works only on a log that is read from files. Save a slice, and open that.');
}

/** The logs, views and alerts of one window. It owns them, and sends the window an event when they change. */
export class Session {
  readonly send: (event: EngineEvent) => void;

  readonly #openBackend: OpenBackend;
  readonly #logs = new Map<LogId, { backend: Backend; stopEvents(): void }>();
  readonly #views = new Map<ViewId, { view: BackendView; log: LogId; stopEvents(): void }>();
  readonly #alerts = new Map<AlertId, LogAlert>();
  /** The generation of each log that was last sent to the window. */
  readonly #reportedGenerations = new WeakMap<Backend, number>();
  #lastId = 0;
  readonly #closing = new AbortController();

  constructor(openBackend: OpenBackend, send: (event: EngineEvent) => void) {
    this.#openBackend = openBackend;
    this.send = send;
  }

  /** Aborts when the window closes. */
  get closed(): AbortSignal {
    return this.#closing.signal;
  }

  /** The sources of all logs that are read from files. */
  get sources(): Source[] {
    return this.#backends.flatMap(({ files }) => files?.sources ?? []);
  }

  /** Changes whenever the positions in any log become invalid. */
  get generations(): string {
    return this.#backends.map(({ generation }) => generation).join();
  }

  get #backends(): Backend[] {
    return [...this.#logs.values()].map(({ backend }) => backend);
  }

  backend(id: LogId): Backend {
    const open = this.#logs.get(id);
    if (!open) throw closedError('log');
    return open.backend;
  }

  view(id: ViewId): BackendView {
    const open = this.#views.get(id);
    if (!open) throw closedError('view');
    return open.view;
  }

  /** For what only files can do. With any other backend it is a `usage` error. */
  fileLog(id: LogId): Log {
    return requireFiles(this.backend(id));
  }

  /** As `fileLog`, for a view. */
  fileView(id: ViewId): View {
    return requireFiles(this.view(id));
  }

  /** Runs work on a view's files, or else on a local copy of the entries. `run` is then undefined: the copy is that part. */
  async withFileView<Result>(
    id: ViewId,
    request: CopyRequest,
    context: CallContext,
    work: (view: View, run: CursorRange | undefined) => Promise<Result>,
  ): Promise<Result> {
    const view = this.view(id);
    if (!view.copy) return work(requireFiles(view), request.run);
    const copy = await view.copy(request, context);
    try {
      return await work(copy, undefined);
    } finally {
      copy.close();
      copy.log.close();
    }
  }

  /** Runs work on a log's files, or else on a local sample of the entries that pass. */
  async withSample<Result>(
    id: LogId,
    spec: ViewSpec,
    context: CallContext,
    work: (log: Log) => Promise<Result>,
  ): Promise<Result> {
    const backend = this.backend(id);
    if (!backend.sample) return work(requireFiles(backend));
    const sample = await backend.sample(spec, context);
    return work(sample).finally(() => sample.close());
  }

  async openLog(request: LogRequest, context: CallContext): Promise<Backend> {
    const backend = await this.#openBackend(++this.#lastId, request, context);
    if (this.closed.aborted || context.signal.aborted) {
      backend.close();
      throw cancelledError();
    }
    const stopEvents = this.#sendEvents(backend.changes, () => this.#describe(backend));
    this.#logs.set(backend.id, { backend, stopEvents });
    return backend;
  }

  async openView(log: LogId, spec: ViewSpec, near: Cursor, context: CallContext): Promise<BackendView> {
    const id = ++this.#lastId;
    const view = await this.backend(log).openView(id, spec, near, context);
    if (context.signal.aborted || !this.#logs.has(log)) {
      view.close();
      throw context.signal.aborted ? cancelledError() : closedError('log');
    }
    const stopEvents = this.#sendEvents(view.changes, () => ({ kind: 'view', state: view.state() }));
    this.#views.set(id, { view, log, stopEvents });
    return view;
  }

  closeView(id: ViewId): void {
    this.#views.get(id)?.stopEvents();
    this.#views.get(id)?.view.close();
    this.#views.delete(id);
  }

  async startAlert(spec: AlertSpec, signal: AbortSignal): Promise<LogAlert> {
    const { LogAlert, openChannels } = await import('../../features/alerts/log-alert.ts');
    const channels = await openChannels(this.fileLog(spec.log), spec);
    await this.fileLog(spec.log).whenDecompressed(signal, () => {});
    const alert = new LogAlert(++this.#lastId, this.fileLog(spec.log), spec, channels);
    // Not throttled: a rule fires at most once a second, and the window must get every firing.
    alert.changes.listen(() => this.send({ kind: 'alert', state: alert.state }));
    this.#alerts.set(alert.state.id, alert);
    return alert;
  }

  stopAlert(id: AlertId): void {
    this.#alerts.get(id)?.close();
    this.#alerts.delete(id);
  }

  closeLog(id: LogId): void {
    for (const [alert, { log }] of this.#alerts) if (log.id === id) this.stopAlert(alert);
    for (const [view, { log }] of this.#views) if (log === id) this.closeView(view);
    this.#logs.get(id)?.stopEvents();
    this.#logs.get(id)?.backend.close();
    this.#logs.delete(id);
  }

  async refresh(): Promise<void> {
    for (const { backend } of this.#logs.values()) await backend.refresh();
  }

  /** Sends new generations without throttling, so that the window never joins new rows to outdated ones. */
  async reportGenerations(): Promise<void> {
    for (const { backend } of this.#logs.values())
      if (backend.generation !== (this.#reportedGenerations.get(backend) ?? 0))
        this.send(await this.#describe(backend));
  }

  close(): void {
    this.#closing.abort();
    for (const id of this.#logs.keys()) this.closeLog(id);
  }

  async #describe(backend: Backend): Promise<EngineEvent> {
    const state = await backend.state();
    this.#reportedGenerations.set(backend, state.generation);
    return { kind: 'log', state };
  }

  /** Sends a throttled event after each change. Returns a function that stops that. */
  #sendEvents(changes: Emitter, describe: () => EngineEvent | Promise<EngineEvent>): () => void {
    let isStopped = false;
    const throttle = new Throttle(async () => {
      try {
        const event = await describe();
        if (!isStopped) this.send(event);
      } catch {
        // A file was truncated since the last refresh. Refreshing detects that, which leads to a new event.
        if (!isStopped) void this.refresh();
      }
    });
    const stopListening = changes.listen(throttle.request);
    return () => {
      isStopped = true;
      stopListening();
      throttle.cancel();
    };
  }
}
