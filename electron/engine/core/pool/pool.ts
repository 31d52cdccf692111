import { Worker } from 'node:worker_threads';
import { KerfError, cancelledError, fromErrorData } from '../../../../shared/errors.ts';
import { ContentChangedError } from '../../io/bytes/content-check.ts';
import { builtFile } from '../../io/system/installation.ts';
import { Cooldown } from './cooldown.ts';
import type { TaskReply, TaskRequest } from './serve-tasks.ts';
import type { CancelFlag } from './for-each-block.ts';
import { runFromTable, withByteSource, type ResultOf, type Task, type TaskTable, type Work } from './task.ts';
import { CORES, affordableWorkers } from './thread-count.ts';

/** What the user is waiting to see runs before background work such as the index. */
export type Priority = 'urgent' | 'background';

interface Job {
  id: number;
  task: Task;
  /** Set once it has been sent to a worker: ends the sharing of its byte source. */
  release?: () => void;
  signal: AbortSignal;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

interface PoolWorker {
  worker: Worker;
  isReady: boolean;
  jobs: Map<number, Job>;
}

/** A task is long enough for its messages not to count, and short enough for a window not to wait behind it. */
export const MAX_BLOCKS_PER_TASK = 32;
const MAX_BLOCKS_PER_COMMAND_TASK = 128;
const BLOCKS_PER_FINAL_TASK = 12;

/** A worker's next tasks wait in its own queue, so that it never idles while a reply travels. */
const QUEUE_DEPTH = 3;
/** About as long as a jump takes to be drawn. */
const BACKGROUND_PAUSE_MILLISECONDS = 200;
/** Longer than the time between two requests for rows in a scroll. */
const CORE_RESERVATION_MILLISECONDS = 600;
/** Less work than this is done sooner than a worker starts. */
export const MIN_WORKER_BYTES = 24 * 1024 * 1024;

const cancelFlags = new WeakMap<AbortSignal, CancelFlag>();

function flagOf(signal: AbortSignal): CancelFlag {
  let flag = cancelFlags.get(signal);
  if (!flag) {
    const created = (flag = new Int32Array(new SharedArrayBuffer(4)));
    signal.addEventListener('abort', () => Atomics.store(created, 0, 1), { once: true });
    cancelFlags.set(signal, created);
  }
  return flag;
}

/** A fixed set of workers that run tasks. */
export class Pool {
  /** How many tasks to keep submitted for every thread to stay busy. */
  readonly capacity: number;
  readonly workerCount: number;
  /** True of a task that the addon's read-ahead threads are searching for, so that it needs no workers. */
  isReadAhead: (task: Task) => boolean = () => false;

  readonly #tasks: TaskTable;
  readonly #usesThisThread: boolean;
  readonly #maxBlocks: number;
  readonly #workers = new Set<PoolWorker>();
  readonly #waiting: Record<Priority, Job[]> = { urgent: [], background: [] };
  #lastId = 0;
  #expectedBytes = 0;
  #isOwnTaskScheduled = false;
  #isBroken = false;
  readonly #backgroundPause = new Cooldown(BACKGROUND_PAUSE_MILLISECONDS, () => this.#dispatch());
  readonly #coreReservation = new Cooldown(CORE_RESERVATION_MILLISECONDS, () => this.#dispatch());

  /** For a thread that must stay free to answer a window. */
  static ofWorkers(tasks: TaskTable): Pool {
    const count = affordableWorkers({ running: 2, working: 0 });
    return new Pool(tasks, count, count === 0);
  }

  /** For a command, whose own thread has nothing else to do: it works too, and starts workers only for large jobs. */
  static withThisThread(tasks: TaskTable): Pool {
    return new Pool(tasks, affordableWorkers({ running: 1, working: 1 }), true, MAX_BLOCKS_PER_COMMAND_TASK);
  }

  /** `tasks` must be the table that the workers' entry point serves. */
  constructor(tasks: TaskTable, workerCount: number, usesThisThread: boolean, maxBlocks = MAX_BLOCKS_PER_TASK) {
    this.#tasks = tasks;
    this.#maxBlocks = maxBlocks;
    this.workerCount = workerCount;
    this.#usesThisThread = usesThisThread;
    // Results are read in order, so this thread must have as much to do as a worker whose result it waits for.
    const ownTasks = 2 + (workerCount > 0 ? QUEUE_DEPTH : 0);
    this.capacity = workerCount * QUEUE_DEPTH + (usesThisThread ? ownTasks : 0);
  }

