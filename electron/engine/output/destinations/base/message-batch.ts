const INITIAL_BYTES = 64 * 1024;

/** Encoded entries, side by side in one reused buffer. As separate strings or buffers they took 130 MB more. */
export class MessageBatch {
  #bytes: Buffer = Buffer.allocUnsafe(INITIAL_BYTES);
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

  /** All messages with nothing between them, as a view like those of `messages`. */
  get bytes(): Buffer {
    return this.#bytes.subarray(0, this.byteLength);
  }

  /** A copy of all messages, as in `join('[', ',', ']')`. */
  join(opening: string, separator: string, closing: string): Buffer {
    const between = Buffer.from(separator);
    const parts = [...this.messages()].flatMap((message, index) => (index === 0 ? [message] : [between, message]));
    return Buffer.concat([Buffer.from(opening), ...parts, Buffer.from(closing)]);
  }

  sizeOf(index: number): number {
    return this.#ends[index]! - (this.#ends[index - 1] ?? 0);
  }

  /** A batch of these messages, whose indexes ascend. It is only to be read, and no longer than this one. */
  select(indexes: readonly number[]): MessageBatch {
    if (indexes.length === this.length) return this;
    const selected = new MessageBatch();
    const first = indexes[0]!;
    const last = indexes.at(-1)!;
    if (last - first === indexes.length - 1) {
      const start = this.#ends[first - 1] ?? 0;
      selected.#bytes = this.#bytes.subarray(start, this.#ends[last]);
      selected.#ends = indexes.map((index) => this.#ends[index]! - start);
    } else
      for (const index of indexes) selected.add(this.#bytes.subarray(this.#ends[index - 1] ?? 0, this.#ends[index]));
    return selected;
  }

  clear(): void {
    this.#ends = [];
  }
}
