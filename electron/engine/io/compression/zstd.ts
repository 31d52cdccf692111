import type { Transform } from 'node:stream';
import zlib from 'node:zlib';
import { thresholds } from '../bytes/thresholds.ts';
import { ByteReader, type Chunks } from './byte-reader.ts';
import type { CheckpointQueue } from './checkpoint-queue.ts';
import { ChecksumMismatch, corrupt, Damage, Unreadable } from './damage.ts';
import { VERIFIED } from './layer.ts';
import type { WasmMemory } from './wasm-snapshot.ts';
import { ZlibDecoder } from './zlib-decoder.ts';

const FRAME_SIGNATURE = 0xfd2fb528;
const HAS_CHECKSUM = 4;
const IS_SINGLE_SEGMENT = 32;
const RUN_BLOCK = 1;
const RESERVED_BLOCK = 3;
const MAX_BLOCK_BYTES = 128 * 1024;
/** ZSTD_d_windowLogMax, raised so that files made with `--long` are read. */
const LONG_WINDOWS = { 100: 31 };
/** Values of ZSTD_ErrorCode. */
const WINDOW_TOO_LARGE = 16;
const CHECKSUM_WRONG = 22;
const OUT_OF_MEMORY = 64;
/** The largest window that a 32-bit libzstd accepts, as a frame's header encodes it and in bytes: 1.875 GiB. */
const MAX_WASM_WINDOW = { descriptor: 0xa7, bytes: 1.875 * 2 ** 30 };

interface Decoder {
  /** Set if its chunks are views of this. */
  readonly memory?: WasmMemory;
  push(part: Buffer): AsyncIterable<Buffer> | Iterable<Buffer>;
  close(): void;
}

const windowTooLarge = (): Damage =>
  new Unreadable(
    'needs a larger zstd window than Kerf can allocate. Decompress it with zstd -d --long=31 first.' +
      ('createZstdDecompress' in zlib ? '' : ' Node 22.15 and later can allocate the 2 GiB of --long=31.'),
  );

function damageOf(error: unknown): unknown {
  const { errno } = error as { errno?: number };
  if (errno === undefined) return error;
  if (errno === WINDOW_TOO_LARGE || errno === OUT_OF_MEMORY) return windowTooLarge();
  return errno === CHECKSUM_WRONG ? new ChecksumMismatch() : corrupt('its zstd data does not decode');
}

/** RFC 8878, 3.1.1.1. Returns a copy. */
async function readFrameHeader(input: ByteReader): Promise<Buffer> {
  const descriptor = (await input.peek(5))[4] ?? 0;
  const isSingleSegment = descriptor & IS_SINGLE_SEGMENT ? 1 : 0;
  const sizeBytes = [isSingleSegment, 2, 4, 8][descriptor >> 6]!;
  const dictionaryAt = 6 - isSingleSegment;
  const sizeAt = dictionaryAt + [0, 1, 2, 4][descriptor & 3]!;
  const header = await input.take(sizeAt + sizeBytes);
  if (header.subarray(dictionaryAt, sizeAt).some((byte) => byte !== 0))
    throw new Damage('was made with a zstd dictionary, which Kerf does not have. Decompress it with zstd -D first.');
  return Buffer.from(header);
}

/** The text that a decoder must keep, to within a factor of two. Each thread that decodes a span would allocate it. */
function windowOf(header: Buffer): number {
  if (!(header[4]! & IS_SINGLE_SEGMENT)) return 2 ** (10 + (header[5]! >> 3));
  const sizeBytes = [1, 2, 4, 8][header[4]! >> 6]!;
  return header.readUIntLE(header.length - sizeBytes, Math.min(6, sizeBytes));
}

/** Given a frame in these parts, a decoder gives at most 128 KiB a step, and never reads beyond the frame's end. */
async function* partsOfFrame(header: Buffer, input: ByteReader, beforeBlock: () => void): Chunks {
  yield header;
  for (let isLast = false; !isLast;) {
    beforeBlock();
    const ahead = await input.peek(3);
    if (ahead.length < 3) throw input.endOfInputError();
    const blockHeader = ahead.readUIntLE(0, 3);
    const type = (blockHeader >> 1) & 3;
    const size = blockHeader >> 3;
    if (type === RESERVED_BLOCK || size > MAX_BLOCK_BYTES) throw corrupt('a zstd block header is not valid');
    isLast = (blockHeader & 1) === 1;
    yield await input.take(3 + (type === RUN_BLOCK ? 1 : size));
  }
  if (header[4]! & HAS_CHECKSUM) yield await input.take(4);
}

/** Node has libzstd from 22.15 on. `maxBytes` is how much of the frame the decoder is sure to get right. */
async function openDecoder(header: Buffer, takesSnapshots = false): Promise<{ decoder: Decoder; maxBytes: number }> {
  const { createZstdDecompress } = zlib as { createZstdDecompress?: (options: object) => Transform & zlib.Zlib };
  const stream = takesSnapshots ? undefined : createZstdDecompress?.({ chunkSize: 256 * 1024, params: LONG_WINDOWS });
  if (stream) return { decoder: new ZlibDecoder(stream), maxBytes: Infinity };
  const decoder = await (await import('./zstd-wasm.ts')).WasmDecoder.open();
  if (header[4]! & IS_SINGLE_SEGMENT || header[5]! <= MAX_WASM_WINDOW.descriptor)
    return { decoder, maxBytes: Infinity };
  // From a pipe, --long=31 declares 2 GiB however short the text. A smaller window serves until the text outgrows it.
  header[5] = MAX_WASM_WINDOW.descriptor;
  return { decoder, maxBytes: MAX_WASM_WINDOW.bytes };
}

/** Reads one frame. */
export async function* readStream(input: ByteReader, checkpoints?: CheckpointQueue): Chunks {
  if ((await input.peek(4)).readUInt32LE() !== FRAME_SIGNATURE) {
    const skippedBytes = (await input.take(8)).readUInt32LE(4);
    return await new ByteReader(input.chunks(skippedBytes)).drain();
  }
  checkpoints?.offer(8 * input.position);
  const header = await readFrameHeader(input);
  if (checkpoints && windowOf(header) > thresholds.maxSnapshotBytes) checkpoints.isStopped = true;
  const { decoder, maxBytes } = await openDecoder(header, checkpoints?.takesSnapshots && !checkpoints.isStopped);
  const { memory } = decoder;
  const copy = checkpoints?.copy ?? ((chunk: Buffer): Buffer => Buffer.from(chunk));
  const beforeBlock = (): void => memory && checkpoints?.offerSnapshot(8 * input.position, memory.buffer);
  let length = 0;
  try {
    for await (const part of partsOfFrame(header, input, beforeBlock)) {
      if (length + MAX_BLOCK_BYTES > maxBytes) throw windowTooLarge();
      for await (const bytes of decoder.push(part)) {
        length += bytes.length;
        yield memory ? copy(bytes) : bytes;
      }
    }
  } catch (error) {
    throw damageOf(error);
  } finally {
    decoder.close();
  }
  if (header[4]! & HAS_CHECKSUM) yield VERIFIED;
}
