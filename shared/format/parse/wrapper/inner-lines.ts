import type { Codec } from '../../../text/codec.ts';
import type { Wrapper } from '../../definition/format.ts';
import { CleanLine, ByteBuilder } from '../core/line-text.ts';
import type { SourceReader } from '../core/source-reader.ts';
import type { SourceLines } from '../core/source-lines.ts';
import type { Lines } from '../core/structure.ts';
import { DockerEnvelope } from './docker-envelope.ts';
import { NO_ORIGIN, type Envelope } from './envelope.ts';
import { PrefixEnvelope } from './prefix-envelope.ts';

export const envelopeFor = ({ kind, timestamped, rejoined = false }: Wrapper, codec: Codec): Envelope =>
  kind === 'docker' ? new DockerEnvelope(rejoined, codec) : new PrefixEnvelope(kind, timestamped, codec);

/** The lines that a program wrote: unwrapped, with split ones rejoined. */
export class InnerLines extends CleanLine implements Lines {
  /** The offset of the line's first piece. */
  offset = 0;
  source!: SourceReader;
  timesOnly = false;
  origin = NO_ORIGIN;

  readonly #envelope: Envelope;
  readonly #text = new ByteBuilder();
  #outer!: SourceLines;
  #initialOffset = 0;
  #lastPiece = 0;
  #isWholeEntry = false;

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

  rewind(): void {
    if (this.offset !== this.#initialOffset) this.#moveTo(this.#initialOffset);
  }

  next(): boolean {
    const outer = this.#outer;
    if (outer.offset !== this.#lastPiece) outer.moveTo(this.#lastPiece);
    if (!outer.next()) return false;
    const origin = this.originAt(outer);
    if (origin !== this.origin && !this.#isWholeEntry) return false;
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
    } while (this.#continues() && outer.next() && this.originAt(outer) === this.origin);
    this.load(text.bytes, 0, text.end, this.#envelope.escapesText);
  }
}
