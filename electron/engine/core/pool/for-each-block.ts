import { cancelledError } from '../../../../shared/errors.ts';
import type { SourceSpec } from '../blocks/source-spec.ts';
import { asLongRead } from '../../io/bytes/extent.ts';
import { withTimeout } from '../blocks/regex-timeout.ts';

/** The entries that start in `[from, until)` of a source. */
export interface SourceRange {
  spec: SourceSpec;
  from: number;
  until: number;
}

/** Set to 1 by the thread that submitted the task, and checked between blocks. */
export type CancelFlag = Int32Array;

/** May return an offset before which the later blocks need no work. */
type BlockWork = (index: number, from: number, until: number) => number | void;

/** Setting up a timeout costs more than a block, so one serves for all the blocks begun within this long. */
const BATCH_MILLISECONDS = 500;

export const blockCount = ({ from, until, spec }: SourceRange): number =>
  Math.ceil(until / spec.geometry.blockBytes) - Math.floor(from / spec.geometry.blockBytes);

/** `needsTimeout`: the work holds a user's regular expression. */
export function forEachBlock(
  task: SourceRange,
  cancelled: CancelFlag | null,
  needsTimeout: boolean,
  work: BlockWork,
): void {
  const { blockBytes } = task.spec.geometry;
  const first = Math.floor(task.from / blockBytes);
  const count = blockCount(task);
  let index = 0;
  const runBatch = (): void => {
    for (const deadline = Date.now() + BATCH_MILLISECONDS; index < count && Date.now() < deadline;) {
      if (cancelled && Atomics.load(cancelled, 0) === 1) throw cancelledError();
      const start = (first + index) * blockBytes;
      const next = work(index, Math.max(task.from, start), Math.min(task.until, start + blockBytes)) ?? 0;
      index = Math.max(index + 1, Math.floor(next / blockBytes) - first);
    }
  };
  const runAll = (): void => {
    while (index < count) {
      if (needsTimeout) withTimeout(runBatch);
      else runBatch();
    }
  };
  if (count > 1) asLongRead(task.spec.extent, runAll, task.from, task.until);
  else runAll();
}
