import { cancelledError } from '../../../../shared/errors.ts';

/** Tells listeners, and whoever is waiting, that something has changed. */
export class Emitter {
  readonly #listeners = new Set<() => void>();

  /** Returns a function that stops the listening. */
  listen(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  emit(): void {
    for (const listener of this.#listeners) listener();
  }

  /** Asks `isReached` now and after each change. What it throws rejects the wait. */
  until(isReached: () => boolean, signal: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const look = (): void => {
        try {
          if (signal.aborted) throw cancelledError();
          if (!isReached()) return;
          resolve();
        } catch (error) {
          reject(error);
        }
        stopListening();
        signal.removeEventListener('abort', look);
      };
      const stopListening = this.listen(look);
      signal.addEventListener('abort', look);
      look();
    });
  }

  /** As `until`, for a wait that asks less once `patience` milliseconds have passed, which may be never. */
  async untilWithTimeout(
    isReached: (isLate: boolean) => boolean,
    patience: number,
    signal: AbortSignal,
  ): Promise<void> {
    let isLate = false;
    const becomeLate = (): void => {
      isLate = true;
      this.emit();
    };
    const timer = patience < Infinity ? setTimeout(becomeLate, patience) : undefined;
    try {
      await this.until(() => isReached(isLate), signal);
    } finally {
      clearTimeout(timer);
    }
  }
}
