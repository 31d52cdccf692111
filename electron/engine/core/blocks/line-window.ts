import { MAX_HEADER_BYTES, type Parser } from '../../../../shared/format/parse/parser.ts';
import type { SourceReader, LineContext } from '../../../../shared/format/parse/core/source-reader.ts';
import { ESCAPE, withoutReturn } from '../../../../shared/text/codec.ts';
import { addon, kernels, type Addon } from '../../io/bytes/addon.ts';
import { readBytes, type Extent } from '../../io/bytes/extent.ts';
import { MIN_HOLE_BYTES, holeEnds } from '../../io/bytes/holes.ts';
import { asBuffer, type Kernels } from '../../io/bytes/kernels.ts';
import { thresholds } from '../../io/bytes/thresholds.ts';
import { CopiedLines } from './copied-lines.ts';
import { layerReaderOf, type LayerReader, type LayeredLines } from './layer-reader.ts';
import { LineHeaders, UNDECIDED } from './line-headers.ts';
import type { ProgramLines } from './loaded-program.ts';
import { sourceReaderOf } from './source-reader.ts';

/** Read beyond the requested range, since its last line and entry nearly always end there. */
const OVERREAD_BYTES = 2048;
/** The addon's programs read only lines that have this much of the buffer after them. */
const PADDING_BYTES = 64;

/** A byte range of a source in memory, split into lines. It is loaded again and again, and keeps its buffers. */
export class LineWindow implements LineContext, LayeredLines {
  /** `bytes[0, length)` are the source's bytes from `base`. */
  bytes = new Uint8Array(16 * 1024);
  base = 0;
  length = 0;
  /** Whether they hold an escape character. */
  coloured = false;
  /**
   * Line `n` runs from `breaks[n] + 1` up to `breaks[n + 1]`, for `n < lineCount`. The last of them may have no break
   * in memory, and then ends at `length`. The last NUL of a hole counts as a break.
   */
  breaks = new Int32Array(1024);
  lineCount = 0;
  /**
   * How many lines start in the range that was loaded, which are its own lines; enough of each is in memory to parse
   * its header.
   */
  ownLines = 0;
  source!: SourceReader;
  readonly timesOnly: boolean;
  /** Filled by `readAllHeaders`. */
  readonly headers = new LineHeaders();

  #extent!: Extent;
  #parser!: Parser;
  #kernels!: Kernels;
  /** Those of `breaks` that are real, or stand before the source's first byte. */
  #breakCount = 0;
  /** Breaks are looked for from here on. */
  #firstBreak = 0;
  #hasHoles = false;
  /** The own lines as programs read them, once they have been asked for, and the buffers for that. */
  #plainLines: ProgramLines | null = null;
  #innerLines: ProgramLines | null = null;
  readonly #withoutColours = new CopiedLines();
  readonly #unwrapped = new CopiedLines();

  constructor({ timesOnly = false } = {}) {
    this.timesOnly = timesOnly;
  }

