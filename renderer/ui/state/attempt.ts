/** One thing in progress at a time: starting the next cancels the one before. */
export class Attempt {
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
