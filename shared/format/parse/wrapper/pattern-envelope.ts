import type { FieldValue } from '../../../entry/entry.ts';
import type { Codec } from '../../../text/codec.ts';
import type { Prefix } from '../../definition/format.ts';
import { valueOfBytes } from '../core/field-values.ts';
import type { ByteBuilder, Span } from '../core/line-text.ts';
import { compileByteMatcher } from '../matcher/byte-matcher.ts';
import type { Matcher } from '../matcher/matcher.ts';
import { parsePattern } from '../matcher/parse-pattern.ts';
import { SHADOWED, addEnvelopeField, originOf, type Envelope } from './envelope.ts';

/** A prefix whose pattern was generated from the source's sample. */
export class PatternEnvelope implements Envelope {
  readonly isPartial = false;
  origin = 0;
  timeStart = 0;
  timeEnd = 0;
  readonly fieldNames: string[];
  readonly escapesText = false;
  readonly decodeMarkers = [];

  readonly #codec: Codec;
  readonly #matcher: Matcher;
  /** Indexes into the matcher's `spans`. */
  readonly #originSlots: number[];
  readonly #timeSlot: number;
  readonly #textSlot: number;
  readonly #fields: { name: string; slot: number }[];
  #bytes: Uint8Array = new Uint8Array(0);
  #end = 0;

  constructor({ pattern, origin }: Prefix, codec: Codec) {
    const tree = parsePattern(`${pattern}(?<message>.?)`, codec);
    this.#codec = codec;
    this.#matcher = compileByteMatcher(tree, () => -1, codec.name === 'UTF-8');
    const { groups } = this.#matcher;
    const slotOf = (name: string): number => 2 * groups.indexOf(name);
    const names = groups.filter((name) => name !== 'time' && name !== 'message');
    this.#originSlots = origin.map(slotOf);
    this.#timeSlot = slotOf('time');
    this.#textSlot = slotOf('message');
    this.#fields = names.map((name) => ({ name, slot: slotOf(name) }));
    this.fieldNames = names.flatMap((name) => [name, SHADOWED + name]);
  }

  open({ bytes, start, end }: Span): boolean {
    const { match, spans } = this.#matcher;
    if (!match(bytes, start, end)) return false;
    this.#bytes = bytes;
    this.#end = end;
    this.origin = 0;
    for (const slot of this.#originSlots) this.origin = originOf(bytes, spans[slot]!, spans[slot + 1]!, this.origin);
    if (this.#timeSlot >= 0) {
      this.timeStart = spans[this.#timeSlot]!;
      this.timeEnd = spans[this.#timeSlot + 1]!;
    }
    return true;
  }

  get textStart(): number {
    return this.#matcher.spans[this.#textSlot]!;
  }

  addText(into: ByteBuilder): void {
    into.add(this.#bytes, this.textStart, this.#end);
  }

  addFields(fields: Map<string, FieldValue>): void {
    const { spans } = this.#matcher;
    for (const { name, slot } of this.#fields)
      addEnvelopeField(fields, name, valueOfBytes(this.#bytes, spans[slot]!, spans[slot + 1]!, this.#codec));
  }
}
