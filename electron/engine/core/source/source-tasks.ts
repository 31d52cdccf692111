import type { ByteRange } from '../../io/bytes/byte-source.ts';
import { ContentChangedError } from '../../io/bytes/content-check.ts';
import type { SourceSpec } from '../blocks/source-spec.ts';
import type { Pool, Priority } from '../pool/pool.ts';
import type { ResultOf, Work } from '../pool/task.ts';
import type { Filter } from '../scan/filter.ts';
import { readOffsetList } from './offset-lists.ts';
import type { RemoteScan } from './remote-scan.ts';
import type { Source } from './source.ts';

/** The first tasks of a pass stay short, so that their results come at once. */
const MIN_ALIGNED_BLOCKS = 8;

/** Runs one source's tasks on the pool, and keeps the source open until each has ended. */
export class SourceTasks {
  readonly #source: Source;
  readonly #pool: Pool;
  /** The tasks that share a signal are one scan. */
  readonly #remoteScans = new WeakMap<AbortSignal, Promise<RemoteScan>>();
  #hasContentFailure = false;

  constructor(source: Source, pool: Pool) {
    this.#source = source;
    this.#pool = pool;
  }

  /** How many tasks to keep submitted. */
  get capacity(): number {
    return this.#pool.capacity;
  }

  /** The maximum length in blocks of a task with a small result, when so many blocks are left to do. */
  maxTaskBlocks(blocksLeft: number): number {
    return this.#pool.maxTaskBlocks(blocksLeft);
  }

  /**
   * The length of a task with a small result that runs forward from `first`: `blocks`, or more so that the next task
   * starts just behind a checkpoint, and no two threads decode the same span.
   */
  alignedLength(first: number, blocks: number): number {
    const source = this.#source;
    const { byteSource } = source.spec.extent;
    if (!byteSource.nextCheckpoint || blocks < MIN_ALIGNED_BLOCKS) return blocks;
    return source.blockOf(byteSource.nextCheckpoint(source.startOfBlock(first + blocks - 1))) + 1 - first;
  }

  /** Says that the tasks with this signal lie within the range. */
  expectScan(signal: AbortSignal, range: ByteRange): void {
    void this.#remoteScan(signal, range);
  }

  /** Runs the work on the entries that start in `[from, until)`. */
  run<Asked extends Work>(
    work: Asked,
    from: number,
    until: number,
    signal: AbortSignal,
    priority?: Priority,
    spec = this.#source.spec,
  ): Promise<ResultOf<Asked>> {
    const { file } = this.#source;
    const end = Math.min(until, spec.extent.size);
    const { filter } = work as { filter?: Filter | null };
    const remote = this.#remoteScan(signal);
    const submit = (own: SourceSpec): Promise<ResultOf<Asked>> =>
      this.#pool.run<Asked>({ ...work, spec: own, from, until: end }, signal, priority);
    const runOn = (own: SourceSpec): Promise<ResultOf<Asked>> =>
      file
        .holding(() => remote?.then((scan) => scan.run(own, { from, until: end }, filter, submit)) ?? submit(own))
        .catch((error: unknown) => {
          this.#hasContentFailure ||= error instanceof ContentChangedError;
          throw error;
        });
    const list = filter?.among;
    return list === undefined
      ? runOn(spec)
      : readOffsetList(list, this.#source, from, end, signal).then((among) => runOn({ ...spec, among }));
  }

  /** Whether a task has failed on changed content since this was last called. */
  takeContentFailure(): boolean {
    const hasFailed = this.#hasContentFailure;
    this.#hasContentFailure = false;
    return hasFailed;
  }

  #remoteScan(signal: AbortSignal, range = { from: 0, until: Infinity }): Promise<RemoteScan> | undefined {
    const { remote } = this.#source.spec.extent.byteSource;
    if (remote && !this.#remoteScans.has(signal)) {
      const scan = import('./remote-scan.ts').then(({ RemoteScan }) => new RemoteScan(remote, range, signal));
      this.#remoteScans.set(signal, scan);
    }
    return remote && this.#remoteScans.get(signal);
  }
}
