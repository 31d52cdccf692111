import type { Codec } from '../../../text/codec.ts';
import type { Wrapper } from '../../definition/format.ts';
import { CleanLine, ByteBuilder } from '../core/line-text.ts';
import type { SourceReader } from '../core/source-reader.ts';
import { SourceLines } from '../core/source-lines.ts';
import type { Lines } from '../core/structure.ts';
import { DockerEnvelope } from './docker-envelope.ts';
import { NO_ORIGIN, type Envelope } from './envelope.ts';
import { PatternEnvelope } from './pattern-envelope.ts';
import { PrefixEnvelope } from './prefix-envelope.ts';

/** The pieces of a split line are rejoined across at most this many lines of the other stream. */
const MAX_LINES_BETWEEN = 100;
/** A line is rejoined up to this far after its entry. */
const MAX_BYTES_AHEAD = 8 * 1024 * 1024;
const NO_BYTES = new Uint8Array(0);

export function envelopeFor({ kind, prefix, timestamped, rejoined = false }: Wrapper, codec: Codec): Envelope {
  if (kind === 'prefix') return new PatternEnvelope(prefix!, codec);
  return kind === 'docker' ? new DockerEnvelope(rejoined, codec) : new PrefixEnvelope(kind, timestamped, codec);
}

/** The lines that a program wrote: unwrapped, with split ones rejoined. */
export class InnerLines extends CleanLine implements Lines {
  /** The offset of the line's first piece. */
  offset = 0;
  source!: SourceReader;
  timesOnly = false;
  origin = NO_ORIGIN;

  readonly #envelope: Envelope;
  readonly #text = new ByteBuilder();
  /** Reads past the end of the entry, where the outer cursor stops. */
  readonly #ahead = new SourceLines();
  #outer!: SourceLines;
  #initialOffset = 0;
  #lastPiece = 0;
  #isWholeEntry = false;
  /** Whether the current line has pieces after `#lastPiece`, beyond another stream's lines. */
  #isResumed = false;

  constructor(envelope: Envelope) {
    super();
    this.#envelope = envelope;
  }

  /** Opens the envelope on the outer cursor's line. */
  originAt(outer: Lines): number {
    return this.#envelope.open(outer) ? this.#envelope.origin : NO_ORIGIN;
  }

  /**
   * Makes the line that begins at the outer cursor the initial line. `origin` is what `originAt` just returned for it.
   * The cursor stops where another stream or service begins, unless the outer cursor covers exactly one entry.
   */
  open(outer: SourceLines, origin: number, isWholeEntry: boolean): this {
    this.#isWholeEntry = isWholeEntry;
    this.#outer = outer;
    this.source = outer.source;
    this.timesOnly = outer.timesOnly;
    this.origin = origin;
    this.#initialOffset = outer.offset;
    this.#join();
    return this;
  }

  /**
   * Whether the outer cursor's line, which follows a line of another origin, is a later piece of a split line. The
   * cursor and the envelope are left on that line.
   */
  resumesSplitLine(outer: SourceLines, origin: number): boolean {
    if (origin === NO_ORIGIN || this.#envelope.decodeMarkers.length === 0) return false;
    const { offset } = outer;
    let resumes = false;
    for (let between = 0; between <= MAX_LINES_BETWEEN && outer.previous(); between++) {
      if (this.originAt(outer) !== origin) continue;
      resumes = this.#envelope.isPartial;
      break;
    }
    outer.moveTo(offset);
    this.originAt(outer);
    return resumes;
  }

  rewind(): void {
    if (this.offset !== this.#initialOffset) this.#moveTo(this.#initialOffset);
  }

  next(): boolean {
    const outer = this.#outer;
    if (outer.offset !== this.#lastPiece) outer.moveTo(this.#lastPiece);
    if (!outer.next()) return false;
    let origin = this.originAt(outer);
    if (origin !== this.origin && !this.#isWholeEntry) return false;
    // The later pieces of a line that began above lie in this entry's bytes, but their text belongs to that line.
    while ((origin !== this.origin || this.#isResumed) && this.resumesSplitLine(outer, origin)) {
      if (!outer.next()) return false;
      origin = this.originAt(outer);
    }
    this.origin = origin;
    this.#join();
    return true;
  }

  previous(): boolean {
    const outer = this.#outer;
    if (outer.offset !== this.offset) outer.moveTo(this.offset);
    if (!outer.previous() || this.originAt(outer) !== this.origin) return false;
    let first = outer.offset;
    while (outer.previous() && this.originAt(outer) === this.origin && this.#continues()) first = outer.offset;
    this.#moveTo(first);
    return true;
  }

  #continues(): boolean {
    return this.origin !== NO_ORIGIN && this.#envelope.isPartial;
  }

  #moveTo(offset: number): void {
    this.#outer.moveTo(offset);
    this.origin = this.originAt(this.#outer);
    this.#join();
  }

  /** The envelope is open on the line's first piece. */
  #join(): void {
    const outer = this.#outer;
    const text = this.#text;
    this.offset = outer.offset;
    text.end = 0;
    do {
      this.#lastPiece = outer.offset;
      if (this.origin === NO_ORIGIN) text.add(outer.bytes, outer.start, outer.end);
      else this.#envelope.addText(text);
      this.#isResumed = this.#continues();
    } while (this.#isResumed && outer.next() && this.originAt(outer) === this.origin);
    if (this.#isResumed) this.#joinAhead();
    this.load(text.bytes, 0, text.end, this.#envelope.escapesText);
  }

  /** Adds the pieces that come after lines of the other stream. */
  #joinAhead(): void {
    const ahead = this.#ahead;
    ahead.setBuffer(this.source, NO_BYTES, 0, 0, this.#lastPiece, true);
    ahead.open(0, 0, MAX_BYTES_AHEAD);
    for (let between = 0; between <= MAX_LINES_BETWEEN && ahead.next();) {
      if (this.originAt(ahead) !== this.origin) {
        between++;
        continue;
      }
      this.#envelope.addText(this.#text);
      if (!this.#envelope.isPartial) return;
      between = 0;
    }
  }
}
