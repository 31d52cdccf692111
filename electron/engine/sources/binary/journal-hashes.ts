// The two hash functions of the journal's file format.

/** A 64-bit hash as two signed 32-bit halves, which are far cheaper to combine than a bigint. */
export interface Hash {
  high: number;
  low: number;
}

export const bigintOf = ({ high, low }: Hash): bigint => (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/** Little-endian, with zeros in place of the bytes from `end` on. */
function wordAt(bytes: Uint8Array, at: number, end: number): number {
  if (at + 4 <= end) return bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16) | (bytes[at + 3]! << 24);
  let word = 0;
  for (let i = end - 1; i >= at; i--) word = (word << 8) | bytes[i]!;
  return word;
}

/** Bob Jenkins's lookup3 (`hashlittle2`), with both seeds 0. */
export function jenkinsHash(bytes: Uint8Array): Hash {
  const end = bytes.length;
  let a = (0xdeadbeef + end) | 0;
  let b = a;
  let c = a;
  if (end === 0) return { high: c, low: b };
  for (let at = 0; ; at += 12) {
    a = (a + wordAt(bytes, at, end)) | 0;
    b = (b + wordAt(bytes, at + 4, end)) | 0;
    c = (c + wordAt(bytes, at + 8, end)) | 0;
    if (at + 12 >= end) break;
    a = (a - c) ^ rotate(c, 4);
    c = (c + b) | 0;
    b = (b - a) ^ rotate(a, 6);
    a = (a + c) | 0;
    c = (c - b) ^ rotate(b, 8);
    b = (b + a) | 0;
    a = (a - c) ^ rotate(c, 16);
    c = (c + b) | 0;
    b = (b - a) ^ rotate(a, 19);
    a = (a + c) | 0;
    c = (c - b) ^ rotate(b, 4);
    b = (b + a) | 0;
  }
  c = ((c ^ b) - rotate(b, 14)) | 0;
  a = ((a ^ c) - rotate(c, 11)) | 0;
  b = ((b ^ a) - rotate(a, 25)) | 0;
  c = ((c ^ b) - rotate(b, 16)) | 0;
  a = ((a ^ c) - rotate(c, 4)) | 0;
  b = ((b ^ a) - rotate(a, 14)) | 0;
  c = ((c ^ b) - rotate(b, 24)) | 0;
  return { high: c, low: b };
}

const SIP_INITIAL_STATE = [0x736f6d6570736575n, 0x646f72616e646f6dn, 0x6c7967656e657261n, 0x7465646279746573n];

/** SipHash-2-4. It is slow, and is needed only to find the damaged field of an entry. */
export function sipHash(bytes: Buffer, key: Buffer): bigint {
  const state = BigUint64Array.from(SIP_INITIAL_STATE, (word, index) => word ^ key.readBigUInt64LE(8 * (index % 2)));
  const rotated = (index: number, bits: bigint): bigint => (state[index]! << bits) | (state[index]! >> (64n - bits));
  function mix(sum: number, other: number, bits: bigint): void {
    state[sum]! += state[other]!;
    state[other] = rotated(other, bits) ^ state[sum]!;
  }
  function runRounds(count: number): void {
    for (let round = 0; round < count; round++) {
      mix(0, 1, 13n);
      state[0] = rotated(0, 32n);
      mix(2, 3, 16n);
      mix(0, 3, 21n);
      mix(2, 1, 17n);
      state[2] = rotated(2, 32n);
    }
  }

  const padded = Buffer.concat([bytes], bytes.length - (bytes.length % 8) + 8);
  padded[padded.length - 1] = bytes.length & 255;
  for (let at = 0; at < padded.length; at += 8) {
    const word = padded.readBigUInt64LE(at);
    state[3]! ^= word;
    runRounds(2);
    state[0]! ^= word;
  }
  state[2]! ^= 255n;
  runRounds(4);
  return state.reduce((hash, word) => hash ^ word);
}

/** Whether `target` is the XOR of some of the hashes, by Gaussian elimination. */
export function isXorOfSome(target: bigint, hashes: readonly bigint[]): boolean {
  const basis: bigint[] = [];
  const reduce = (value: bigint): bigint =>
    basis.reduce((rest, vector) => ((rest ^ vector) < rest ? rest ^ vector : rest), value);
  for (const hash of hashes) {
    const rest = reduce(hash);
    if (rest !== 0n) basis.push(rest);
  }
  return reduce(target) === 0n;
}
