import { decodeShape } from './message-shapes.ts';
import type { Shaper } from './shaper.ts';

const SLOTS = 1 << 14;
const MAX_SHAPES = SLOTS / 2;
const MAX_WORDS = 1 << 18;

/** Caches a value computed from a shape, keyed by the shape's bytes. It is cleared when full. */
export class ShapeCache<Value> {
  readonly #compute: (shape: string) => Value;
  /** For each slot: 0, or where in `#words` a record lies. */
  readonly #slots = new Int32Array(SLOTS);
  /** For each slot, the hash of the last shape that missed there. A shape is cached only when it misses twice. */
  readonly #missed = new Int32Array(SLOTS);
  /** Records: a shape's length in bytes, the index of its value, then its bytes, four to a word. */
  #words = new Int32Array(1024);
  #used = 1;
  #values: Value[] = [];

  constructor(compute: (shape: string) => Value) {
    this.#compute = compute;
  }

  get(shaper: Shaper): Value {
    const { words: shape, length } = shaper;
    const size = (length + 3) >> 2;
    let hash = length;
    for (let i = 0; i < size; i++) hash = Math.imul(hash ^ shape[i]!, 0x9e3779b1) ^ (hash >>> 15);
    const words = this.#words;
    for (let slot = Math.imul(hash, 0x85ebca6b) >>> 18; ; slot = (slot + 1) % SLOTS) {
      const record = this.#slots[slot]!;
      if (record === 0)
        return this.#missed[slot] === hash ? this.#add(shaper, slot, size) : this.#computeUncached(shaper, slot, hash);
      if (words[record] !== length) continue;
      let same = 0;
      while (same < size && words[record + 2 + same] === shape[same]) same++;
      if (same === size) return this.#values[words[record + 1]!]!;
    }
  }

  #clear(): void {
    this.#slots.fill(0);
    this.#used = 1;
    this.#values = [];
  }

  #computeUncached(shaper: Shaper, slot: number, hash: number): Value {
    this.#missed[slot] = hash;
    return this.#compute(decodeShape(shaper));
  }

  #add(shaper: Shaper, slot: number, size: number): Value {
    const record = this.#used;
    this.#used += 2 + size;
    if (this.#used > this.#words.length) {
      const larger = new Int32Array(2 * this.#used);
      larger.set(this.#words);
      this.#words = larger;
    }
    const words = this.#words;
    words[record] = shaper.length;
    words[record + 1] = this.#values.length;
    for (let i = 0; i < size; i++) words[record + 2 + i] = shaper.words[i]!;
    const value = this.#compute(decodeShape(shaper));
    this.#slots[slot] = record;
    if (this.#values.push(value) >= MAX_SHAPES || this.#used > MAX_WORDS) this.#clear();
    return value;
  }
}
