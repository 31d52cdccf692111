import { failureUnlessRequested } from '../../../../shared/cancellation.ts';
import type { Warning } from '../../../../shared/warning.ts';
import type { Call } from '../log/call.ts';
import type { CallOptions, Progress } from '../log/types.ts';
import { abortError, toLibraryError } from './library-errors.ts';

/** One call of the library. It is stopped by the caller's signal, by closing the log, or by a callback that throws. */
export class LibraryCall implements Call {
  readonly #work = new AbortController();
  readonly #options: CallOptions;
  readonly #record: (warning: Warning) => void;

  readonly signal: AbortSignal = this.#work.signal;

  /** `record` adds a warning to the log's list. */
  constructor(options: CallOptions, record: (warning: Warning) => void) {
    this.#options = options;
    this.#record = record;
    if (options.signal?.aborted) this.#onAbort();
    else options.signal?.addEventListener('abort', this.#onAbort);
  }

  readonly onWarning = (warning: Warning): void =>
    this.#guarded(() => {
      this.#record(warning);
      this.#options.onWarning?.(warning);
    });

  readonly onProgress = (progress: Progress): void => this.#guarded(() => this.#options.onProgress?.(progress));

  /** The call then rejects with `reason`. */
  stop(reason: unknown): void {
    this.#work.abort(reason);
  }

  /** What to reject with when the work has thrown `error`. */
  errorFor(error: unknown): unknown {
    return this.signal.aborted ? this.signal.reason : toLibraryError(failureUnlessRequested(error, this.signal));
  }

  /** Stops what is still reading ahead, and lets go of the caller's signal. */
  end(): void {
    this.#options.signal?.removeEventListener('abort', this.#onAbort);
    this.#work.abort();
  }

  readonly #onAbort = (): void => this.stop(abortError('The call was cancelled.', this.#options.signal!.reason));

  /** Callbacks run inside the engine's event listeners, where an exception would be uncaught. */
  #guarded(callback: () => void): void {
    try {
      if (!this.signal.aborted) callback();
    } catch (error) {
      this.stop(error);
    }
  }
}
