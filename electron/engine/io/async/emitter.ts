import { cancelledError } from '../../../../shared/errors.ts';

/** Notifies listeners and waiting calls that something has changed. */
export class Emitter {
  readonly #listeners = new Set<() => void>();

  /** Returns a function that removes the listener. */
  listen(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  emit(): void {
    for (const listener of this.#listeners) listener();
  }

  /** Calls `isReached` now and after each change. What it throws rejects the wait. */
  until(isReached: () => boolean, signal: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const check = (): void => {
        try {
          if (signal.aborted) throw cancelledError();
          if (!isReached()) return;
          resolve();
        } catch (error) {
          reject(error);
        }
        stopListening();
        signal.removeEventListener('abort', check);
      };
      const stopListening = this.listen(check);
      signal.addEventListener('abort', check);
      check();
    });
  }

  /** Like `until`, but `isReached` is also told whether `timeout` milliseconds have passed. The timeout may be infinite. */
  async untilWithTimeout(
    isReached: (hasTimedOut: boolean) => boolean,
    timeout: number,
    signal: AbortSignal,
  ): Promise<void> {
    let hasTimedOut = false;
    const onTimeout = (): void => {
      hasTimedOut = true;
      this.emit();
    };
    const timer = timeout < Infinity ? setTimeout(onTimeout, timeout) : undefined;
    try {
      await this.until(() => isReached(hasTimedOut), signal);
    } finally {
      clearTimeout(timer);
    }
  }
}
