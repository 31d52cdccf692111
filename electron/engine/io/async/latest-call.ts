import { SupersededError } from '../../../../shared/cancellation.ts';
import { isCancelled } from '../../../../shared/errors.ts';

/** Lets one call at a time work on counts that are kept between calls: a newer one cancels the one before. */
export class LatestCall {
  #current: AbortController | null = null;

  /** For an owner that closes. */
  cancel(): void {
    this.#current?.abort();
    this.#current = null;
  }

  /** The signal given to `work` also aborts when it ends, which stops whatever it still has queued. */
  async run<Result>(signal: AbortSignal, work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    this.#current?.abort();
    const own = (this.#current = new AbortController());
    const stop = (): void => own.abort();
    signal.addEventListener('abort', stop);
    if (signal.aborted) stop();
    try {
      return await work(own.signal);
    } catch (error) {
      throw isCancelled(error) && this.#current !== own ? new SupersededError() : error;
    } finally {
      signal.removeEventListener('abort', stop);
      stop();
    }
  }
}
