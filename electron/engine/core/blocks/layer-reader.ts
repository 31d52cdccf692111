// Reads the ordinary lines of tables and envelopes with the addon, layer by layer. shared/format/parse/layers.ts says
// which those are.
import { NO_LEVEL } from '../../../../shared/entry/level.ts';
import type { Format } from '../../../../shared/format/definition/format.ts';
import { lacksOf, layoutsOf, lineFormatsOf } from '../../../../shared/format/definition/parse-settings.ts';
import type { FieldProgram } from '../../../../shared/format/parse/core/syntax.ts';
import { IRREGULAR, layersOf, type EnvelopeLayers, type TableLayers } from '../../../../shared/format/parse/layers.ts';
import { Parser } from '../../../../shared/format/parse/parser.ts';
import { parseLayout } from '../../../../shared/time/layout.ts';
import { DAY, MINUTE, type Micros } from '../../../../shared/time/micros.ts';
import type { Addon } from '../../io/bytes/addon.ts';
import type { CopiedLines } from './copied-lines.ts';
import { LineHeaders, UNDECIDED, UNRECOGNISED } from './line-headers.ts';
import { LoadedProgram, type ProgramLines } from './loaded-program.ts';

/** The own lines of a window. */
export interface LayeredLines {
  readonly ownLines: number;
  /** Without ANSI codes. */
  plainLines(native: Addon): ProgramLines;
  /** What is inside the envelopes. */
  innerLines(native: Addon, reader: LayerReader): ProgramLines;
  /** Asks the source's own parser whether the line is a header line. */
  isRecognised(line: number): boolean;
}

export interface LayerReader {
  /** The lines that `fieldProgram` reads, given a window's. `into` may be used for them. */
  innerLines(native: Addon, lines: ProgramLines, count: number, into: CopiedLines): ProgramLines;
  /** Where it finds a value in a line that starts an entry, that is the entry's. `parser` serves its cache misses. */
  fieldProgram(name: string): { field: FieldProgram; parser: Parser } | null;
  /** Every line becomes a header line or `UNDECIDED`. */
  readHeaders(native: Addon, window: LayeredLines, headers: LineHeaders): void;
}

const WITHOUT_LEVEL = 1 + NO_LEVEL;

const parserOf = (format: Format, { clockSettings, codec }: Parser, clock = {}): Parser =>
  new Parser(format, { ...clockSettings, ...clock }, codec);

class TableReader implements LayerReader {
  readonly #layers: TableLayers;
  readonly #parser: Parser;
  #rows: LoadedProgram | undefined;

  constructor(layers: TableLayers, parser: Parser) {
    this.#layers = layers;
    this.#parser = parser;
  }

  innerLines(_native: Addon, lines: ProgramLines): ProgramLines {
    return lines;
  }

