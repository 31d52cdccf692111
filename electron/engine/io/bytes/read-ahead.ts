import { heldCopyOf, readBytes, type Extent } from './extent.ts';

const AHEAD_BYTES = 32 * 1024;
/** After a longer jump the next entry is likely far off too, and what was read ahead would go unused. */
const SPARSE_AHEAD_BYTES = 2048;

/** Reads stretches of a source in rising order, with one system call for many short ones. */
export class ReadAhead {
  bytes = new Uint8Array(0);

  #base = 0;
  #length = 0;

  /** Brings `[from, until)` into `bytes`, and returns where it starts there. */
  load(extent: Extent, from: number, until: number): number {
    if (from < this.#base || until > this.#base + this.#length) {
      // Reading on past a copy in memory would go to the file, which may have changed.
      const held = heldCopyOf(extent, from, until);
      const limit = held ? held.offset + held.bytes.length : extent.size;
      const ahead = from - (this.#base + this.#length) > AHEAD_BYTES ? SPARSE_AHEAD_BYTES : AHEAD_BYTES;
      const length = Math.min(Math.max(until - from, ahead), limit - from);
      if (length > this.bytes.length) this.bytes = new Uint8Array(length);
      this.#length = 0;
      readBytes(extent, from, this.bytes, 0, length);
      this.#base = from;
      this.#length = length;
    }
    return from - this.#base;
  }
}

const readers = new WeakMap<Extent, ReadAhead>();

export function readAheadOf(extent: Extent): ReadAhead {
  let reader = readers.get(extent);
  if (!reader) readers.set(extent, (reader = new ReadAhead()));
  return reader;
}
