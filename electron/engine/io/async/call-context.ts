import type { Progress } from '../../../../shared/api/model.ts';

/** What a call that may take long is given. */
export interface CallContext {
  signal: AbortSignal;
  onProgress(progress: Progress): void;
}
