import type { Span } from '../../../../shared/format/parse/core/line-text.ts';
import { MAX_HEADER_BYTES, type Parser } from '../../../../shared/format/parse/parser.ts';
import type { WalkedEntry } from '../../core/blocks/entry-walk.ts';
import type { LineWindow } from '../../core/blocks/line-window.ts';
import { programCache } from '../../core/blocks/loaded-program.ts';
import { addon } from '../../io/bytes/addon.ts';

/**
 * The addon takes over a window of lines after this many lookups, if they cover at least this share of the lines so
 * far.
 */
const TRIAL_LINES = 16;
const DENSE_SHARE = 1 / 4;

const messageProgramOf = programCache((parser) => parser.messageProgram());

/** The line numbers 0, 1, 2…, and each line's message span. Shared, since a thread handles one window at a time. */
let allLines = new Int32Array(0);
let spans = new Int32Array(0);

/**
 * `Parser.findMessage` for the entries of one scan. When most lines need it, the addon finds all messages in one call.
 */
export class MessageFinder {
  readonly #parser: Parser;
  readonly #span = { bytes: new Uint8Array(0) as Uint8Array, start: 0, end: 0 };
  /** The offset of the window's first line, the number of lookups in it, and how many of its lines `spans` holds. */
  #window = NaN;
  #lookups = 0;
  #known = 0;

  constructor(parser: Parser) {
    this.#parser = parser;
  }

  find(entry: WalkedEntry): Span | null {
    const { window, line } = entry;
    if (window.offsetOf(0) !== this.#window) {
      this.#window = window.offsetOf(0);
      this.#lookups = this.#known = 0;
    }
    if (++this.#lookups === TRIAL_LINES && TRIAL_LINES > DENSE_SHARE * line) this.#findAll(window);
    const isWhole = entry.lineEnd === window.endOf(line) && entry.lineEnd - entry.start <= MAX_HEADER_BYTES;
    if (line >= this.#known || spans[2 * line]! < 0 || !isWhole) return this.#parser.findMessage(entry);
    const span = this.#span;
    span.bytes = entry.bytes;
    span.start = spans[2 * line]!;
    span.end = spans[2 * line + 1]!;
    return span;
  }

  #findAll(window: LineWindow): void {
    const native = addon();
    const { count } = window.headers;
    if (!native || count === 0 || window.coloured) return;
    const program = messageProgramOf(this.#parser, native);
    if (!program) return;
    if (allLines.length < count) {
      allLines = Int32Array.from({ length: 2 * count }, (_, line) => line);
      spans = new Int32Array(4 * count);
    }
    const selected = allLines.subarray(0, count);
    native.findValues(
      window.bytes,
      window.breaks,
      count,
      program.handle,
      selected,
      spans,
      (_request, _conditionIndex, line) => program.parseAndCache(window, line),
    );
    this.#known = count;
  }
}
