import { asBuffer } from '../../io/bytes/kernels.ts';

/** Takes bytes, and resolves when it is done with them. */
export type Sink = (bytes: Uint8Array) => Promise<void>;

const BUFFER_BYTES = 256 * 1024;

/** Buffers small pieces into large writes. Adding never waits; the writer flushes when `isFull` says so. */
export class Output {
  /** The total number of bytes added. */
  length = 0;
  lastByte = -1;

  readonly #sink: Sink;
  #buffer = Buffer.allocUnsafe(2 * BUFFER_BYTES);
  #used = 0;

  constructor(sink: Sink) {
    this.#sink = sink;
  }

  get isFull(): boolean {
    return this.#used >= BUFFER_BYTES;
  }

  addBytes(bytes: Uint8Array, start: number, end: number): void {
    this.#reserve(end - start);
    this.#count(asBuffer(bytes, start, end).copy(this.#buffer, this.#used));
  }

  addText(text: string): void {
    this.#reserve(3 * text.length);
    this.#count(this.#buffer.write(text, this.#used));
  }

  async flush(): Promise<void> {
    if (this.#used > 0) await this.#sink(this.#buffer.subarray(0, this.#used));
    this.#used = 0;
  }

  #count(added: number): void {
    this.#used += added;
    this.length += added;
    if (added > 0) this.lastByte = this.#buffer[this.#used - 1]!;
  }

  #reserve(length: number): void {
    if (this.#used + length > this.#buffer.length) this.#buffer = Buffer.concat([this.#buffer], this.#used + length);
  }
}