  load(extent: Extent, parser: Parser, from: number, until: number): void {
    if (extent !== this.#extent) this.source = sourceReaderOf(extent);
    this.#extent = extent;
    this.#parser = parser;
    this.#kernels = kernels();
    this.coloured = this.#hasHoles = false;
    this.#plainLines = this.#innerLines = null;
    this.headers.count = this.length = this.lineCount = this.ownLines = this.#breakCount = 0;
    const start = Math.max(from, extent.start);
    const end = Math.min(until, extent.size);
    if (start >= end) return;

    this.base = Math.max(extent.start, start - MIN_HOLE_BYTES);
    this.#firstBreak = Math.max(0, start - 1 - this.base);
    if (start === extent.start) this.breaks[this.#breakCount++] = -1;
    this.#read(end + OVERREAD_BYTES - this.base, this.#firstBreak);
    let ownLines = this.lineCount;
    while (ownLines > 0 && this.offsetOf(ownLines - 1) >= end) ownLines--;
    this.ownLines = ownLines;
    if (ownLines > 0) this.completeLine(ownLines - 1, MAX_HEADER_BYTES + 2);
  }

  /** The number of own lines as an editor counts them, with no line break at a hole. */
  get numberedLines(): number {
    if (!this.#hasHoles) return this.ownLines;
    return this.breaks.subarray(0, this.ownLines).filter((at) => this.bytes[at] !== 0).length;
  }

  get reachesEnd(): boolean {
    return this.base + this.length === this.#extent.size;
  }

  startOf(line: number): number {
    return this.breaks[line]! + 1;
  }

  /** Without the line break. */
  endOf(line: number): number {
    return withoutReturn(this.bytes, this.breaks[line]! + 1, this.breaks[line + 1]!);
  }

  offsetOf(line: number): number {
    return this.base + this.breaks[line]! + 1;
  }

  /** For a caller that will look at every own line: has the addon read them all in one go, where it can. */
  readAllHeaders(): void {
    const native = addon();
    const { headers, ownLines } = this;
    const parser = this.#parser;
    if (!native || !parser.timed || ownLines < thresholds.minProgramLines) return;
    if (parser.hasStructure) return layerReaderOf(parser, native)?.readHeaders(native, this, headers);
    const lines = this.plainLines(native);
    headers.read(lines, ownLines, parser);
    for (let line = 0; lines !== this && line < headers.count; line++) {
      if (this.#withoutColours.isCopied(line)) continue;
      headers.kinds[line] = UNDECIDED;
      headers.times[line] = NaN;
    }
  }

  plainLines(native: Addon): ProgramLines {
    if (this.#plainLines) return this.#plainLines;
    if (!this.coloured) return (this.#plainLines = this);
    const spans = this.#withoutColours.spansFor(this.ownLines);
    for (let line = 0; line < this.ownLines; line++) {
      spans[2 * line] = this.startOf(line);
      spans[2 * line + 1] = this.endOf(line);
    }
    return (this.#plainLines = this.#withoutColours.copy(native, this, this.ownLines, false));
  }

  innerLines(native: Addon, reader: LayerReader): ProgramLines {
    return (this.#innerLines ??= reader.innerLines(native, this.plainLines(native), this.ownLines, this.#unwrapped));
  }

  isRecognised(line: number): boolean {
    this.#parse(line);
    return this.#parser.recognised;
  }

  /** Leaves the line's time and level in the parser. A source's first line starts an entry whatever it holds. */
  startsEntry(line: number): boolean {
    const starts = this.headers.isKnown(line) ? this.headers.restore(line, this.#parser) : this.#parse(line);
    return starts || this.offsetOf(line) === this.#extent.start;
  }

  /** Quicker than `startsEntry` for some formats, but false proves nothing and the parser's state is not set. */
  surelyStartsEntry(line: number): boolean {
    return !this.coloured && this.#parser.surelyStartsEntry(this.bytes, this.startOf(line), this.endOf(line));
  }

  /** For the line just passed to `startsEntry`. */
  isUnmatched(line: number): boolean {
    return this.#parser.isUnmatched(this.bytes, this.startOf(line), this.endOf(line), this.coloured);
  }

  /** Reads on until the line's break, the source's end, or `limit` of its bytes are in memory. May replace `bytes`. */
  completeLine(line: number, limit: number): void {
    while (line + 1 >= this.#breakCount && !this.reachesEnd && this.length - this.startOf(line) < limit) {
      const requested = Math.min(this.startOf(line) + limit - this.length, this.length >> 1);
      this.#read(Math.max(OVERREAD_BYTES, requested), this.length);
    }
  }

  #parse(line: number): boolean {
    const { bytes, coloured } = this;
    return this.#parser.startsEntry(bytes, this.startOf(line), this.endOf(line), this.offsetOf(line), coloured, this);
  }

  #read(requested: number, splitFrom: number): void {
    const count = Math.min(requested, this.#extent.size - this.base - this.length);
    if (this.length + count + PADDING_BYTES > this.bytes.length) {
      const larger = new Uint8Array(Math.ceil((this.length + count) * 1.25) + PADDING_BYTES);
      larger.set(this.bytes.subarray(0, this.length));
      this.bytes = larger;
    }
    readBytes(this.#extent, this.base + this.length, this.bytes, this.length, count);
    const fresh = asBuffer(this.bytes, Math.max(0, this.length - 1), this.length + count);
    this.coloured ||= fresh.includes(ESCAPE);
    this.length += count;

    let from = splitFrom;
    if (fresh.includes(0)) {
      for (const end of holeEnds(this.bytes, Math.max(this.#firstBreak + 1, splitFrom), this.length)) {
        this.#split(from, end);
        this.breaks[this.#breakCount++] = end - 1;
        this.#hasHoles = true;
        from = end;
      }
    }
    this.#split(from, this.length);
    this.breaks[this.#breakCount] = this.length;
    const endsWithBreak = this.breaks[this.#breakCount - 1] === this.length - 1;
    this.lineCount = endsWithBreak && this.reachesEnd ? this.#breakCount - 1 : this.#breakCount;
  }

  /** Leaves space for one more break. */
  #split(from: number, to: number): void {
    for (let at = from; ; at = Math.max(at, this.breaks[this.#breakCount - 1]! + 1)) {
      this.#breakCount += this.#kernels.lineBreaks(this.bytes, at, to, this.breaks.subarray(this.#breakCount));
      if (this.#breakCount < this.breaks.length) return;
      const larger = new Int32Array(2 * this.breaks.length);
      larger.set(this.breaks);
      this.breaks = larger;
    }
  }
}