  fieldProgram(name: string): { field: FieldProgram; parser: Parser } | null {
    const field = this.#layers.fieldProgram(name, this.#parser.codec);
    return field && { field, parser: this.#parser };
  }

  readHeaders(native: Addon, window: LayeredLines, headers: LineHeaders): void {
    const { rows } = this.#layers;
    if (rows === null) return;
    this.#rows ??= new LoadedProgram(native, rows.program, parserOf(rows.format, this.#parser));
    headers.readWith(native, this.#rows, window.plainLines(native), window.ownLines);
    const { kinds, times, count } = headers;
    // An odd line may open a quoted cell, and the rows after it then lie within that. A row after a row does not.
    let followsRow = false;
    for (let line = 0; line < count; line++) {
      followsRow = !Number.isNaN(times[line]) && (followsRow || window.isRecognised(line));
      if (followsRow) continue;
      kinds[line] = UNDECIDED;
      times[line] = NaN;
    }
  }
}

/** Zones differ by a quarter of an hour at least, so an envelope's time this near to the inner one shows no other. */
const SAME_ZONE_LAG = 10 * MINUTE;
/** Inner timestamps take their year from a date reference that is renewed this often, and are confirmed this near. */
const SAME_YEAR_LAG = 60 * DAY;

const lacksYear = (format: Format): boolean =>
  lineFormatsOf(format)
    .flatMap(layoutsOf)
    .some((layout) => parseLayout(layout).lacks !== null);

/** The line numbers 0, 1, 2…, and the envelopes' headers. A thread reads one window at a time. */
let allLines = new Int32Array(0);
const outerHeaders = new LineHeaders();

class EnvelopeReader implements LayerReader {
  readonly #layers: EnvelopeLayers;
  readonly #parser: Parser;
  readonly #outer: Parser;
  readonly #text: LoadedProgram;
  readonly #takesYear: boolean;
  /** If an inner time depends on the envelope's, it is taken only when it lies this near to that. */
  readonly #maxLag: Micros | null;
  #inner: Parser;
  #yearReference = NaN;
  /** For each of the lines last copied. A window's headers are read before another window's lines are copied. */
  #streams = new Int8Array(0);

  static of(native: Addon, layers: EnvelopeLayers, parser: Parser): EnvelopeReader | null {
    // An envelope's timestamp without a zone confirms none, so it then counts as no time.
    const outer = parserOf(layers.outer, parser, layers.zone === undefined ? {} : { assumedOffset: NaN });
    const inner = parserOf(layers.inner, parser, { assumedOffset: layers.zone });
    if (outer.hasStructure || inner.hasStructure) return null;
    if (lacksOf(layers.outer) !== null && lacksYear(layers.inner)) return null;
    const text = layers.outer.syntax === 'pattern' ? outer.messageProgram() : outer.fieldProgram(layers.key)?.program;
    return text ? new EnvelopeReader(layers, parser, outer, inner, new LoadedProgram(native, text, outer)) : null;
  }

  constructor(layers: EnvelopeLayers, parser: Parser, outer: Parser, inner: Parser, text: LoadedProgram) {
    this.#layers = layers;
    this.#parser = parser;
    this.#outer = outer;
    this.#inner = inner;
    this.#text = text;
    this.#takesYear = outer.timed && lacksYear(layers.inner);
    this.#maxLag = layers.zone !== undefined ? SAME_ZONE_LAG : this.#takesYear ? SAME_YEAR_LAG : null;
  }

  innerLines(native: Addon, lines: ProgramLines, count: number, into: CopiedLines): ProgramLines {
    if (allLines.length < count) allLines = Int32Array.from({ length: 2 * count }, (_, line) => line);
    if (this.#streams.length < count) this.#streams = new Int8Array(2 * count);
    const { bytes, breaks } = lines;
    const [spans, streams, text] = [into.spansFor(count), this.#streams, this.#text];
    native.findValues(bytes, breaks, count, text.handle, allLines.subarray(0, count), spans, (_request, _index, line) =>
      text.parseAndCache(lines, line),
    );
    const { streamOf, outer } = this.#layers;
    for (let line = 0; line < count; line++) {
      const start = spans[2 * line]!;
      streams[line] = start < 0 ? IRREGULAR : streamOf(bytes, start, spans[2 * line + 1]!);
      if (streams[line] === IRREGULAR) spans[2 * line] = -1;
    }
    return into.copy(native, lines, count, outer.syntax !== 'pattern');
  }

  fieldProgram(name: string): { field: FieldProgram; parser: Parser } | null {
    const field = this.#inner.fieldProgram(name);
    return field && { field, parser: this.#inner };
  }

  readHeaders(native: Addon, window: LayeredLines, headers: LineHeaders): void {
    const { ownLines } = window;
    const innerLines = window.innerLines(native, this);
    const isOuterNeeded = this.#maxLag !== null || !this.#inner.timed || this.#layers.kind === 'payload';
    outerHeaders.count = 0;
    if (isOuterNeeded) outerHeaders.read(window.plainLines(native), ownLines, this.#outer);
    if (this.#takesYear) this.#renewYear();
    headers.read(innerLines, ownLines, this.#inner);
    const { kinds, times, count } = headers;
    const { breaks } = innerLines;
    const streams = this.#streams;
    // A bit for each stream whose last line is known to be whole. The line after any other may be a later piece of it.
    const always = this.#layers.splitsLines ? 0 : -1;
    let wholeStreams = always;
    for (let line = 0; line < count; line++) {
      const stream = streams[line]!;
      const isCopied = breaks[line + 1]! > breaks[line]! + 1;
      if (!isCopied || ((wholeStreams >> stream) & 1) === 0 || !this.#combine(headers, line)) {
        kinds[line] = UNDECIDED;
        times[line] = NaN;
      }
      wholeStreams = stream === IRREGULAR ? always : wholeStreams | (1 << stream);
    }
  }

  /** Completes a line's inner header from its envelope's. False if that takes the parser. */
  #combine({ kinds, times }: LineHeaders, line: number): boolean {
    const isPayload = this.#layers.kind === 'payload';
    const kind = kinds[line]!;
    const hasOuter = line < outerHeaders.count && outerHeaders.kinds[line] !== UNRECOGNISED;
    const outerTime = hasOuter ? outerHeaders.times[line]! : NaN;
    if (isPayload && kind <= WITHOUT_LEVEL) {
      if (!hasOuter) return false;
      kinds[line] = outerHeaders.kinds[line]!;
    } else if (kind === UNRECOGNISED) {
      return false;
    }
    if (!Number.isNaN(times[line])) return this.#maxLag === null || Math.abs(times[line]! - outerTime) < this.#maxLag;
    // The timestamp of a format that has them may be missing here, or name a date that does not exist.
    if (this.#inner.timed && kind !== UNRECOGNISED) return false;
    times[line] = outerTime;
    return !Number.isNaN(outerTime) && (isPayload || kind !== WITHOUT_LEVEL);
  }

  #renewYear(): void {
    const time = outerHeaders.times.subarray(0, outerHeaders.count).find((some) => !Number.isNaN(some));
    if (time === undefined || Math.abs(time - this.#yearReference) < SAME_YEAR_LAG) return;
    this.#yearReference = time;
    const dateReferences = [{ offset: 0, wallTime: time }];
    this.#inner = parserOf(this.#layers.inner, this.#parser, { assumedOffset: this.#layers.zone, dateReferences });
  }
}

const readers = new WeakMap<Parser, LayerReader | null>();

/** Null for a parser without a structure, or with one that has no layers. */
export function layerReaderOf(parser: Parser, native: Addon): LayerReader | null {
  let reader = readers.get(parser);
  if (reader === undefined) {
    const layers = layersOf(parser.format);
    reader =
      layers && (layers.kind === 'table' ? new TableReader(layers, parser) : EnvelopeReader.of(native, layers, parser));
    readers.set(parser, reader);
  }
  return reader;
}
