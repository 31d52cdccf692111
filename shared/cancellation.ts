import { KerfError, cancelledError, isCancelled } from './errors.ts';

/** The part of `AbortSignal` that code without Node or DOM types relies on. */
export interface Signal {
  readonly aborted: boolean;
  addEventListener(type: 'abort', listener: () => void): void;
  removeEventListener(type: 'abort', listener: () => void): void;
}

/** Cancellation is always an error, so that it can never be taken for the end of the data. */
export function throwIfCancelled(signal: Signal | undefined): void {
  if (signal?.aborted) throw cancelledError();
}

/** A cancellation that another request of the same caller brought about, by closing or replacing what this one used. */
export class SupersededError extends KerfError {
  constructor(message = 'Cancelled.') {
    super('cancelled', message);
  }
}

/**
 * What to report for an error of work that `signal` can stop. Work is also cancelled from within, as when a rotated file
 * is closed under its reader. Nobody asked for that and the work is incomplete, so it is a failure.
 */
export function failureUnlessRequested(error: unknown, signal: Pick<Signal, 'aborted'>): unknown {
  if (!isCancelled(error) || signal.aborted) return error;
  return new KerfError('failure', 'A source was closed or replaced before the work on it had finished. Try again.');
}
