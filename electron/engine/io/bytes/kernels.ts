/**
 * The searches that run over every byte. Both write the indexes of their hits in `bytes[from, to)` to `hits`, in
 * order, and return how many; they stop when `hits` is full. Hits of a literal may overlap.
 */
export interface Kernels {
  lineBreaks(bytes: Uint8Array, from: number, to: number, hits: Int32Array): number;
  /** `ignoreCase` folds ASCII letters. The literal is not empty. */
  find(bytes: Uint8Array, from: number, to: number, hits: Int32Array, literal: Uint8Array, ignoreCase: boolean): number;
}

export const asBuffer = (bytes: Uint8Array, from = 0, to = bytes.length): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset + from, to - from);

function findExact(bytes: Uint8Array, from: number, to: number, hits: Int32Array, needle: Uint8Array | number): number {
  const buffer = asBuffer(bytes, 0, to);
  let count = 0;
  for (let at = buffer.indexOf(needle, from); at >= 0 && count < hits.length; at = buffer.indexOf(needle, at + 1)) {
    hits[count++] = at;
  }
  return count;
}

const FOLDED = Uint8Array.from({ length: 256 }, (_, byte) => (byte >= 65 && byte <= 90 ? byte + 32 : byte));

/** Horspool's search: the byte under the literal's end says how far it may move on. */
function findIgnoringCase(bytes: Uint8Array, from: number, to: number, hits: Int32Array, literal: Uint8Array): number {
  const folded = literal.map((byte) => FOLDED[byte]!);
  const last = folded.length - 1;
  const skips = new Int32Array(256).fill(folded.length);
  for (let i = 0; i < last; i++) skips[folded[i]!] = last - i;
  let count = 0;
  for (let at = from; at + last < to && count < hits.length; at += skips[FOLDED[bytes[at + last]!]!]!) {
    let i = last;
    while (i >= 0 && FOLDED[bytes[at + i]!] === folded[i]) i--;
    if (i < 0) hits[count++] = at;
  }
  return count;
}

/** What runs without the addon, with the same results. */
export const SCRIPT_KERNELS: Kernels = {
  lineBreaks: (bytes, from, to, hits) => findExact(bytes, from, to, hits, 10),
  find: (bytes, from, to, hits, literal, ignoreCase) =>
    ignoreCase ? findIgnoringCase(bytes, from, to, hits, literal) : findExact(bytes, from, to, hits, literal),
};
