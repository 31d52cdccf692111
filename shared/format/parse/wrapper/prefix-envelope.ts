import type { FieldValue } from '../../../entry/entry.ts';
import { SPACE } from '../../../text/ascii.ts';
import type { Codec } from '../../../text/codec.ts';
import { addField } from '../core/field-values.ts';
import type { Wrapper } from '../../definition/format.ts';
import { asciiBytes, hasAt, type ByteBuilder, type Span } from '../core/line-text.ts';
import type { DecodeMarker } from '../core/structure.ts';
import { originOf, type Envelope } from './envelope.ts';
import { CRI_MARKERS } from './split-markers.ts';

type PrefixKind = Exclude<Wrapper['kind'], 'docker' | 'prefix'>;

const PARTIAL = 80;
const FULL = 70;
const BAR = 124;
const POD = asciiBytes('[pod/');
const STREAM = asciiBytes('std');

const FIELD_NAMES: Record<PrefixKind, string[]> = {
  cri: ['stream'],
  compose: ['service'],
  kubectl: ['pod', 'container'],
  timestamps: [],
};

function endOfWord(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] !== SPACE) at++;
  return at;
}

/**
 * The wrappers that only put something in front of a line.
 *
 *     cri          2026-03-01T10:00:00.000000000Z stdout F text     (P in place of F: the text goes on)
 *     compose      web-1  | text                                    (a timestamp may lead the text)
 *     kubectl      [pod/web-5d9c/app] text                          (likewise)
 *     timestamps   2026-03-01T10:00:00.000000000Z text
 */
export class PrefixEnvelope implements Envelope {
  isPartial = false;
  origin = 0;
  timeStart = 0;
  timeEnd = 0;
  readonly fieldNames: string[];
  readonly escapesText = false;
  readonly decodeMarkers: DecodeMarker[];

  readonly #kind: PrefixKind;
  readonly #isTimestamped: boolean;
  readonly #codec: Codec;
  #bytes: Uint8Array = new Uint8Array(0);
  #end = 0;
  #nameStart = 0;
  #nameEnd = 0;
  #textStart = 0;

  constructor(kind: PrefixKind, isTimestamped: boolean, codec: Codec) {
    this.#kind = kind;
    this.#isTimestamped = isTimestamped;
    this.#codec = codec;
    this.fieldNames = FIELD_NAMES[kind];
    this.decodeMarkers = kind === 'cri' ? CRI_MARKERS : [];
  }

  open({ bytes, start, end }: Span): boolean {
    this.#bytes = bytes;
    this.#end = end;
    this.isPartial = false;
    this.timeStart = this.timeEnd = this.#nameStart = this.#nameEnd = 0;
    const textStart = this.#readPrefix(start);
    if (textStart < 0) return false;
    this.#textStart = Math.min(end, textStart);
    this.origin = originOf(bytes, this.#nameStart, this.#nameEnd);
    return true;
  }

  addText(into: ByteBuilder): void {
    into.add(this.#bytes, this.#textStart, this.#end);
  }

  addFields(fields: Map<string, FieldValue>): void {
    const names = this.#codec.decode(this.#bytes, this.#nameStart, this.#nameEnd).split('/');
    this.fieldNames.forEach((field, index) => names[index] && addField(fields, field, names[index]));
  }

  /** Each of these returns where the text begins, or -1. */
  #readPrefix(start: number): number {
    if (this.#kind === 'timestamps') return this.#readTimestamp(start);
    if (this.#kind === 'cri') return this.#readStream(this.#readTimestamp(start));
    const text = this.#kind === 'compose' ? this.#readService(start) : this.#readPod(start);
    return text >= 0 && this.#isTimestamped ? Math.max(text, this.#readTimestamp(text)) : text;
  }

  #readTimestamp(start: number): number {
    const bytes = this.#bytes;
    if (this.#end - start < 20 || bytes[start + 4] !== 45 || bytes[start + 10] !== 84) return -1;
    this.timeStart = start;
    this.timeEnd = endOfWord(bytes, start + 19, this.#end);
    return this.timeEnd + 1;
  }

  #readStream(start: number): number {
    const bytes = this.#bytes;
    const tag = start + 7;
    if (start < 0 || tag >= this.#end || !hasAt(bytes, start, tag, STREAM) || bytes[tag - 1] !== SPACE) return -1;
    this.#nameStart = start;
    this.#nameEnd = tag - 1;
    this.isPartial = bytes[tag] === PARTIAL;
    return this.isPartial || bytes[tag] === FULL ? endOfWord(bytes, tag, this.#end) + 1 : -1;
  }

  #readService(start: number): number {
    const bytes = this.#bytes;
    let at = endOfWord(bytes, start, this.#end);
    this.#nameStart = start;
    this.#nameEnd = at;
    while (at < this.#end && bytes[at] === SPACE) at++;
    if (this.#nameEnd === start || at === this.#end || bytes[at] !== BAR) return -1;
    return at + 1 < this.#end && bytes[at + 1] === SPACE ? at + 2 : at + 1;
  }

  #readPod(start: number): number {
    if (!hasAt(this.#bytes, start, this.#end, POD)) return -1;
    this.#nameStart = start + POD.length;
    this.#nameEnd = endOfWord(this.#bytes, start, this.#end) - 1;
    return this.#bytes[this.#nameEnd] === 93 ? this.#nameEnd + 2 : -1;
  }
}
