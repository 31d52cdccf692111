import { ContentChangedError } from '../../io/bytes/content-check.ts';
import type { SourceSpec } from '../blocks/source-spec.ts';
import type { Pool, Priority } from '../pool/pool.ts';
import type { ResultOf, Work } from '../pool/task.ts';
import type { Filter } from '../scan/filter.ts';
import { readOffsetList } from './offset-lists.ts';
import type { Source } from './source.ts';

/** Runs one source's tasks on the pool, and keeps the source open until each has ended. */
export class SourceTasks {
  readonly #source: Source;
  readonly #pool: Pool;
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
    const runOn = (own: SourceSpec): Promise<ResultOf<Asked>> =>
      file
        .holding(() => this.#pool.run<Asked>({ ...work, spec: own, from, until: end }, signal, priority))
        .catch((error: unknown) => {
          this.#hasContentFailure ||= error instanceof ContentChangedError;
          throw error;
        });
    const list = (work as { filter?: Filter | null }).filter?.among;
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
}
