import { copyWithoutAnsi } from '../../../text/ansi.ts';
import { ESCAPE, LINE_FEED, includesByte } from '../../../text/codec.ts';

/**
 * The header parser, which finds whether a line starts an entry and its time and level, reads at most this many bytes.
 */
export const MAX_HEADER_BYTES = 1024 * 1024;

/** `bytes[start, end)`. */
export interface Span {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
}

/** Where a line's text begins: after the NULs that a crash leaves in a file, and after a byte-order mark. */
export function startOfText(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] === 0) at++;
  return end - at >= 3 && bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf ? at + 3 : at;
}

export function skipBlanks(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at]! <= 32) at++;
  return at;
}

export const isBlank = ({ bytes, start, end }: Span): boolean => skipBlanks(bytes, start, end) === end;

export const startsUnindented = ({ bytes, start, end }: Span): boolean => start < end && bytes[start]! > 32;

export const asciiBytes = (text: string): Uint8Array => Uint8Array.from(text, (letter) => letter.charCodeAt(0));

export function hasAt(bytes: Uint8Array, at: number, end: number, word: Uint8Array): boolean {
  if (at + word.length > end) return false;
  for (let i = 0; i < word.length; i++) if (bytes[at + i] !== word[i]) return false;
  return true;
}

/**
 * A line without its byte-order mark and ANSI codes. It points into the given bytes, unless codes had to be removed.
 */
export class CleanLine implements Span {
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  end = 0;

  #scratch = this.bytes;

  load(bytes: Uint8Array, start: number, end: number, coloured: boolean): void {
    const from = startOfText(bytes, start, end);
    if (coloured && includesByte(bytes, from, end, ESCAPE)) {
      if (this.#scratch.length < end - from) this.#scratch = new Uint8Array(Math.max(4096, end - from));
      this.bytes = this.#scratch;
      this.start = 0;
      this.end = copyWithoutAnsi(bytes, from, end, this.#scratch);
    } else {
      this.bytes = bytes;
      this.start = from;
      this.end = end;
    }
  }
}

/** A growable byte buffer that is reused between lines. */
export class ByteBuilder implements Span {
  bytes = new Uint8Array(1024);
  readonly start = 0;
  end = 0;

  reserve(count: number): void {
    if (this.end + count <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.end + count));
    larger.set(this.bytes.subarray(0, this.end));
    this.bytes = larger;
  }

  add(from: Uint8Array, start: number, end: number): void {
    this.reserve(end - start);
    const { bytes } = this;
    // For a short line, a loop is faster than allocating a subarray.
    if (end - start > 96) bytes.set(from.subarray(start, end), this.end);
    else for (let at = start, to = this.end; at < end; at++) bytes[to++] = from[at]!;
    this.end += end - start;
  }

  addByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.end++] = byte;
  }

  addLine({ bytes, start, end }: Span): void {
    this.addByte(LINE_FEED);
    this.add(bytes, start, end);
  }
}
