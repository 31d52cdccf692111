// Most reads on the engine's thread are short, but the next entry, timestamp or directive can lie gigabytes away. Such a
// search caches its progress, so it can be interrupted for other calls to be answered, and then resumed. A read of
// a remote source is interrupted in the same way, until its bytes are in the cache.
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { throwIfCancelled, type Signal } from '../../../../shared/cancellation.ts';
import { cancelledError } from '../../../../shared/errors.ts';

const TIME_SLICE_BYTES = 2 * 1024 * 1024;

type Resume = () => unknown;

class Interruption extends Error {
  readonly resume: Resume;
  readonly wait: () => Promise<unknown>;

  constructor(resume: Resume, wait: () => Promise<unknown> = yieldToEventLoop) {
    super('A long search was interrupted.');
    this.resume = resume;
    this.wait = wait;
  }
}

let bytesLeft = Infinity;

/** A search calls this before each read whose result it will cache. `resume` continues from that read. */
export function chargeTimeSlice(bytes: number, resume: Resume): void {
  if (bytesLeft <= 0) throw new Interruption(resume);
  bytesLeft -= bytes;
}

/** Whether the running code is the work of `timeSliced`. */
export const canInterrupt = (): boolean => bytesLeft < Infinity;

/** Ends this attempt at the work. The next begins when `wait` has resolved. */
export function interruptUntil(wait: () => Promise<void>): never {
  throw new Interruption(() => {}, wait);
}

function untilCancelled(wait: Promise<unknown>, signal: Signal | undefined): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const cancel = (): void => reject(cancelledError());
    signal?.addEventListener('abort', cancel);
    wait.then(resolve, reject).finally(() => signal?.removeEventListener('abort', cancel));
  });
}

function attempt<T>(work: () => T, bytes: number): T | Interruption {
  const outer = bytesLeft;
  bytesLeft = bytes;
  try {
    return work();
  } catch (error) {
    if (error instanceof Interruption) return error;
    throw error;
  } finally {
    bytesLeft = outer;
  }
}

/**
 * Runs synchronous work, and restarts it once a long search in it is finished. The work must therefore change
 * nothing before its last read, and catch no error around one.
 */
export async function timeSliced<T>(work: () => T, signal: Signal | undefined): Promise<T> {
  // The budget grows, so the work ends even if its searches' progress is evicted between attempts.
  for (let bytes = TIME_SLICE_BYTES; ; bytes *= 1.25) {
    const result = attempt(work, bytes);
    if (!(result instanceof Interruption)) return result;
    for (let rest: unknown = result; rest instanceof Interruption; rest = attempt(rest.resume, TIME_SLICE_BYTES)) {
      await untilCancelled(rest.wait(), signal);
      throwIfCancelled(signal);
    }
  }
}
