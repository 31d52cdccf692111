import type { Transform } from 'node:stream';
import zlib from 'node:zlib';
import type { XXHashAPI } from 'xxhash-wasm';
import { ByteReader, type Chunks } from './byte-reader.ts';
import { Damage, damaged, Doubt, wrongChecksum } from './damage.ts';
import { ZlibEngine } from './zlib-engine.ts';

const FRAME_SIGNATURE = 0xfd2fb528;
const RUN_BLOCK = 1;
const HAS_CHECKSUM = 4;
const IS_SINGLE_SEGMENT = 32;
/** ZSTD_d_windowLogMax, raised so that files made with `--long` are read. */
const LONG_WINDOWS = { 100: 31 };

/** A frame's header, blocks and checksum (RFC 8878). Fed these one by one, a decoder gives at most 128 kB a step. */
async function* partsOfFrame(input: ByteReader): Chunks {
  const descriptor = (await input.peek(5))[4] ?? 0;
  const isSingleSegment = descriptor & IS_SINGLE_SEGMENT ? 1 : 0;
  const sizeBytes = [isSingleSegment, 2, 4, 8][descriptor >> 6]!;
  const dictionaryAt = 6 - isSingleSegment;
  const sizeAt = dictionaryAt + [0, 1, 2, 4][descriptor & 3]!;
  const frameHeader = await input.take(sizeAt + sizeBytes);
  if (frameHeader.subarray(dictionaryAt, sizeAt).some((byte) => byte !== 0))
    throw new Damage('was made with a zstd dictionary, which Kerf does not have. Unpack it with zstd -D first.');
  yield frameHeader;
  for (let isLast = false; !isLast;) {
    const ahead = await input.peek(3);
    if (ahead.length < 3) throw input.shortage();
    const header = ahead.readUIntLE(0, 3);
    isLast = (header & 1) === 1;
    yield await input.take(3 + (((header >> 1) & 3) === RUN_BLOCK ? 1 : header >> 3));
  }
  if (descriptor & HAS_CHECKSUM) yield await input.take(4);
}

async function* decodeWithNode(parts: Chunks, stream: Transform & zlib.Zlib): Chunks {
  const engine = new ZlibEngine(stream);
  try {
    for await (const part of parts) yield* engine.push(part);
  } finally {
    engine.close();
  }
}

/** How far back a frame may refer. A single segment has no window but its own length. */
function windowOf(header: Buffer): number | null {
  if (header[4]! & IS_SINGLE_SEGMENT) return null;
  return 2 ** (10 + (header[5]! >> 3)) * (1 + (header[5]! & 7) / 8);
}

/** This overflows in fzstd. */
const HUGE_WINDOW = 2 ** 31;
/** fzstd promises to follow a reference only so far back. Beyond that it may copy the wrong bytes, and says nothing. */
const SURE_DISTANCE = 2 ** 25;
const TOO_FAR_BACK =
  'was made with zstd --long or --ultra, which Kerf reads reliably only on Node 22.15 or later. Unpack it with zstd first.';

let hashes: Promise<XXHashAPI> | undefined;

/** fzstd passes over the checksum, so that is compared here. */
async function* decodeInJavaScript(parts: Chunks): Chunks {
  const hash = (await (hashes ??= import('xxhash-wasm').then((xxhash) => xxhash.default()))).create64();
  const output: Buffer[] = [];
  const decoder = new (await import('fzstd')).Decompress((bytes) => void output.push(Buffer.from(bytes)));
  let length = 0;
  function push(part: Uint8Array, isLast: boolean): Buffer[] {
    try {
      decoder.push(part, isLast);
    } catch (error) {
      throw damaged((error as Error).message);
    }
    for (const bytes of output) {
      hash.update(bytes);
      length += bytes.length;
    }
    return output.splice(0);
  }
  let header: Buffer | undefined;
  let last: Buffer | undefined;
  for await (last of parts) {
    if (header === undefined && (windowOf(last) ?? 0) >= HUGE_WINDOW)
      throw new Damage(
        'was made with zstd --long=31, which Kerf reads only on Node 22.15 or later. Unpack it with zstd first.',
      );
    header ??= last;
    yield* push(last, false);
  }
  yield* push(new Uint8Array(0), true);
  const hasChecksum = (header![4]! & HAS_CHECKSUM) !== 0;
  if (hasChecksum && last!.readUInt32LE() === Number(hash.digest() % 2n ** 32n)) return;
  if (Math.min(length, windowOf(header!) ?? length) > SURE_DISTANCE) throw new Doubt(TOO_FAR_BACK);
  if (hasChecksum) throw wrongChecksum();
}

/** Reads one frame. Node has a decoder of its own from 22.15 on. */
export async function* readStream(input: ByteReader): Chunks {
  if ((await input.peek(4)).readUInt32LE() !== FRAME_SIGNATURE) {
    const skippedBytes = (await input.take(8)).readUInt32LE(4);
    return await new ByteReader(input.chunks(skippedBytes)).drain();
  }
  const { createZstdDecompress } = zlib as { createZstdDecompress?: (options: object) => Transform & zlib.Zlib };
  const stream = createZstdDecompress?.({ chunkSize: 256 * 1024, params: LONG_WINDOWS });
  yield* stream ? decodeWithNode(partsOfFrame(input), stream) : decodeInJavaScript(partsOfFrame(input));
}
