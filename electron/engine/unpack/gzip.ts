import { crc32 } from 'node:zlib';
import type { ByteReader, Chunks } from './byte-reader.ts';
import { damaged, wrongChecksum } from './damage.ts';
import { inflate } from './zlib-engine.ts';

const HAS_HEADER_CRC = 2;
const HAS_EXTRA = 4;
const HAS_NAME = 8;
const HAS_COMMENT = 16;
/** One of these could announce a field, which would be taken for data. */
const RESERVED_FLAGS = 0xe0;

/** Up to and with its closing NUL. */
async function skipText(input: ByteReader): Promise<void> {
  for (let end = -1; end < 0;) {
    const bytes = await input.peek();
    if (bytes.length === 0) throw input.shortage();
    end = bytes.indexOf(0);
    input.skip(end < 0 ? bytes.length : end + 1);
  }
}

async function skipHeader(input: ByteReader): Promise<void> {
  const flags = (await input.take(10))[3]!;
  if (flags & RESERVED_FLAGS) throw damaged('its gzip header has unknown flags');
  if (flags & HAS_EXTRA) await input.take((await input.take(2)).readUInt16LE());
  for (const text of [HAS_NAME, HAS_COMMENT]) if (flags & text) await skipText(input);
  if (flags & HAS_HEADER_CRC) await input.take(2);
}

/** Reads one member (RFC 1952). Node's own gunzip loses the last of the text when other bytes follow it. */
export async function* readStream(input: ByteReader): Chunks {
  await skipHeader(input);
  let checksum = 0;
  for await (const bytes of inflate(input)) {
    checksum = crc32(bytes, checksum);
    yield bytes;
  }
  if ((await input.take(8)).readUInt32LE() !== checksum) throw wrongChecksum();
}
