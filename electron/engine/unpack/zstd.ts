import type { Transform } from 'node:stream';
import zlib from 'node:zlib';
import type { XXHashAPI } from 'xxhash-wasm';
import { ByteReader, type Chunks } from './byte-reader.ts';
import { Damage, damaged, wrongChecksum } from './damage.ts';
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
  yield await input.take(6 - isSingleSegment + [0, 1, 2, 4][descriptor & 3]! + sizeBytes);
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

/** 2 GiB or more, which overflows in that decoder. */
const hasHugeWindow = (header: Buffer): boolean =>
  (header[4]! & IS_SINGLE_SEGMENT) === 0 && 10 + (header[5]! >> 3) >= 31;

let hashes: Promise<XXHashAPI> | undefined;

/** This decoder passes over the checksum, so that is compared here. */
async function* decodeInJavaScript(parts: Chunks): Chunks {
  const hash = (await (hashes ??= import('xxhash-wasm').then((xxhash) => xxhash.default()))).create64();
  const output: Buffer[] = [];
  const decoder = new (await import('fzstd')).Decompress((bytes) => void output.push(Buffer.from(bytes)));
  function push(part: Uint8Array, isLast: boolean): Buffer[] {
    try {
      decoder.push(part, isLast);
    } catch (error) {
      throw damaged((error as Error).message);
    }
    for (const bytes of output) hash.update(bytes);
    return output.splice(0);
  }
  let header: Buffer | undefined;
  let last: Buffer | undefined;
  for await (last of parts) {
    if (header === undefined && hasHugeWindow(last))
      throw new Damage(
        'was made with zstd --long=31, which Kerf reads only on Node 22.15 or later. Unpack it with zstd first.',
      );
    header ??= last;
    yield* push(last, false);
  }
  yield* push(new Uint8Array(0), true);
  if (header![4]! & HAS_CHECKSUM && last!.readUInt32LE() !== Number(hash.digest() % 2n ** 32n)) throw wrongChecksum();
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
