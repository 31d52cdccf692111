const INTERVAL_MILLISECONDS = 100;

/** Runs an action soon after it is requested, but at most ten times a second. */
export class Throttle {
  readonly #action: () => void;
  #timer: NodeJS.Timeout | undefined;
  #ranAt = -Infinity;

  constructor(action: () => void) {
    this.#action = action;
  }

  readonly request = (): void => {
    this.#timer ??= setTimeout(
      () => {
        this.#timer = undefined;
        this.#ranAt = performance.now();
        this.#action();
      },
      Math.max(0, this.#ranAt + INTERVAL_MILLISECONDS - performance.now()),
    );
  };

  cancel(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}
