// The package's public stream decodes all the blocks it holds in one call, which for a bomb is gigabytes with no pause.
// So its block decoder is called directly, and its version is pinned. `seek-bzip` has a public block decoder, but it
// does not say where a block ends, and takes half as long again.
import bzip2 from 'unbzip2-stream/lib/bzip2.js';
import type { ByteReader, Chunks } from './byte-reader.ts';
import { corrupt } from './damage.ts';
import { VERIFIED } from './layer.ts';

/** A block of 900 kB that does not compress still fits in this. */
const MAX_BLOCK_BYTES = 1024 * 1024;

class OutOfBits extends Error {}

/** Reads one stream, a block at a time. A block is given only after its checksum has matched. */
export async function* readStream(input: ByteReader): Chunks {
  let bytes: Buffer = await input.peek(4);
  let bit = 0;
  function readBits(count: number | null): number {
    const end = count === null ? Math.ceil(bit / 8) * 8 : bit + count;
    if (end > bytes.length * 8) throw new OutOfBits();
    let value = 0;
    for (; bit < end; bit++) value = (value << 1) | ((bytes[bit >> 3]! >> (7 - (bit & 7))) & 1);
    return value;
  }

  const table = new Int32Array(100_000 * bzip2.header(readBits));
  let output = Buffer.alloc(0);
  let length = 0;
  function write(byte: number): void {
    if (length === output.length) output = Buffer.concat([output], 2 * length);
    output[length++] = byte;
  }

  for (let checksum: number | null = 0; checksum !== null;) {
    bytes = await input.peek(MAX_BLOCK_BYTES);
    output = Buffer.allocUnsafe(2 * table.length);
    length = 0;
    try {
      checksum = bzip2.decompress(readBits, write, table, table.length, checksum);
    } catch (error) {
      throw error instanceof OutOfBits ? input.endOfInputError() : corrupt('a block does not decode');
    }
    input.skip(bit >> 3);
    bit &= 7;
    yield output.subarray(0, length);
    yield VERIFIED;
  }
}
