import { MessageChannel, Worker, type MessagePort } from 'node:worker_threads';
import { KerfError, cancelledError, fromErrorData } from '../../../../../shared/errors.ts';
import { builtFile } from '../../../io/system/installation.ts';
import { BUSY, POSTED, STOPPED, type BatchMessage, type FromWorker, type Requests, type ToWorker } from './protocol.ts';
import type { RowBatch } from '../table/row-batch.ts';

/** Gives the rows of the table's columns with these indexes. It is called for each scan of a statement. */
export type RowSource = (indexes: number[], signal: AbortSignal) => AsyncIterable<RowBatch>;

/** So many batches may wait for DuckDB before the scan does. */
const MAX_WAITING_BATCHES = 4;
/** An interrupt stops only the statement that is running, and a request has several. */
const INTERRUPT_INTERVAL_MILLISECONDS = 50;
const EXIT_TIMEOUT_MILLISECONDS = 5000;

interface Running {
  rows: RowSource | undefined;
  /** Aborts when the request ends or is stopped. */
  scans: AbortController;
  /** For each scan, what to call when DuckDB has taken a batch. */
  onTaken: Map<number, () => void>;
  stop(reason: unknown): void;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

/** A thread is never ended, since that would unload DuckDB's library under its own threads. */
const idleThreads: DatabaseThread[] = [];

/** The engine's end of a thread that runs DuckDB. It takes one request at a time. */
export class DatabaseThread {
  readonly #worker: Worker;
  readonly #batchPort: MessagePort;
  readonly #flags = new Int32Array(new SharedArrayBuffer(12));
  #running: Running | null = null;
  #failure: KerfError | null = null;

  static take(): DatabaseThread {
    return idleThreads.pop() ?? new DatabaseThread();
  }

  private constructor() {
    const { port1, port2 } = new MessageChannel();
    this.#batchPort = port1;
    this.#worker = new Worker(builtFile('node/sql-worker.cjs'), {
      // A program that uses the library may run with flags that a worker cannot start with.
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 8 },
      stdout: true,
      stderr: true,
      workerData: { flags: this.#flags, batchPort: port2 },
      transferList: [port2],
    });
    let cause = 'it exited';
    this.#worker.on('message', (message: FromWorker) => this.#receive(message));
    this.#worker.on('error', (error) => (cause = error.message));
    this.#worker.on('exit', () => {
      this.#failure = new KerfError('failure', `The thread that runs SQL stopped (${cause}). Try again.`);
      this.#running?.reject(this.#failure);
    });
    this.#worker.unref();
  }

  release(): void {
    if (!this.#failure) idleThreads.push(this);
  }

  /** Settles only when DuckDB has stopped, also after an abort, whose reason it then rejects with if that is a `KerfError`. */
  async request<Name extends keyof Requests>(
    name: Name,
    values: Parameters<Requests[Name]>,
    { signal, rows }: { signal?: AbortSignal; rows?: RowSource } = {},
  ): Promise<Awaited<ReturnType<Requests[Name]>>> {
    if (this.#failure) throw this.#failure;
    if (signal?.aborted) throw cancelledError();
    const scans = new AbortController();
    let stopped: { reason: unknown; timer: NodeJS.Timeout } | undefined;
    const stop = (reason: unknown): void => {
      if (scans.signal.aborted) return;
      scans.abort();
      Atomics.store(this.#flags, STOPPED, 1);
      this.#wake();
      stopped = {
        reason,
        timer: setInterval(() => this.#post({ kind: 'interrupt' }), INTERRUPT_INTERVAL_MILLISECONDS),
      };
    };
    const onAbort = (): void => stop(signal!.reason instanceof KerfError ? signal!.reason : cancelledError());
    signal?.addEventListener('abort', onAbort);
    Atomics.store(this.#flags, STOPPED, 0);
    Atomics.store(this.#flags, BUSY, 1);
    this.#worker.ref();
    try {
      const value = await new Promise((resolve, reject) => {
        this.#running = { rows, scans, onTaken: new Map(), stop, resolve, reject };
        this.#post({ kind: 'request', name, values });
      });
      if (stopped) throw stopped.reason;
      return value as Awaited<ReturnType<Requests[Name]>>;
    } catch (error) {
      throw stopped ? stopped.reason : error;
    } finally {
      clearInterval(stopped?.timer);
      signal?.removeEventListener('abort', onAbort);
      scans.abort();
      this.#running = null;
      this.#worker.unref();
    }
  }

  /** For an exit. The binding aborts the process if its thread is ended in a scan, and waits for any other statement. */
  stopAndWait(): void {
    const deadline = Date.now() + EXIT_TIMEOUT_MILLISECONDS;
    Atomics.store(this.#flags, STOPPED, 1);
    this.#wake();
    while (!this.#failure && Atomics.load(this.#flags, BUSY) === 1 && Date.now() < deadline) {
      this.#post({ kind: 'interrupt' });
      Atomics.wait(this.#flags, BUSY, 1, INTERRUPT_INTERVAL_MILLISECONDS);
    }
  }

  #post(message: ToWorker): void {
    this.#worker.postMessage(message);
  }

  #wake(): void {
    Atomics.add(this.#flags, POSTED, 1);
    Atomics.notify(this.#flags, POSTED);
  }

  #receive(message: FromWorker): void {
    const running = this.#running;
    if (!running) return;
    if (message.kind === 'reply') running.resolve(message.value);
    else if (message.kind === 'error') running.reject(fromErrorData(message.error));
    else if (message.kind === 'taken') running.onTaken.get(message.scan)?.();
    else this.#feed(running, message.scan, message.indexes).catch(running.stop);
  }

  async #feed({ rows, scans: { signal }, onTaken }: Running, scan: number, indexes: number[]): Promise<void> {
    let waiting = 0;
    let resume = (): void => {};
    onTaken.set(scan, () => {
      waiting--;
      resume();
    });
    const onAbort = (): void => resume();
    signal.addEventListener('abort', onAbort);
    for await (const batch of rows!(indexes, signal)) {
      if (signal.aborted) return;
      this.#postBatch({ scan, batch });
      if (++waiting >= MAX_WAITING_BATCHES) await new Promise<void>((resolve) => (resume = resolve));
    }
    this.#postBatch({ scan, batch: null });
    signal.removeEventListener('abort', onAbort);
  }

  #postBatch(message: BatchMessage): void {
    const { batch } = message;
    const arrays = batch ? [batch.rowEnds, batch.columns, batch.kinds, batch.numbers, batch.text] : [];
    this.#batchPort.postMessage(
      message,
      arrays.map(({ buffer }) => buffer as ArrayBuffer),
    );
    this.#wake();
  }
}
