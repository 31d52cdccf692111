type Job = () => Promise<void>;

/**
 * Runs one job at a time; of those that wait, only the newest runs. The running one is left to finish, so a stream
 * of requests still yields a stream of results.
 */
export class CoalescingQueue {
  readonly #onError: (error: unknown) => void;
  #waiting: Job | null = null;
  #running: Promise<void> | null = null;

  constructor(onError: (error: unknown) => void) {
    this.#onError = onError;
  }

  /** Resolves when nothing is left to run. */
  run(job: Job): Promise<void> {
    this.#waiting = job;
    this.#running ??= this.#drain();
    return this.#running;
  }

  async idle(): Promise<void> {
    await this.#running;
  }

  async #drain(): Promise<void> {
    for (let job = this.#waiting; job; job = this.#waiting) {
      this.#waiting = null;
      await job().catch(this.#onError);
    }
    this.#running = null;
  }
}
