const MIN_MATCH_BYTES = 4;
/** A length with this value in the token continues in the bytes that follow. */
const LONG_LENGTH = 15;
/** Shorter copies are faster in a loop than through a call. */
const MIN_BULK_COPY_BYTES = 48;

/**
 * Decodes an LZ4 block into `output` from `start` on. Matches may refer to the bytes before `start`. Returns where the
 * text ends, or -1 if the block is not valid or does not fit.
 */
export function decodeLz4Block(block: Uint8Array, output: Uint8Array, start: number): number {
  let at = 0;
  let end = start;
  function readLength(inToken: number): number {
    let length = inToken;
    for (let more = inToken === LONG_LENGTH; more && at < block.length; at++) {
      length += block[at]!;
      more = block[at] === 255;
    }
    return length;
  }

  while (at < block.length) {
    const token = block[at++]!;
    const literals = readLength(token >> 4);
    if (at + literals > block.length || end + literals > output.length) return -1;
    if (literals >= MIN_BULK_COPY_BYTES) output.set(block.subarray(at, at + literals), end);
    else for (let i = 0; i < literals; i++) output[end + i] = block[at + i]!;
    at += literals;
    end += literals;
    // The last sequence has no match.
    if (at === block.length) return end;

    if (at + 2 > block.length) return -1;
    const distance = block[at]! | (block[at + 1]! << 8);
    at += 2;
    const length = readLength(token & 15) + MIN_MATCH_BYTES;
    if (distance === 0 || distance > end || end + length > output.length) return -1;
    const from = end - distance;
    if (length >= MIN_BULK_COPY_BYTES && length <= distance) output.copyWithin(end, from, from + length);
    else for (let i = 0; i < length; i++) output[end + i] = output[from + i]!;
    end += length;
  }
  return -1;
}
