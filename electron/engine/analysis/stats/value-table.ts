import type { FieldValue } from '../../../../shared/entry/entry.ts';
import { valueOfText } from '../../../../shared/format/parse/core/field-values.ts';
import { UTF8 } from '../../io/bytes/codecs.ts';

/** How a value's text is converted back. Values with the same text are equal, as in a query; the higher kind wins. */
export type ValueKind = number;
/** A number if its text is numeric. */
export const BARE: ValueKind = 0;
/** A number, a boolean or null. */
const LITERAL: ValueKind = 1;
export const TEXT: ValueKind = 2;

/** Values with their counts, as plain data. Value `i` is the UTF-8 text `bytes[starts[i], starts[i + 1])`. */
export interface CountedValues {
  size: number;
  bytes: Uint8Array;
  starts: Uint32Array;
  hashes: Int32Array;
  kinds: Uint8Array;
  counts: Float64Array;
}

function hashBytes(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0x1505;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at]!, 0x01000193);
  // Both the low bits (slots) and the high ones (the distinct estimate) must be uniformly distributed.
  hash = Math.imul(hash ^ (hash >>> 16), 0x7feb352d);
  hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
  return hash ^ (hash >>> 16);
}

export const textAt = ({ bytes, starts }: CountedValues, index: number): string =>
  UTF8.decode(bytes, starts[index]!, starts[index + 1]!);

export function valueAt(values: CountedValues, index: number): FieldValue {
  const text = textAt(values, index);
  const kind = values.kinds[index];
  return kind === TEXT ? text : kind === BARE ? valueOfText(text) : (JSON.parse(text) as FieldValue);
}

export function enlarged<Items extends Uint8Array | Uint32Array | Int32Array | Float64Array>(
  items: Items,
  length: number,
): Items {
  const larger = new (items.constructor as new (length: number) => Items)(length);
  larger.set(items);
  return larger;
}

const INITIAL_CAPACITY = 256;
/** Untouched pages cost nothing, while each outgrown array lingers until it is collected. */
const GROWTH = 4;

const encoder = new TextEncoder();
let encoded = new Uint8Array(1024);

/** Counts values by their bytes, with no string or object for any of them. It is exact, and grows as it must. */
export class ValueTable implements CountedValues {
  size = 0;
  bytes = new Uint8Array(16 * INITIAL_CAPACITY);
  starts = new Uint32Array(INITIAL_CAPACITY + 1);
  hashes = new Int32Array(INITIAL_CAPACITY);
  kinds = new Uint8Array(INITIAL_CAPACITY);
  counts = new Float64Array(INITIAL_CAPACITY);

  /** Open addressing: an index plus one, or 0 for a free slot. At most half are taken. */
  #slots = new Int32Array(2 * INITIAL_CAPACITY);

  get byteCount(): number {
    return this.starts[this.size]!;
  }

  /** Counts the text in `bytes[start, end)` once, and returns its index. */
  addBytes(bytes: Uint8Array, start: number, end: number, kind: ValueKind): number {
    return this.#add(bytes, start, end, hashBytes(bytes, start, end), kind, 1);
  }

  addValue(value: FieldValue): number {
    const text = String(value);
    if (3 * text.length > encoded.length) encoded = new Uint8Array(3 * text.length);
    let length = 0;
    for (; length < text.length && text.charCodeAt(length) < 128; length++) encoded[length] = text.charCodeAt(length);
    if (length < text.length) length = encoder.encodeInto(text, encoded).written;
    return this.addBytes(encoded, 0, length, typeof value === 'string' ? TEXT : LITERAL);
  }

  /** Adds one value of another table, and returns its index here. */
  addFrom(other: CountedValues, index: number, count = other.counts[index]!): number {
    const { bytes, starts, hashes, kinds } = other;
    return this.#add(bytes, starts[index]!, starts[index + 1]!, hashes[index]!, kinds[index]!, count);
  }

  /** The index here of a value of another table, or -1. */
  indexOf({ bytes, starts, hashes }: CountedValues, index: number): number {
    return this.#slots[this.#slotOf(bytes, starts[index]!, starts[index + 1]!, hashes[index]!)]! - 1;
  }

  /** `keeps` is called for each index in turn, with the index that the value will have if it is kept. */
  retain(keeps: (index: number, newIndex: number) => boolean): void {
    const { bytes, starts, hashes, kinds, counts } = this;
    let kept = 0;
    for (let index = 0, start = 0; index < this.size; index++) {
      const end = starts[index + 1]!;
      if (keeps(index, kept)) {
        bytes.copyWithin(starts[kept]!, start, end);
        starts[kept + 1] = starts[kept]! + end - start;
        hashes[kept] = hashes[index]!;
        kinds[kept] = kinds[index]!;
        counts[kept++] = counts[index]!;
      }
      start = end;
    }
    this.size = kept;
    this.#fillSlots(this.#slots.fill(0));
  }

