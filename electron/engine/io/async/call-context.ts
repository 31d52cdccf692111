import type { Progress } from '../../../../shared/api/model.ts';

/** Passed to every call that may take long. */
export interface CallContext {
  signal: AbortSignal;
  onProgress(progress: Progress): void;
}
