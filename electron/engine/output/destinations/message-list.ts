const FIRST_BYTES = 64 * 1024;

/** Messages side by side in one buffer, which is used again. As strings or buffers of their own they took 130 MB more. */
export class MessageList {
  #bytes = Buffer.allocUnsafe(FIRST_BYTES);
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

  /** The messages from this one on, as views that are void after `clear`. */
  *from(first: number): Generator<Buffer> {
    for (let index = first; index < this.length; index++)
      yield this.#bytes.subarray(this.#ends[index - 1] ?? 0, this.#ends[index]);
  }

  clear(): void {
    this.#ends = [];
  }
}