  /**
   * The maximum length of a task when so many blocks are left. The last tasks are short, so that all threads end
   * together.
   */
  maxTaskBlocks(blocksLeft: number): number {
    return Math.min(this.#maxBlocks, Math.max(BLOCKS_PER_FINAL_TASK, Math.floor(blocksLeft / (2 * this.capacity))));
  }

  /** Says that tasks over so many bytes are coming, so that workers can start meanwhile. */
  expect(bytes: number): void {
    this.#expectedBytes += bytes;
    if (this.#isBroken || (this.#usesThisThread && this.#expectedBytes < MIN_WORKER_BYTES)) return;
    try {
      while (this.#workers.size < this.workerCount) this.#startWorker();
    } catch {
      // At the system's limit on threads, the constructor throws.
      this.#isBroken = true;
    }
  }

  /** Resolves or rejects only when no thread is reading for the task any more, so its source may then be closed. */
  run<Asked extends Work>(
    task: Task<Asked>,
    signal: AbortSignal,
    priority: Priority = 'urgent',
  ): Promise<ResultOf<Asked>> {
    return new Promise((resolve, reject) => {
      this.#waiting[priority].push({ id: ++this.#lastId, task, signal, resolve, reject });
      this.#expectedBytes += task.until - task.from;
      if (!this.isReadAhead(task)) this.expect(0);
      this.#dispatch();
    });
  }

  /** Starts no background task for a moment, which leaves the disk and the processor to the user's request. */
  pauseBackground(): void {
    this.#backgroundPause.restart();
  }

  /** Where the workers would take every core, leaves one for a moment to the window, which has rows to draw. */
  reserveCore(): void {
    if (this.workerCount > 1 && this.workerCount >= CORES) this.#coreReservation.restart();
  }

  #takeJob(): Job | undefined {
    for (;;) {
      const job =
        this.#waiting.urgent.shift() ?? (this.#backgroundPause.isActive ? undefined : this.#waiting.background.shift());
      if (!job?.signal.aborted) return job;
      job.reject(cancelledError());
    }
  }

  #dispatch(): void {
    const ready = [...this.#workers].filter((poolWorker) => poolWorker.isReady);
    if (this.#coreReservation.isActive && ready.length > 1) ready.pop();
    for (let depth = 1; depth <= QUEUE_DEPTH; depth++) {
      for (const poolWorker of ready) {
        const job = poolWorker.jobs.size < depth ? this.#takeJob() : undefined;
        if (job) this.#send(job, poolWorker);
      }
    }
    const isWaiting =
      this.#waiting.urgent.length + (this.#backgroundPause.isActive ? 0 : this.#waiting.background.length) > 0;
    for (const { worker, jobs } of this.#workers) {
      if (isWaiting || jobs.size > 0) worker.ref();
      else worker.unref();
    }
    if (isWaiting && (this.#usesThisThread || this.#isBroken) && !this.#isOwnTaskScheduled) {
      this.#isOwnTaskScheduled = true;
      setImmediate(() => void this.#runOwnTask());
    }
  }

  #send(job: Job, { worker, jobs }: PoolWorker): void {
    try {
      const { data, release } = job.task.spec.extent.byteSource.share();
      const task = withByteSource(job.task, data);
      job.release = release;
      jobs.set(job.id, job);
      worker.postMessage({ id: job.id, task, cancelled: flagOf(job.signal) } satisfies TaskRequest);
    } catch (error) {
      jobs.delete(job.id);
      job.release?.();
      job.reject(error);
      setImmediate(() => this.#dispatch());
    }
  }

  async #runOwnTask(): Promise<void> {
    const job = this.#takeJob();
    if (job && !this.isReadAhead(job.task)) this.expect(0);
    try {
      job?.resolve(await runFromTable(this.#tasks, job.task, null));
    } catch (error) {
      job?.reject(error);
    }
    this.#isOwnTaskScheduled = false;
    this.#dispatch();
  }

  #startWorker(): void {
    const worker = new Worker(builtFile('node/pool-worker.cjs'), {
      // A program that uses the library may run with flags that a worker cannot start with, such as --input-type.
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 8 },
      // It prints nothing, and joining its streams to this thread's takes milliseconds.
      stdout: true,
      stderr: true,
      workerData: { lowersPriority: !this.#usesThisThread },
    });
    const poolWorker: PoolWorker = { worker, isReady: false, jobs: new Map() };
    let cause = 'it exited';
    worker.on('message', (reply: TaskReply) => this.#receive(poolWorker, reply));
    worker.on('error', (error) => (cause = error.message));
    worker.on('exit', () => this.#onExit(poolWorker, cause));
    worker.unref();
    this.#workers.add(poolWorker);
  }

  #receive(poolWorker: PoolWorker, reply: TaskReply): void {
    if (reply === 'ready') {
      poolWorker.isReady = true;
    } else {
      const job = poolWorker.jobs.get(reply.id)!;
      poolWorker.jobs.delete(reply.id);
      job.release?.();
      if ('result' in reply) job.resolve(reply.result);
      else if (reply.hasContentChanged) job.reject(new ContentChangedError(reply.error.message));
      else job.reject(fromErrorData(reply.error));
    }
    this.#dispatch();
  }

  /** A worker that dies is replaced. If one cannot even start, this thread does the work. */
  #onExit(poolWorker: PoolWorker, cause: string): void {
    this.#workers.delete(poolWorker);
    this.#isBroken ||= !poolWorker.isReady;
    for (const job of poolWorker.jobs.values()) {
      job.release?.();
      job.reject(new KerfError('failure', `A worker stopped (${cause}). Try again.`));
    }
    this.expect(0);
    this.#dispatch();
  }
}
