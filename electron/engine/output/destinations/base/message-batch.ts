const INITIAL_BYTES = 64 * 1024;

/** Encoded entries, side by side in one reused buffer. As separate strings or buffers they took 130 MB more. */
export class MessageBatch {
  #bytes = Buffer.allocUnsafe(INITIAL_BYTES);
  /** Each message starts where the one before it ends. */
  #ends: number[] = [];

  get length(): number {
    return this.#ends.length;
  }

  get byteLength(): number {
    return this.#ends.at(-1) ?? 0;
  }

  add(message: string | Buffer): void {
    const start = this.byteLength;
    const end = start + Buffer.byteLength(message);
    if (end > this.#bytes.length) {
      const larger = Buffer.allocUnsafe(2 * end);
      this.#bytes.copy(larger, 0, 0, start);
      this.#bytes = larger;
    }
    if (typeof message === 'string') this.#bytes.write(message, start);
    else message.copy(this.#bytes, start);
    this.#ends.push(end);
  }

  /** Views of the buffer, valid only until the batch has been acknowledged. */
  *messages(start = 0, end = this.length): Generator<Buffer> {
    for (let index = start; index < end; index++)
      yield this.#bytes.subarray(this.#ends[index - 1] ?? 0, this.#ends[index]);
  }

  clear(): void {
    this.#ends = [];
  }
}
