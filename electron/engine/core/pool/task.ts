// What the pool knows of its tasks. Each kind is declared beside the code that uses it, and listed in api/tasks.ts.
import type { Extent } from '../../io/bytes/extent.ts';
import type { SourceSpec } from '../blocks/source-spec.ts';
import type { CancelFlag, SourceRange } from './for-each-block.ts';

/**
 * What to do, as plain data that can be sent to a worker.
 *
 * The result is plain data too. If it is a typed array, or has typed arrays as properties, those are transferred to the
 * submitting thread, so the runner must not keep them. If it has a `length`, `runInOrder` drops it at 0 and shortens
 * tasks when it is long.
 */
export interface Work<Result = unknown> {
  /** Its key in the `TaskTable`. */
  kind: string;
  /** Never set: it only carries the result's type. */
  readonly result?: Result;
}

export type ResultOf<Asked extends Work> = Required<Asked>['result'];

export type Task<Asked extends Work = Work> = Asked & SourceRange;

/** A task whose byte source has another type. It crosses to a worker with a `SharedByteSource`. */
export type TaskWith<Bytes> = Omit<Task, 'spec'> & {
  spec: Omit<SourceSpec, 'extent'> & { extent: Omit<Extent, 'byteSource'> & { byteSource: Bytes } };
};

export function withByteSource<Bytes>(task: TaskWith<unknown>, byteSource: Bytes): TaskWith<Bytes> {
  return { ...task, spec: { ...task.spec, extent: { ...task.spec.extent, byteSource } } };
}

/** A runner's code is loaded only when a thread first needs it, so that start-up stays short. */
export type TaskTable = Record<string, () => Promise<(task: never, cancelled: CancelFlag | null) => unknown>>;

export async function runFromTable(tasks: TaskTable, task: Task, cancelled: CancelFlag | null): Promise<unknown> {
  const run = await tasks[task.kind]!();
  return run(task as never, cancelled);
}
