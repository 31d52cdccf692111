import { setMaxListeners } from 'node:events';
import type { Direction } from '../../../../shared/api/model.ts';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import type { SourceSpec } from '../blocks/source-spec.ts';
import { MAX_BLOCKS_PER_TASK } from '../pool/pool.ts';
import type { ResultOf, Work } from '../pool/task.ts';
import type { Source } from './source.ts';

export interface ScanOptions {
  signal: AbortSignal;
  /** The scan covers the entries that start in `[from, until)`; by default all. */
  from?: number;
  until?: number;
  direction?: Direction;
  /** Blocks known to hold nothing of interest. */
  skips?: (block: number) => boolean;
  /** Called with the number of bytes that each task has covered. */
  onBytes?: (bytes: number) => void;
  /** The snapshot to read; by default the current one. */
  spec?: SourceSpec;
  /** How many tasks may run ahead of the reader; by default enough to keep every thread busy. */
  ahead?: number;
  /** Whether results stay short however dense the matches become, so that tasks may grow long. */
  hasShortResults?: boolean;
}

/** Tasks get shorter when their results are longer than this, which bounds the memory that waits to be read. */
const MAX_RESULT_LENGTH = 64 * 1024;

/**
 * Runs work over a source on all threads, and yields the results in order. It starts small and widens, so a reader
 * that wants only the first entry pays for one block.
 */
export async function* runInOrder<Asked extends Work>(
  source: Source,
  work: Asked,
  options: ScanOptions,
): AsyncGenerator<ResultOf<Asked>> {
  const { signal, spec = source.spec, skips, ahead = source.tasks.capacity } = options;
  const from = Math.max(options.from ?? 0, spec.extent.start);
  const until = Math.min(options.until ?? Infinity, spec.extent.size);
  if (from >= until) return;
  const [firstBlock, lastBlock] = [source.blockOf(from), source.blockOf(until - 1)];
  const step = options.direction === 'backward' ? -1 : 1;
  const isInside = (block: number): boolean => block >= firstBlock && block <= lastBlock;
  const rangeOf = (a: number, b: number): [number, number] => [
    Math.max(from, source.startOfBlock(Math.min(a, b))),
    Math.min(until, source.startOfBlock(Math.max(a, b) + 1)),
  ];

  const controller = new AbortController();
  const stop = (): void => controller.abort();
  if (spec.extent.byteSource.remote) {
    let [first, last] = [firstBlock, lastBlock];
    while (first < last && skips?.(first)) first++;
    while (first < last && skips?.(last)) last--;
    const [start, end] = rangeOf(first, last);
    source.tasks.expectScan(controller.signal, { from: start, until: end });
  }
  const running: { bytes: number; result: Promise<ResultOf<Asked>> | null }[] = [];
  let block = step === 1 ? firstBlock : lastBlock;
  let taskLength = 1;
  let width = 1;

  function submit(): void {
    const first = block;
    const isSkipped = skips?.(first) === true;
    const length = options.hasShortResults && step === 1 ? source.tasks.alignedLength(first, taskLength) : taskLength;
    if (skips === undefined) block += step * length;
    else {
      do block += step;
      while (isInside(block) && skips(block) === isSkipped && (isSkipped || Math.abs(block - first) < length));
    }
    const [start, end] = rangeOf(first, block - step);
    const result = isSkipped ? null : source.tasks.run(work, start, end, controller.signal, 'urgent', spec);
    // Its failure is thrown when its result is awaited; until then it must not count as unhandled.
    result?.catch(() => {});
    running.push({ bytes: end - start, result });
  }

  // A merge has one scan for each source, all on one signal.
  setMaxListeners(0, signal);
  signal.addEventListener('abort', stop);
  try {
    for (;;) {
      throwIfCancelled(signal);
      while (running.length < width && isInside(block)) submit();
      const next = running.shift();
      if (!next) return;
      const result = await next.result;
      options.onBytes?.(next.bytes);
      if (!result) continue;
      const { length = 1 } = result as { length?: number };
      const left = step === 1 ? lastBlock - block : block - firstBlock;
      const maxBlocks = options.hasShortResults ? source.tasks.maxTaskBlocks(left) : MAX_BLOCKS_PER_TASK;
      taskLength = length > MAX_RESULT_LENGTH ? Math.ceil(taskLength / 2) : Math.min(2 * taskLength, maxBlocks);
      width = Math.min(2 * width, ahead);
      if (length > 0) yield result;
    }
  } finally {
    signal.removeEventListener('abort', stop);
    stop();
  }
}
