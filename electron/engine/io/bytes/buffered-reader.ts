import { heldCopyOf, readBytes, type Extent } from './extent.ts';

const BUFFER_BYTES = 32 * 1024;
/** After a longer jump the next entry is likely far off too, and a full buffer would go unused. */
const SPARSE_BUFFER_BYTES = 2048;

/** Reads byte ranges in ascending or descending order, with one read of the byte source for many short ranges. */
export class BufferedReader {
  bytes = new Uint8Array(0);

  #base = 0;
  #length = 0;

  /** Brings `[from, until)` into `bytes`, and returns where it starts there. */
  load(extent: Extent, from: number, until: number): number {
    if (from < this.#base || until > this.#base + this.#length) {
      // Reading on past a copy in memory would go to the file, which may have changed.
      const held = heldCopyOf(extent, from, until);
      const { pageBytes } = extent.byteSource;
      const floor = pageBytes ? Math.max(extent.start, from - (from % pageBytes)) : extent.start;
      const ceiling = pageBytes ? Math.min(extent.size, Math.ceil(until / pageBytes) * pageBytes) : extent.size;
      const limit = held ? held.offset + held.bytes.length : ceiling;
      const jump = Math.max(from - (this.#base + this.#length), this.#base - until);
      const minLength = jump > BUFFER_BYTES ? SPARSE_BUFFER_BYTES : BUFFER_BYTES;
      const isDescending = !held && from < this.#base && until > this.#base - SPARSE_BUFFER_BYTES;
      const base = isDescending ? Math.min(from, Math.max(floor, until - BUFFER_BYTES)) : from;
      const length = Math.min(Math.max(until - base, minLength), limit - base);
      if (length > this.bytes.length) this.bytes = new Uint8Array(length);
      this.#length = 0;
      readBytes(extent, base, this.bytes, 0, length);
      this.#base = base;
      this.#length = length;
    }
    return from - this.#base;
  }
}

const readers = new WeakMap<Extent, BufferedReader>();

export function bufferedReaderOf(extent: Extent): BufferedReader {
  let reader = readers.get(extent);
  if (!reader) readers.set(extent, (reader = new BufferedReader()));
  return reader;
}
