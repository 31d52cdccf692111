import { cancelledError } from '../../../../shared/errors.ts';

interface Waiter {
  weight: number;
  isUrgent: boolean;
  start(): void;
}

/** Limits the total weight of the work that runs at once. Work that is heavier than the limit runs alone. */
export class Semaphore {
  readonly #limit: number;
  readonly #waiting: Waiter[] = [];
  #used = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** The signal withdraws work that has not started. Urgent work starts before all that is not. */
  async run<T>(
    work: () => Promise<T>,
    { weight = 1, isUrgent = false, signal }: { weight?: number; isUrgent?: boolean; signal?: AbortSignal } = {},
  ): Promise<T> {
    await new Promise<void>((resolve, reject) => {
      if (signal?.aborted) throw cancelledError();
      const withdraw = (): void => {
        this.#waiting.splice(this.#waiting.indexOf(waiter), 1);
        reject(cancelledError());
        this.#startWaiting();
      };
      const start = (): void => {
        signal?.removeEventListener('abort', withdraw);
        resolve();
      };
      const waiter = { weight, isUrgent, start };
      signal?.addEventListener('abort', withdraw, { once: true });
      const position = isUrgent ? this.#waiting.findLastIndex((other) => other.isUrgent) + 1 : this.#waiting.length;
      this.#waiting.splice(position, 0, waiter);
      this.#startWaiting();
    });
    try {
      return await work();
    } finally {
      this.#used -= weight;
      this.#startWaiting();
    }
  }

  #startWaiting(): void {
    for (let next = this.#waiting[0]; next; next = this.#waiting[0]) {
      if (this.#used > 0 && this.#used + next.weight > this.#limit) return;
      this.#used += next.weight;
      this.#waiting.shift()!.start();
    }
  }
}
