/** Hands out the abort signal of one task at a time: starting the next cancels the previous one. */
export class CancellableTask {
  #controller: AbortController | null = null;

  start(): AbortSignal {
    this.cancel();
    this.#controller = new AbortController();
    return this.#controller.signal;
  }

  cancel(): void {
    this.#controller?.abort();
    this.#controller = null;
  }
}
