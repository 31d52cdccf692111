import type { BinaryFile } from './binary-file.ts';

const WINDOW_BYTES = 256 * 1024;
/** An entry's own fields lie just before it. */
const LOOKBEHIND_BYTES = 16 * 1024;
const NO_BYTES = Buffer.alloc(0);

/** Buffers the part of a journal around the object that is being read. */
export class JournalWindow {
  /** The file's bytes from `start` on. */
  bytes: Buffer = NO_BYTES;
  start = 0;

  readonly #file: BinaryFile;
  #buffer: Buffer | undefined;

  constructor(file: BinaryFile) {
    this.#file = file;
  }

  /** Moves the window if need be, and returns the index of `offset` in `bytes`; -1 if the file ends within `length`. */
  moveTo(offset: number, length: number): number {
    if (!this.#holds(offset, length)) {
      this.start = Math.max(0, offset - LOOKBEHIND_BYTES);
      this.bytes = this.#file.readInto((this.#buffer ??= Buffer.allocUnsafe(WINDOW_BYTES)), this.start);
    }
    return this.#holds(offset, length) ? offset - this.start : -1;
  }

  /** Reads without moving. The result is valid until the next move, and is short if the file ends. */
  read(offset: number, length: number): Buffer {
    if (!this.#holds(offset, length)) return this.#file.read(offset, length);
    return this.bytes.subarray(offset - this.start, offset - this.start + length);
  }

  clear(): void {
    this.bytes = NO_BYTES;
    this.#buffer = undefined;
  }

  #holds(offset: number, length: number): boolean {
    return offset >= this.start && offset + length <= this.start + this.bytes.length;
  }
}
