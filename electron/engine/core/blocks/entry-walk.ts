import { NO_LEVEL } from '../../../../shared/entry/level.ts';
import { MAX_HEADER_BYTES, type Parser } from '../../../../shared/format/parse/parser.ts';
import type { Candidate } from '../../../../shared/query/compile-query.ts';
import type { Micros } from '../../../../shared/time/micros.ts';
import { ANY_ENTRY, firstEntryStart } from './find-entry-start.ts';
import { UNRECOGNISED } from './line-headers.ts';
import { LineWindow } from './line-window.ts';
import type { SourceSpec } from './source-spec.ts';
import { textWindows } from './text-windows.ts';
import { noteIfRecord } from './unmatched-offsets.ts';

export interface WalkedEntry extends Candidate {
  /** NaN for none. */
  time: Micros;
  /** Just past the whole entry in the source. */
  endOffset: number;
  /** The lines around it, and which of them is its first. */
  readonly window: LineWindow;
  line: number;
}

/** Steps through the entries that start in a range, each whole even where it runs on past the range. */
export class EntryWalk {
  readonly window = new LineWindow();
  /** Filled by `next`; its time and level by `readHeader`. */
  readonly entry: WalkedEntry = {
    bytes: this.window.bytes,
    start: 0,
    lineEnd: 0,
    end: 0,
    offset: NaN,
    coloured: false,
    source: undefined,
    level: NO_LEVEL,
    windows: null,
    time: NaN,
    endOffset: NaN,
    window: this.window,
    line: 0,
  };
  /** The entries' bytes in the window end here. */
  end = 0;
  /** Whether the last entry runs on past `end`. */
  isLastCut = false;

  #spec!: SourceSpec;
  #parser!: Parser;
  /** The first line of the last entry, -1 if no entry starts in the range, and the offset past that entry. */
  #lastEntryLine = -1;
  #lastEndOffset = NaN;
  /** The first line of the entry that `next` will give, with its time and level. */
  #nextLine = 0;
  #nextTime = NaN;
  #nextLevel = NO_LEVEL;
  #isHeaderRead = false;
  /** The first line of `entry`, while its time and level have yet to be read; else -1. */
  #unreadLine = -1;

