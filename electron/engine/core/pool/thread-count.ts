import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';

export const CORES = availableParallelism();

/** Each thread holds a heap and a mapped window; beyond this many, memory grows and the disk is the limit anyway. */
const MAX_THREADS = 5;
/** A thread reserves most of this. V8 ends the whole process when a reservation is refused, as under `ulimit -v`. */
const ADDRESS_SPACE_PER_THREAD = 1.25 * 2 ** 30;

function addressLimit(): number {
  try {
    return Number(/^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** How many workers to start in a process that has `running` threads of JavaScript, `working` of which take tasks. */
export function affordableWorkers({ running, working }: { running: number; working: number }): number {
  const useful = Math.min(CORES, MAX_THREADS) - working;
  return Math.max(0, Math.min(useful, Math.floor(addressLimit() / ADDRESS_SPACE_PER_THREAD) - running));
}
