const BUFFER_BYTES = 1024 * 1024;
/** Enough for the longest span. A reader that releases nothing leaves the rest to the garbage collector. */
const MAX_KEPT_BUFFERS = 40;

/** Memory for a decoder's output, used again once its reader is done with it. Fresh memory costs as much as decoding. */
export class TextBuffers {
  /** The reader no longer refers to the text before this offset. */
  releasedBytes = 0;

  /** Each with the offset at which its text ends. */
  readonly #filled: { buffer: Buffer; until: number }[] = [];
  #current: Buffer | undefined;
  #usedBytes = 0;

  /** Gives a buffer for the text from `offset` on. The one before it stays as it is until the next call. */
  renew(offset: number): Buffer {
    const isFree = (this.#filled[0]?.until ?? Infinity) <= this.releasedBytes;
    const oldest = isFree || this.#filled.length === MAX_KEPT_BUFFERS ? this.#filled.shift() : undefined;
    if (this.#current) this.#filled.push({ buffer: this.#current, until: offset });
    this.#usedBytes = 0;
    return (this.#current = isFree ? oldest!.buffer : Buffer.allocUnsafeSlow(BUFFER_BYTES));
  }

  /** Copies a chunk that starts at `offset` in the text. */
  copy(chunk: Uint8Array, offset: number): Buffer {
    const fits = this.#current && this.#usedBytes + chunk.length <= BUFFER_BYTES;
    const buffer = fits ? this.#current! : this.renew(offset);
    buffer.set(chunk, this.#usedBytes);
    return buffer.subarray(this.#usedBytes, (this.#usedBytes += chunk.length));
  }
}
