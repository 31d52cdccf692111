// Most reads on the engine's thread are short, but the next entry, timestamp or directive can lie gigabytes away. Such a
// search keeps what it has found, so it can be broken off for other calls to be answered, and then taken up again.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { throwIfCancelled, type Signal } from '../../../../shared/cancellation.ts';

const TURN_BYTES = 2 * 1024 * 1024;

type Resume = () => unknown;

class TurnOver extends Error {
  readonly resume: Resume;

  constructor(resume: Resume) {
    super('A long search was broken off.');
    this.resume = resume;
  }
}

let bytesLeft = Infinity;

/** A search calls this before each far read whose result it will keep. `resume` goes on from that read. */
export function beforeFarRead(bytes: number, resume: Resume): void {
  if (bytesLeft <= 0) throw new TurnOver(resume);
  bytesLeft -= bytes;
}

function attempt<T>(work: () => T, bytes: number): T | TurnOver {
  const outer = bytesLeft;
  bytesLeft = bytes;
  try {
    return work();
  } catch (error) {
    if (error instanceof TurnOver) return error;
    throw error;
  } finally {
    bytesLeft = outer;
  }
}

/**
 * Runs synchronous work, and begins it again once a long search in it is finished. The work must therefore change
 * nothing before its last read, and catch no error around one.
 */
export async function timeSliced<T>(work: () => T, signal: Signal | undefined): Promise<T> {
  // The allowance grows, so the work ends even if what its searches found is forgotten between attempts.
  for (let bytes = TURN_BYTES; ; bytes *= 1.25) {
    const result = attempt(work, bytes);
    if (!(result instanceof TurnOver)) return result;
    for (let rest: unknown = result; rest instanceof TurnOver; rest = attempt(rest.resume, TURN_BYTES)) {
      await nextTurn();
      throwIfCancelled(signal);
    }
  }
}
