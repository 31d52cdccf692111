import { readFileSync } from 'node:fs';

export interface Parkable {
  /** Closes the descriptor until it is next needed. False if it is in use. */
  park(): boolean;
}

/** So many files fit under any limit that a system sets. */
const MIN_BUDGET = 64;
const MAX_OPEN = 4000;

/** The least recently used comes first. */
const open = new Set<Parkable>();
let budget: number | undefined;

/** Half of the process's limit. Only Linux reports it cheaply; elsewhere Node raises it to several thousand. */
function readBudget(): number {
  try {
    const limit = /^Max open files +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'))?.[1];
    return Math.min(MAX_OPEN, Number(limit ?? Infinity) / 2);
  } catch {
    return 1000;
  }
}

/** Records that a file's descriptor is in use, and closes the least recently used when too many are open. */
export function noteOpen(file: Parkable): void {
  open.delete(file);
  if (open.size >= MIN_BUDGET && open.size >= (budget ??= readBudget())) {
    for (const other of open) if (other.park()) break;
  }
  open.add(file);
}

export const noteClosed = (file: Parkable): void => void open.delete(file);
