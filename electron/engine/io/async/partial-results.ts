import type { CallContext } from './call-context.ts';

/** An answer that comes sooner needs no partial one before it. */
const FIRST_MILLISECONDS = 40;
const INTERVAL_MILLISECONDS = 200;

/** Returns a function to call whenever the result has changed. It sends the partial result at a limited rate. */
export function partialResults(
  { onProgress }: CallContext,
  describe: () => { done: number; soFar: unknown },
): () => void {
  let nextAt = performance.now() + FIRST_MILLISECONDS;
  return () => {
    const start = performance.now();
    if (start < nextAt) return;
    onProgress(describe());
    // Describing must never take more than a small share of the thread.
    nextAt = performance.now() + Math.max(INTERVAL_MILLISECONDS, 8 * (performance.now() - start));
  };
}
