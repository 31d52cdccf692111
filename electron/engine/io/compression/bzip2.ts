// The package's public stream decodes all the blocks it holds in one call, which for a bomb is gigabytes with no pause.
// So its block decoder is called directly, and its version is pinned. `seek-bzip` has a public block decoder, but it
// does not say where a block ends, and takes half as long again.
import bzip2 from 'unbzip2-stream/lib/bzip2.js';
import type { ByteReader, Chunks } from './byte-reader.ts';
import type { CheckpointQueue } from './checkpoint-queue.ts';
import { corrupt, truncated } from './damage.ts';
import { VERIFIED } from './layer.ts';
import { copyChunks, type Span, type SpanDecoder } from './span.ts';

/** A block of 900 kB that does not compress still fits in this. */
const MAX_BLOCK_BYTES = 1024 * 1024;

class OutOfBits extends Error {}

const BLOCK_SIZE_UNIT = 100_000;

/** The library's bit reader: so many bits from `bit` on, or with null the rest of the byte. */
function bitReaderOf(position: { bytes: Buffer; bit: number }): (count: number | null) => number {
  return (count) => {
    const { bytes } = position;
    let { bit } = position;
    const end = count === null ? Math.ceil(bit / 8) * 8 : bit + count;
    if (end > bytes.length * 8) throw new OutOfBits();
    let value = 0;
    for (; bit < end; bit++) value = (value << 1) | ((bytes[bit >> 3]! >> (7 - (bit & 7))) & 1);
    position.bit = end;
    return value;
  };
}

/** `checksum` is the stream's so far, and null after its end. */
function decodeBlock(
  readBits: ReturnType<typeof bitReaderOf>,
  table: Int32Array,
  checksum: number,
  endOfInputError: () => unknown,
): { text: Buffer; checksum: number | null } {
  let output = Buffer.allocUnsafe(2 * table.length);
  let length = 0;
  function write(byte: number): void {
    if (length === output.length) output = Buffer.concat([output], 2 * length);
    output[length++] = byte;
  }
  try {
    const next = bzip2.decompress(readBits, write, table, table.length, checksum);
    return { text: output.subarray(0, length), checksum: next };
  } catch (error) {
    throw error instanceof OutOfBits ? endOfInputError() : corrupt('a block does not decode');
  }
}

/** Reads one stream, a block at a time. A block is given only after its checksum has matched. */
export async function* readStream(input: ByteReader, checkpoints?: CheckpointQueue): Chunks {
  const position = { bytes: await input.peek(4), bit: 0 };
  const readBits = bitReaderOf(position);
  const blockSize = bzip2.header(readBits);
  const table = new Int32Array(BLOCK_SIZE_UNIT * blockSize);
  // A span ends with its stream, whose checksum would not match the blocks of the span alone.
  checkpoints?.add(8 * input.position + position.bit, blockSize);
  for (let checksum: number | null = 0; checksum !== null;) {
    position.bytes = await input.peek(MAX_BLOCK_BYTES);
    checkpoints?.offer(8 * input.position + position.bit, { parameter: blockSize });
    const block = decodeBlock(readBits, table, checksum, () => input.endOfInputError());
    checksum = block.checksum;
    input.skip(position.bit >> 3);
    position.bit &= 7;
    yield block.text;
    yield VERIFIED;
  }
}

function* blocksOf({ compressed, firstBit, parameter }: Span): Generator<Buffer, void> {
  const readBits = bitReaderOf({ bytes: compressed, bit: firstBit });
  const table = new Int32Array(BLOCK_SIZE_UNIT * parameter);
  for (let checksum: number | null = 0; checksum !== null;) {
    const block = decodeBlock(readBits, table, checksum, truncated);
    checksum = block.checksum;
    yield block.text;
  }
}

export function loadSpanDecoder(): SpanDecoder {
  return (span, buffer) => copyChunks(blocksOf(span), span, buffer);
}