  open(spec: SourceSpec, parser: Parser, from: number, until: number): void {
    const { window } = this;
    this.#spec = spec;
    this.#parser = parser;
    window.load(spec.extent, parser, from, until);
    let last = window.ownLines - 1;
    while (last >= 0 && !this.#startsEntry(last)) last--;
    this.#lastEntryLine = last;
    this.#nextLine = 0;
    this.end = 0;
    this.isLastCut = false;
    if (last < 0) return;

    this.#lastEndOffset = this.#findEnd(last);
    this.end = Math.min(window.length, this.#lastEndOffset - window.base);
    this.isLastCut = this.#lastEndOffset - window.offsetOf(last) > spec.geometry.entryBytes;
    this.entry.bytes = window.bytes;
    this.entry.coloured = window.coloured;
    this.entry.source = window.source;
    this.#advanceFrom(0);
  }

  get isDone(): boolean {
    return this.#nextLine > this.#lastEntryLine;
  }

  /** The first line of the entry that `next` will give. */
  get nextLine(): number {
    return this.#nextLine;
  }

  /** Where in the window the entry starts that `next` will give. */
  get nextStart(): number {
    return this.window.startOf(this.#nextLine);
  }

  next(): boolean {
    const { window, entry } = this;
    const firstLine = this.#nextLine;
    if (firstLine > this.#lastEntryLine) return false;
    this.#unreadLine = this.#isHeaderRead ? -1 : firstLine;
    entry.time = this.#nextTime;
    entry.level = this.#nextLevel;
    entry.line = firstLine;
    entry.start = window.startOf(firstLine);
    entry.offset = window.base + entry.start;
    entry.lineEnd = window.endOf(firstLine);
    entry.windows = null;
    if (firstLine === this.#lastEntryLine) {
      this.#nextLine++;
      entry.end = this.end;
      entry.endOffset = this.#lastEndOffset;
    } else {
      this.#advanceFrom(firstLine + 1);
      entry.end = window.startOf(this.#nextLine);
      entry.endOffset = window.base + entry.end;
    }
    if (entry.endOffset - entry.offset > this.#spec.geometry.entryBytes) this.#cutEntry();
    return true;
  }

  /** Parses the entry's time and level, if that has not been done. */
  readHeader(): void {
    if (this.#unreadLine < 0) return;
    this.window.startsEntry(this.#unreadLine);
    this.entry.time = this.#parser.time;
    this.entry.level = this.#parser.level;
    this.#unreadLine = -1;
  }

  /** For a caller that skips entries by the window's headers, and so would pass over another format's lines. */
  noteUnmatchedLines(): void {
    const kinds = this.window.headers.kinds.subarray(0, this.window.headers.count);
    for (let line = kinds.indexOf(UNRECOGNISED); line >= 0; line = kinds.indexOf(UNRECOGNISED, line + 1))
      noteIfRecord(this.#spec.unmatchedOffsets, this.window, line, this.#parser);
  }

  /** Skips the entries that end at or before `index`, without looking at their lines. */
  skipTo(index: number): void {
    const { breaks } = this.window;
    let line = this.#nextLine;
    if (line >= this.#lastEntryLine || breaks[line + 1]! >= index) return;
    while (line + 16 <= this.#lastEntryLine && breaks[line + 16]! < index) line += 16;
    while (line < this.#lastEntryLine && breaks[line + 1]! < index) line++;
    for (; line > this.#nextLine; line--) {
      if (this.#takeIfEntryStart(line)) return;
    }
  }

  #startsEntry(line: number): boolean {
    return this.window.surelyStartsEntry(line) || this.#readLine(line);
  }

  /** The window's `startsEntry`. */
  #readLine(line: number): boolean {
    const starts = this.window.startsEntry(line);
    if (!this.#parser.recognised) noteIfRecord(this.#spec.unmatchedOffsets, this.window, line, this.#parser);
    return starts;
  }

  #advanceFrom(first: number): void {
    let line = first;
    while (line <= this.#lastEntryLine && !this.#takeIfEntryStart(line)) line++;
    this.#nextLine = line;
  }

  #takeIfEntryStart(line: number): boolean {
    const isRead = this.window.headers.isKnown(line) || !this.window.surelyStartsEntry(line);
    if (isRead && !this.#readLine(line)) return false;
    this.#nextLine = line;
    this.#isHeaderRead = isRead;
    this.#nextTime = this.#parser.time;
    this.#nextLevel = this.#parser.level;
    return true;
  }

  /** Loads the entry that starts on `firstLine`, as far as an entry is kept in memory, and returns the offset past it. */
  #findEnd(firstLine: number): number {
    const { window } = this;
    const { extent, geometry } = this.#spec;
    const limit = window.startOf(firstLine) + geometry.entryBytes;
    for (let line = window.ownLines; ; line++) {
      window.completeLine(line - 1, limit - window.startOf(line - 1));
      if (line >= window.lineCount && window.reachesEnd) return extent.size;
      if (line >= window.lineCount || window.startOf(line) > limit) {
        return (
          firstEntryStart(extent, this.#parser, window.offsetOf(line - 1) + 1, extent.size, ANY_ENTRY)?.offset ??
          extent.size
        );
      }
      window.completeLine(line, MAX_HEADER_BYTES + 2);
      if (this.#startsEntry(line)) return window.offsetOf(line);
    }
  }

  #cutEntry(): void {
    const { entry } = this;
    const { offset, endOffset } = entry;
    entry.end = entry.start + this.#spec.geometry.entryBytes;
    entry.lineEnd = Math.min(entry.lineEnd, entry.end);
    entry.windows = () => textWindows(this.#spec.extent, this.#parser.codec, offset, endOffset);
  }
}
