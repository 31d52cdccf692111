import { corrupt, truncated } from './damage.ts';

export type Chunks = AsyncGenerator<Buffer, void>;

const TAIL_BYTES = 256;

/** A crash can leave a file at its full length with NULs for its last blocks, which decode to garbage. */
export const endsWithNuls = (tail: Buffer): boolean => tail.subarray(-32).equals(Buffer.alloc(32));

/** A buffered reader with lookahead. An error in the stream is held back until all that came before it has been read. */
export class ByteReader {
  /** How many bytes have been read. */
  position = 0;
  /**
   * Set by a format that can recognise its own last bytes. Corruption can make a decoder run past the end of a whole
   * file, which would otherwise pass for a truncation, and the garbled text before it for good.
   */
  hasValidEnding: ((tail: Buffer) => boolean) | undefined;

  readonly #stream: AsyncIterator<Buffer>;
  /** Taken from the stream and not yet read. */
  #buffered: Buffer = Buffer.alloc(0);
  /** The last bytes taken from the stream. */
  #tail: Buffer = Buffer.alloc(0);
  #hasEnded = false;
  #error: unknown;

  constructor(stream: AsyncIterator<Buffer>) {
    this.#stream = stream;
  }

  /** What comes next, without reading it: at least `length` bytes, unless the stream ends first. */
  async peek(length = 1): Promise<Buffer> {
    const pieces = this.#buffered.length > 0 ? [this.#buffered] : [];
    for (let held = this.#buffered.length; held < length && !this.#hasEnded;) {
      try {
        const { done, value } = await this.#stream.next();
        this.#hasEnded = done === true;
        if (done) break;
        pieces.push(value);
        held += value.length;
        this.#tail = Buffer.concat([this.#tail, value.subarray(-TAIL_BYTES)]).subarray(-TAIL_BYTES);
      } catch (error) {
        this.#hasEnded = true;
        this.#error = error;
      }
    }
    this.#buffered = pieces.length === 1 ? pieces[0]! : Buffer.concat(pieces);
    if (this.#buffered.length === 0 && this.#error) throw this.#error;
    return this.#buffered;
  }

  /** Reads bytes that `peek` has shown. */
  skip(length: number): void {
    this.#buffered = this.#buffered.subarray(length);
    this.position += length;
  }

  /** Why the stream has fewer bytes than it must. */
  endOfInputError(): unknown {
    return (
      this.#error ??
      (this.hasValidEnding?.(this.#tail) ? corrupt('its data does not end where it should') : truncated())
    );
  }

  async take(length: number): Promise<Buffer> {
    const bytes = length === 0 ? this.#buffered : await this.peek(length);
    if (bytes.length < length) throw this.endOfInputError();
    this.skip(length);
    return bytes.subarray(0, length);
  }

  /** Exactly `length` bytes, or all that are left. */
  async *chunks(length = Infinity): Chunks {
    for (let left = length; left > 0;) {
      const bytes = await this.peek();
      if (bytes.length === 0 && length === Infinity) return;
      if (bytes.length === 0) throw this.endOfInputError();
      const count = Math.min(left, bytes.length);
      this.skip(count);
      left -= count;
      yield bytes.subarray(0, count);
    }
  }

  /** Skips NULs, in whole groups of `unit`, and says whether anything follows them. */
  async skipPadding(unit = 1): Promise<boolean> {
    for (;;) {
      const bytes = await this.peek(unit);
      let count = 0;
      while (count < bytes.length && bytes[count] === 0) count++;
      this.skip(count === bytes.length && count < unit ? count : count - (count % unit));
      if (count < bytes.length || bytes.length === 0) return bytes.length > 0;
    }
  }

  async drain(): Promise<void> {
    for (let bytes = await this.peek(); bytes.length > 0; bytes = await this.peek()) this.skip(bytes.length);
  }
}
