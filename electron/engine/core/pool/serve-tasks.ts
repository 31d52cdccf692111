import { constants, getPriority, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { toErrorData, type ErrorData } from '../../../../shared/errors.ts';
import type { SharedByteSource } from '../../io/bytes/byte-source.ts';
import { ContentChangedError } from '../../io/bytes/content-check.ts';
import { openShared } from './open-shared.ts';
import type { CancelFlag } from './for-each-block.ts';
import { runFromTable, withByteSource, type TaskTable, type TaskWith } from './task.ts';

export interface TaskRequest {
  id: number;
  task: TaskWith<SharedByteSource>;
  cancelled: CancelFlag;
}

export type TaskReply =
  'ready' | { id: number; result: unknown } | { id: number; error: ErrorData; hasContentChanged: boolean };

/** Long reads must not take the processor from the window. Only on Linux is a priority per thread, not per process. */
function lowerPriority(): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  } catch {
    // A sandbox may forbid it; the worker is of use all the same.
  }
}

/** The buffers of a result that can be moved instead of copied. A small `Buffer` shares its own with others. */
function buffersOf(result: unknown): ArrayBuffer[] {
  const parts: unknown[] = ArrayBuffer.isView(result) ? [result] : Object.values(result ?? {});
  const arrays = parts.filter((part) => ArrayBuffer.isView(part)).filter((part) => !Buffer.isBuffer(part));
  return [...new Set(arrays.map(({ buffer }) => buffer as ArrayBuffer))];
}

/** Runs on a worker: answers the pool's requests until the process ends. */
export function serveTasks(tasks: TaskTable): void {
  const port = parentPort!;
  async function answer({ id, task, cancelled }: TaskRequest): Promise<void> {
    try {
      const byteSource = await openShared(task.spec.extent.byteSource);
      const result = await runFromTable(tasks, withByteSource(task, byteSource), cancelled);
      port.postMessage({ id, result } satisfies TaskReply, buffersOf(result));
    } catch (error) {
      const hasContentChanged = error instanceof ContentChangedError;
      port.postMessage({ id, error: toErrorData(error), hasContentChanged } satisfies TaskReply);
    }
  }
  if ((workerData as { lowersPriority: boolean }).lowersPriority) lowerPriority();
  port.on('message', (request: TaskRequest) => void answer(request));
  port.postMessage('ready' satisfies TaskReply);
}
