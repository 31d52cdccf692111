// Most reads on the engine's thread are short, but the next entry, timestamp or directive can lie gigabytes away. Such a
// search caches its progress, so it can be interrupted for other calls to be answered, and then resumed.
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { throwIfCancelled, type Signal } from '../../../../shared/cancellation.ts';

const TIME_SLICE_BYTES = 2 * 1024 * 1024;

type Resume = () => unknown;

class Interruption extends Error {
  readonly resume: Resume;

  constructor(resume: Resume) {
    super('A long search was interrupted.');
    this.resume = resume;
  }
}

let bytesLeft = Infinity;

/** A search calls this before each read whose result it will cache. `resume` continues from that read. */
export function chargeTimeSlice(bytes: number, resume: Resume): void {
  if (bytesLeft <= 0) throw new Interruption(resume);
  bytesLeft -= bytes;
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
      await yieldToEventLoop();
      throwIfCancelled(signal);
    }
  }
}