  /** Keeps its arrays, to be filled again. */
  clear(): this {
    this.size = 0;
    this.#slots.fill(0);
    return this;
  }

  /** A copy with no spare capacity, for sending to another thread. */
  copy(): CountedValues {
    const { size, byteCount } = this;
    return {
      size,
      bytes: this.bytes.slice(0, byteCount),
      starts: this.starts.slice(0, size + 1),
      hashes: this.hashes.slice(0, size),
      kinds: this.kinds.slice(0, size),
      counts: this.counts.slice(0, size),
    };
  }

  /** The indexes of the most frequent values, largest first; ties in the order of their bytes. */
  top(max = Infinity): Uint32Array {
    const { counts, size } = this;
    const isBefore = (a: number, b: number): number => counts[b]! - counts[a]! || this.#compareText(a, b);
    if (2 * max >= size) {
      const all = new Uint32Array(size).map((_, index) => index);
      return all.sort(isBefore).subarray(0, Math.min(max, size));
    }
    // Sorting the buffer whenever it is full yields the cutoff that later values must beat.
    const best = new Uint32Array(2 * max);
    let length = 0;
    let threshold = -1;
    for (let index = 0; index < size; index++) {
      if (threshold < 0 || isBefore(index, threshold) < 0) best[length++] = index;
      if (length === best.length) threshold = best.sort(isBefore)[(length = max) - 1]!;
    }
    return best.subarray(0, length).sort(isBefore).subarray(0, max);
  }

  #compareText(a: number, b: number): number {
    const { bytes, starts } = this;
    const endA = starts[a + 1]!;
    const endB = starts[b + 1]!;
    let atA = starts[a]!;
    let atB = starts[b]!;
    for (; atA < endA && atB < endB; atA++, atB++) if (bytes[atA] !== bytes[atB]) return bytes[atA]! - bytes[atB]!;
    return endA - atA - (endB - atB);
  }

  /** The slot that holds the text, or the free one where it belongs. */
  #slotOf(bytes: Uint8Array, start: number, end: number, hash: number): number {
    const slots = this.#slots;
    const own = this.bytes;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const index = slots[slot]! - 1;
      if (index < 0) return slot;
      if (this.hashes[index] !== hash) continue;
      let ownAt = this.starts[index]!;
      if (this.starts[index + 1]! - ownAt !== end - start) continue;
      let at = start;
      while (at < end && bytes[at] === own[ownAt++]) at++;
      if (at === end) return slot;
    }
  }

  #add(bytes: Uint8Array, start: number, end: number, hash: number, kind: ValueKind, count: number): number {
    const slot = this.#slotOf(bytes, start, end, hash);
    const index = this.#slots[slot]! - 1;
    if (index < 0) return this.#append(slot, bytes, start, end, hash, kind, count);
    this.counts[index]! += count;
    if (kind > this.kinds[index]!) this.kinds[index] = kind;
    return index;
  }

  #append(
    slot: number,
    bytes: Uint8Array,
    start: number,
    end: number,
    hash: number,
    kind: ValueKind,
    count: number,
  ): number {
    let to = this.byteCount;
    if (to + end - start > this.bytes.length) this.bytes = enlarged(this.bytes, GROWTH * to + end - start);
    if (this.size === this.counts.length) this.#grow(GROWTH * this.size);
    const own = this.bytes;
    for (let at = start; at < end; at++) own[to++] = bytes[at]!;
    const index = this.size++;
    this.starts[index + 1] = to;
    this.hashes[index] = hash;
    this.kinds[index] = kind;
    this.counts[index] = count;
    this.#slots[slot] = index + 1;
    if (2 * this.size > this.#slots.length) this.#fillSlots(new Int32Array(2 * this.#slots.length));
    return index;
  }

  #grow(capacity: number): void {
    this.starts = enlarged(this.starts, capacity + 1);
    this.hashes = enlarged(this.hashes, capacity);
    this.kinds = enlarged(this.kinds, capacity);
    this.counts = enlarged(this.counts, capacity);
  }

  #fillSlots(slots: Int32Array<ArrayBuffer>): void {
    const mask = slots.length - 1;
    for (let index = 0; index < this.size; index++) {
      let slot = this.hashes[index]! & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = index + 1;
    }
    this.#slots = slots;
  }
}
