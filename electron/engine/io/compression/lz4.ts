// The LZ4 frame format. `lz4js` checks neither bounds nor checksums, and the other packages are native addons or need
// the whole file at once.
import { ByteReader, type Chunks } from './byte-reader.ts';
import { ChecksumMismatch, corrupt, Damage } from './damage.ts';
import { VERIFIED } from './layer.ts';
import { decodeLz4Block } from './lz4-block.ts';
import { XxHash32 } from './xxhash32.ts';

const LEGACY_SIGNATURE = 0x184c2102;
/** Without its lowest four bits, which may be any. */
const SKIPPABLE_SIGNATURE = 0x184d2a5;
const HAS_DICTIONARY = 1;
const HAS_CONTENT_CHECKSUM = 4;
const HAS_CONTENT_SIZE = 8;
const HAS_BLOCK_CHECKSUMS = 16;
const HAS_INDEPENDENT_BLOCKS = 32;
const VERSION = 1;
/** The highest bit of a block's size. */
const IS_STORED = 2 ** 31;
const WINDOW_BYTES = 64 * 1024;
const LEGACY_BLOCK_BYTES = 8 * 1024 * 1024;
/** What a legacy block takes if it does not compress at all. A larger number is the signature of the next frame. */
const MAX_LEGACY_COMPRESSED_BYTES = LEGACY_BLOCK_BYTES + Math.ceil(LEGACY_BLOCK_BYTES / 255) + 16;
/** No byte of a block stands for more text than this. */
const MAX_RATIO = 255;
const NO_BYTES = Buffer.alloc(0);

const checksumOf = (bytes: Buffer): number => new XxHash32().update(bytes).digest();
const takeWord = async (input: ByteReader): Promise<number> => (await input.take(4)).readUInt32LE();

async function peekWord(input: ByteReader): Promise<number | null> {
  const ahead = await input.peek(4);
  return ahead.length < 4 ? null : ahead.readUInt32LE();
}

function decode(block: Buffer, window: Buffer, maxBytes: number): Buffer {
  const output = Buffer.allocUnsafe(window.length + Math.min(maxBytes, block.length * MAX_RATIO));
  window.copy(output);
  const end = decodeLz4Block(block, output, window.length);
  if (end < 0) throw corrupt('its lz4 data does not decode');
  return output.subarray(window.length, end);
}

async function readDescriptor(input: ByteReader): Promise<{ flags: number; maxBlockBytes: number; size?: number }> {
  const flags = (await input.peek())[0] ?? 0;
  const descriptor = await input.take(2 + (flags & HAS_CONTENT_SIZE ? 8 : 0) + (flags & HAS_DICTIONARY ? 4 : 0));
  const [checksum] = await input.take(1);
  const sizeCode = descriptor[1]! >> 4;
  const isValid = flags >> 6 === VERSION && sizeCode >= 4 && sizeCode <= 7;
  if (!isValid || checksum !== ((checksumOf(descriptor) >> 8) & 255)) throw corrupt('its lz4 header is not valid');
  if (flags & HAS_DICTIONARY)
    throw new Damage('was made with an lz4 dictionary, which Kerf does not have. Decompress it with lz4 -D first.');
  const size = flags & HAS_CONTENT_SIZE ? Number(descriptor.readBigUInt64LE(2)) : undefined;
  return { flags, maxBlockBytes: 4 ** (4 + sizeCode), size };
}

async function* readFrame(input: ByteReader): Chunks {
  const { flags, maxBlockBytes, size } = await readDescriptor(input);
  const contentHash = flags & HAS_CONTENT_CHECKSUM ? new XxHash32() : null;
  // A whole frame ends with a block size of 0, before its checksum.
  const endMarkAt = contentHash ? 8 : 4;
  input.hasValidEnding = (tail) => tail.readUInt32LE(Math.max(0, tail.length - endMarkAt)) === 0;
  let window: Buffer = NO_BYTES;
  let length = 0;
  for (let header = await takeWord(input); header !== 0; header = await takeWord(input)) {
    if (header % IS_STORED > maxBlockBytes) throw corrupt('an lz4 block header is not valid');
    const block = await input.take(header % IS_STORED);
    if (flags & HAS_BLOCK_CHECKSUMS && (await takeWord(input)) !== checksumOf(block))
      throw corrupt('the checksum of an lz4 block is wrong');
    const text = header >= IS_STORED ? block : decode(block, window, maxBlockBytes);
    // Both come before the text is handed on, since its reader may change it in place.
    contentHash?.update(text);
    if (!(flags & HAS_INDEPENDENT_BLOCKS))
      window = Buffer.concat([window, text.subarray(-WINDOW_BYTES)]).subarray(-WINDOW_BYTES);
    length += text.length;
    yield text;
    if (flags & HAS_BLOCK_CHECKSUMS) yield VERIFIED;
  }
  input.hasValidEnding = undefined;
  const matches = !contentHash || (await takeWord(input)) === contentHash.digest();
  if (!matches) throw new ChecksumMismatch();
  if (size !== undefined && size !== length) throw corrupt('its text is not as long as its header says');
  if (contentHash) yield VERIFIED;
}

/** What `lz4 -l` writes: blocks with no checksum and no end mark. */
async function* readLegacyFrame(input: ByteReader): Chunks {
  for (let size = await peekWord(input); size && size <= MAX_LEGACY_COMPRESSED_BYTES; size = await peekWord(input)) {
    input.skip(4);
    yield decode(await input.take(size), NO_BYTES, LEGACY_BLOCK_BYTES);
  }
}

/** Reads one frame, and the skippable frames after it. */
export async function* readStream(input: ByteReader): Chunks {
  yield* (await takeWord(input)) === LEGACY_SIGNATURE ? readLegacyFrame(input) : readFrame(input);
  while (((await peekWord(input)) ?? 0) >>> 4 === SKIPPABLE_SIGNATURE) {
    const skippedBytes = (await input.take(8)).readUInt32LE(4);
    await new ByteReader(input.chunks(skippedBytes)).drain();
  }
}
