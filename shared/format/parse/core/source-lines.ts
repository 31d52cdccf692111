import { LINE_FEED, withoutReturn } from '../../../text/codec.ts';
import { CleanLine, MAX_HEADER_BYTES } from './line-text.ts';
import type { SourceReader } from './source-reader.ts';
import type { Lines } from './structure.ts';

const FIRST_READ = 4096;

/**
 * A cursor over a source's lines, starting from an initial line. It uses the bytes that its caller has in memory and
 * reads any others it needs, so the result never depends on where a block ends.
 */
export class SourceLines extends CleanLine implements Lines {
  offset = 0;
  source!: SourceReader;
  timesOnly = false;

  /** `#chunk[i]` is the source's byte at `#base + i`, for the offsets from `#chunkFrom` up to `#chunkUntil`. */
  #chunk: Uint8Array = this.bytes;
  #base = 0;
  #chunkFrom = 0;
  #chunkUntil = 0;
  #isChunkColoured = false;

  #initialBytes: Uint8Array = this.bytes;
  #initialStart = 0;
  #initialEnd = 0;
  #initialOffset = 0;
  #isInitialColoured = false;
  /** The cursor does not read at or after this offset. */
  #until = 0;
  /** The search for the current line's line feed can start at this offset. */
  #breakFrom = 0;

  /**
   * Sets the source, and the part of it that is in memory: `bytes[start, end)`, with `bytes[0]` at the offset `base`.
   */
  setBuffer(
    source: SourceReader,
    bytes: Uint8Array,
    start: number,
    end: number,
    base: number,
    coloured: boolean,
  ): void {
    this.source = source;
    this.#chunk = bytes;
    this.#base = base;
    this.#chunkFrom = base + start;
    this.#chunkUntil = base + end;
    this.#isChunkColoured = coloured;
  }

  /**
   * Makes `[start, end)` of the current buffer the initial line. The cursor reads at most `maxBytes` from its start.
   */
  open(start: number, end: number, maxBytes: number): this {
    this.#initialBytes = this.#chunk;
    this.#initialStart = start;
    this.#initialEnd = Math.min(end, start + maxBytes);
    this.#initialOffset = this.#base + start;
    this.#isInitialColoured = this.#isChunkColoured;
    this.#until = Math.min(this.source.size, this.#initialOffset + maxBytes);
    this.rewind();
    return this;
  }

  rewind(): void {
    this.offset = this.#initialOffset;
    this.#breakFrom = this.#initialOffset + this.#initialEnd - this.#initialStart;
    this.load(this.#initialBytes, this.#initialStart, this.#initialEnd, this.#isInitialColoured);
  }

  next(): boolean {
    const offset = this.#breakAfter(this.#breakFrom) + 1;
    if (offset >= this.#until) return false;
    this.moveTo(offset);
    return true;
  }

  previous(): boolean {
    const lineBreak = this.offset - 1;
    const floor = Math.max(this.source.start, this.#initialOffset - MAX_HEADER_BYTES);
    if (lineBreak < floor) return false;
    for (let size = FIRST_READ; ; size *= 4) {
      if (this.#chunkFrom <= lineBreak && lineBreak <= this.#chunkUntil) {
        const chunk = this.#chunk;
        const lowest = Math.max(floor, this.#chunkFrom) - this.#base;
        let at = lineBreak - this.#base;
        while (at > lowest && chunk[at - 1] !== LINE_FEED) at--;
        if (at > lowest || this.#base + at === this.source.start) {
          this.#take(this.#base + at, lineBreak);
          return true;
        }
        if (this.#chunkFrom <= floor) return false;
      }
      this.#read(Math.max(floor, lineBreak - size), lineBreak);
    }
  }

  /** `offset` must be the start of a line that the cursor has visited, or of the next one. */
  moveTo(offset: number): void {
    if (offset === this.#initialOffset) this.rewind();
    else this.#take(offset, this.#breakAfter(offset));
  }

  /** The offset of the next line feed, else `#until`. All up to there is then in memory. */
  #breakAfter(offset: number): number {
    if (offset >= this.#until) return this.#until;
    for (let size = FIRST_READ; ; size *= 4) {
      if (this.#chunkFrom <= offset && offset <= this.#chunkUntil) {
        const chunk = this.#chunk;
        const highest = Math.min(this.#until, this.#chunkUntil) - this.#base;
        let at = offset - this.#base;
        while (at < highest && chunk[at] !== LINE_FEED) at++;
        if (at < highest || this.#chunkUntil >= this.#until) return this.#base + at;
      }
      this.#read(offset, Math.min(this.#until, offset + size));
    }
  }

  #read(from: number, until: number): void {
    this.setBuffer(this.source, this.source.read(from, until), 0, until - from, from, true);
  }

  #take(offset: number, lineBreak: number): void {
    const start = offset - this.#base;
    this.offset = offset;
    this.#breakFrom = lineBreak;
    this.load(this.#chunk, start, withoutReturn(this.#chunk, start, lineBreak - this.#base), this.#isChunkColoured);
  }
}
