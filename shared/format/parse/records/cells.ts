import { includesByte, type Codec } from '../../../text/codec.ts';
import type { Span } from '../core/line-text.ts';

export const QUOTE = 34;
const SPACE = 32;

/** The index of the quote that ends a quoted cell whose text begins at `start`; `end` if none does. */
function endOfQuoted(bytes: Uint8Array, start: number, end: number): number {
  for (let at = start; at < end; at++) {
    if (bytes[at] !== QUOTE) continue;
    if (at + 1 === end || bytes[at + 1] !== QUOTE) return at;
    at++;
  }
  return end;
}

/** The cells of one row, as RFC 4180 quotes them, without their quotes and the spaces around them. */
export class Cells {
  bytes: Uint8Array = new Uint8Array(0);
  count = 0;
  /** Whether the row ended within a quoted cell. */
  isOpen = false;
  readonly starts: number[] = [];
  readonly ends: number[] = [];

  readonly #isQuoted: boolean[] = [];

  /** Finds the first `wanted` cells. A row of more than `columns` has the surplus, delimiters and all, in the last. */
  split({ bytes, start, end }: Span, delimiter: number, wanted = Infinity, columns = Infinity): void {
    let count = 0;
    this.bytes = bytes;
    this.isOpen = false;
    for (let at = start; at <= end && count < wanted; at++) {
      while (at < end && bytes[at] === SPACE) at++;
      const isLast = count === columns - 1;
      let from = at;
      let to = -1;
      if (at < end && bytes[at] === QUOTE) {
        to = endOfQuoted(bytes, at + 1, end);
        this.isOpen = to === end;
        at = Math.min(end, to + 1);
        while (at < end && bytes[at] === SPACE && delimiter !== SPACE) at++;
        // Text after the closing quote shows that the quotes are part of the cell.
        if (at === end || (bytes[at] === delimiter && !isLast)) from++;
        else to = -1;
      }
      this.#isQuoted[count] = to >= 0;
      if (to < 0) {
        if (isLast) at = end;
        while (at < end && bytes[at] !== delimiter) at++;
        for (to = at; to > from && bytes[to - 1] === SPACE;) to--;
      }
      this.starts[count] = from;
      this.ends[count++] = to;
    }
    this.count = count;
  }

  /** Whether the row has the cell, with something in it. */
  has(index: number): boolean {
    return index >= 0 && index < this.count && this.ends[index]! > this.starts[index]!;
  }

  text(index: number, codec: Codec): string {
    const text = codec.decode(this.bytes, this.starts[index]!, this.ends[index]!);
    return this.#isQuoted[index] ? text.replaceAll('""', '"') : text;
  }

  texts(codec: Codec): string[] {
    return Array.from({ length: this.count }, (_, index) => this.text(index, codec));
  }
}

export const hasQuote = ({ bytes, start, end }: Span): boolean => includesByte(bytes, start, end, QUOTE);

/** Whether a line ends within a quoted cell, given how it began; null if it cannot be well-formed that way. */
export function endsQuoted({ bytes, start, end }: Span, delimiter: number, beganQuoted: boolean): boolean | null {
  let isQuoted = beganQuoted;
  for (let at = start; at <= end; at++, isQuoted = false) {
    if (!isQuoted) {
      while (at < end && bytes[at] === SPACE) at++;
      isQuoted = at < end && bytes[at] === QUOTE;
      if (isQuoted) at++;
    }
    if (isQuoted) {
      at = endOfQuoted(bytes, at, end);
      if (at++ === end) return true;
      while (at < end && bytes[at] === SPACE) at++;
      if (at < end && bytes[at] !== delimiter) return null;
    } else {
      for (; at < end && bytes[at] !== delimiter; at++) if (bytes[at] === QUOTE) return null;
    }
  }
  return false;
}
