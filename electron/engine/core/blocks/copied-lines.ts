import type { Addon } from '../../io/bytes/addon.ts';
import type { ProgramLines } from './loaded-program.ts';

/** The addon's programs read only lines that have this much of the buffer after them. */
const PADDING_BYTES = 128;

/**
 * A part of each of some lines, copied without ANSI codes so that programs can read it. The lines keep their numbers.
 * One that is empty here has not been copied, and only the parser can read it.
 */
export class CopiedLines implements ProgramLines {
  bytes = new Uint8Array(0);
  breaks = new Int32Array(0);

  #spans = new Int32Array(0);
  #original!: ProgramLines;

  /** Where the caller puts the start and end of each line's part, or -1 twice, before it calls `copy`. */
  spansFor(count: number): Int32Array {
    if (this.breaks.length <= count) {
      this.breaks = new Int32Array(2 * count + 1);
      this.#spans = new Int32Array(4 * count);
    }
    return this.#spans;
  }

  /** `areEscaped`: each part is the inside of a JSON string. */
  copy(native: Addon, original: ProgramLines, count: number, areEscaped: boolean): this {
    const capacity = 2 * original.breaks[count]! + count + PADDING_BYTES;
    if (this.bytes.length < capacity) this.bytes = new Uint8Array(Math.ceil(capacity * 1.25));
    this.#original = original;
    native.copyLines(original.bytes, this.#spans.subarray(0, 2 * count), areEscaped, this.bytes, this.breaks);
    return this;
  }

  isCopied(line: number): boolean {
    return this.breaks[line + 1]! > this.breaks[line]! + 1;
  }

  offsetOf(line: number): number {
    return this.#original.offsetOf(line);
  }
}
