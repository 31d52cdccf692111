const PRIME_1 = 0x9e3779b1;
const PRIME_2 = 0x85ebca77;
const PRIME_3 = 0xc2b2ae3d;
const PRIME_4 = 0x27d4eb2f;
const PRIME_5 = 0x165667b1;
const STRIPE_BYTES = 16;

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));
const round = (accumulator: number, word: number): number =>
  Math.imul(rotate((accumulator + Math.imul(word, PRIME_2)) | 0, 13), PRIME_1);

/** XXH32 with the seed 0: the checksum of LZ4 frames. */
export class XxHash32 {
  readonly #accumulators = Int32Array.of(PRIME_1 + PRIME_2, PRIME_2, 0, -PRIME_1);
  /** The bytes after the last whole stripe. */
  #rest = Buffer.alloc(0);
  #length = 0;

  update(bytes: Buffer): this {
    this.#length += bytes.length;
    const all = this.#rest.length > 0 ? Buffer.concat([this.#rest, bytes]) : bytes;
    const view = new DataView(all.buffer, all.byteOffset, all.length);
    const accumulators = this.#accumulators;
    const end = all.length - (all.length % STRIPE_BYTES);
    for (let at = 0; at < end; at += 4) {
      const index = (at >> 2) & 3;
      accumulators[index] = round(accumulators[index]!, view.getInt32(at, true));
    }
    this.#rest = Buffer.from(all.subarray(end));
    return this;
  }

  digest(): number {
    const rest = this.#rest;
    const merged = [1, 7, 12, 18].reduce((sum, bits, index) => sum + rotate(this.#accumulators[index]!, bits), 0);
    let hash = ((this.#length < STRIPE_BYTES ? PRIME_5 : merged) + this.#length) | 0;
    let at = 0;
    for (; at + 4 <= rest.length; at += 4)
      hash = Math.imul(rotate((hash + Math.imul(rest.readInt32LE(at), PRIME_3)) | 0, 17), PRIME_4);
    for (; at < rest.length; at++) hash = Math.imul(rotate((hash + Math.imul(rest[at]!, PRIME_5)) | 0, 11), PRIME_1);
    hash = Math.imul(hash ^ (hash >>> 15), PRIME_2);
    hash = Math.imul(hash ^ (hash >>> 13), PRIME_3);
    return (hash ^ (hash >>> 16)) >>> 0;
  }
}
