import { mkdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { describeFileError, errorCode } from './file-errors.ts';
import { statsAt } from './file-identity.ts';

/** A lock is held for one read and one write, so one that has not changed for this long was left by a crash. */
const ABANDONED_MILLISECONDS = 4000;
const PAUSE_MILLISECONDS = 4;

function acquire(lock: string): void {
  const waitingSince = Date.now();
  mkdirSync(dirname(lock), { recursive: true, mode: 0o700 });
  for (;;) {
    try {
      return mkdirSync(lock);
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw error;
    }
    const takenAt = statsAt(lock)?.mtimeMs ?? Date.now();
    // A time in the future comes from a clock that has been set back since.
    const age = Date.now() - (takenAt > Date.now() + 1000 ? waitingSince : takenAt);
    if (age > ABANDONED_MILLISECONDS) rmSync(lock, { recursive: true, force: true });
    else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MILLISECONDS);
  }
}

/** Runs `work` while no other Kerf process does so for the same stored file. */
export function withLock<T>(path: string, work: () => T): T {
  const lock = `${path}.lock`;
  try {
    acquire(lock);
  } catch (error) {
    throw describeFileError(error, 'write', path);
  }
  try {
    return work();
  } finally {
    rmSync(lock, { recursive: true, force: true });
  }
}
