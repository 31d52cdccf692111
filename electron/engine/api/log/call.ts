// The engine prints nothing and handles no signals. A host passes a `Call` to hear from an operation, and to cancel it.
import type { Warning } from '../../../../shared/warning.ts';
import type { Progress } from './types.ts';

export interface Call {
  signal: AbortSignal;
  onWarning(warning: Warning): void;
  onProgress(progress: Progress): void;
}

/** Starts a stage, and returns a function that takes the bytes done so far. */
export function startStage(call: Call, stage: Progress['stage'], totalBytes: number): (doneBytes: number) => void {
  const report = (doneBytes: number): void => call.onProgress({ stage, doneBytes, totalBytes });
  report(0);
  return report;
}

/** Like `startStage`, for work that reports the length of each byte range that it finishes. */
export function startSummedStage(call: Call, stage: Progress['stage'], totalBytes: number): (bytes: number) => void {
  const report = startStage(call, stage, totalBytes);
  let doneBytes = 0;
  return (bytes) => report((doneBytes += bytes));
}

/** Like `startStage`, for work that reports its progress from 0 to 1. */
export function startFractionStage(call: Call, stage: Progress['stage'], totalBytes: number): (done: number) => void {
  const report = startStage(call, stage, totalBytes);
  return (done) => report(Math.round(done * totalBytes));
}
