import { crc32 } from 'node:zlib';
import type { ByteReader, Chunks } from './byte-reader.ts';
import { ChecksumMismatch, corrupt } from './damage.ts';
import { VERIFIED } from './layer.ts';
import { inflate } from './zlib-decoder.ts';

const HAS_HEADER_CRC = 2;
const HAS_EXTRA = 4;
const HAS_NAME = 8;
const HAS_COMMENT = 16;
/** One of these could signal a field, which would be taken for data. */
const RESERVED_FLAGS = 0xe0;
const TRAILER_BYTES = 8;
/** Garbage seldom decodes for longer than this without an error. */
const MAX_LENGTH_DRIFT = 2 * 1024 * 1024;

/** Up to and with its closing NUL. */
async function skipText(input: ByteReader): Promise<void> {
  for (let end = -1; end < 0;) {
    const bytes = await input.peek();
    if (bytes.length === 0) throw input.endOfInputError();
    end = bytes.indexOf(0);
    input.skip(end < 0 ? bytes.length : end + 1);
  }
}

async function skipHeader(input: ByteReader): Promise<void> {
  const flags = (await input.take(10))[3]!;
  if (flags & RESERVED_FLAGS) throw corrupt('its gzip header has unknown flags');
  if (flags & HAS_EXTRA) await input.take((await input.take(2)).readUInt16LE());
  for (const text of [HAS_NAME, HAS_COMMENT]) if (flags & text) await skipText(input);
  if (flags & HAS_HEADER_CRC) await input.take(2);
}

/**
 * A whole file ends with the length of its last member's text: about what was decoded, or little if the decoder has run
 * on through later members. The last bytes of a truncated file look like that about once in a thousand times.
 */
function endsWithLength(tail: Buffer, decodedBytes: number): boolean {
  const stated = tail.readUInt32LE(tail.length - 4);
  return stated < MAX_LENGTH_DRIFT || Math.abs(stated - (decodedBytes % 2 ** 32)) < MAX_LENGTH_DRIFT;
}

/** Reads one member (RFC 1952). Node's own gunzip loses the last of the text when other bytes follow it. */
export async function* readStream(input: ByteReader): Chunks {
  let checksum = 0;
  let length = 0;
  input.hasValidEnding = (tail) => length > 0 && endsWithLength(tail, length);
  await skipHeader(input);
  for await (const bytes of inflate(input)) {
    checksum = crc32(bytes, checksum);
    length += bytes.length;
    yield bytes;
  }
  // Of a trailer that is cut through, what remains is compared.
  const stated = (await input.peek(TRAILER_BYTES)).subarray(0, 4);
  if (stated.length === 0) throw input.endOfInputError();
  input.hasValidEnding = undefined;
  const matches = stated.readUIntLE(0, stated.length) === checksum % 256 ** stated.length;
  if (matches && stated.length === 4) yield VERIFIED;
  if (!matches) {
    input.skip(Math.min(TRAILER_BYTES, (await input.peek()).length));
    throw new ChecksumMismatch();
  }
  await input.take(TRAILER_BYTES);
}
