import { crc32, inflateSync } from 'node:zlib';
import { addon } from '../bytes/addon.ts';
import type { ByteReader, Chunks } from './byte-reader.ts';
import type { CheckpointQueue } from './checkpoint-queue.ts';
import { ChecksumMismatch, corrupt } from './damage.ts';
import { VERIFIED } from './layer.ts';
import { BLOCK_END, Inflater, NativeInflate, OUTPUT_FULL, STREAM_END } from './native-inflate.ts';
import { SPAN_MARGIN_BYTES, type Span, type SpanDecoder } from './span.ts';
import { inflate } from './zlib-decoder.ts';

const HAS_HEADER_CRC = 2;
const HAS_EXTRA = 4;
const HAS_NAME = 8;
const HAS_COMMENT = 16;
/** One of these could signal a field, which would be taken for data. */
const RESERVED_FLAGS = 0xe0;
const HEADER_BYTES = 10;
const TRAILER_BYTES = 8;
const SPAN_STEP_BYTES = 64 * 1024;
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
  const flags = (await input.take(HEADER_BYTES))[3]!;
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

/** A file may hold thousands of small members, which share one decoder. */
const nativeDecoders = new WeakMap<CheckpointQueue, NativeInflate>();

function nativeDecoderFor(checkpoints: CheckpointQueue): NativeInflate {
  if (!nativeDecoders.has(checkpoints)) nativeDecoders.set(checkpoints, new NativeInflate(addon()!, checkpoints));
  return nativeDecoders.get(checkpoints)!;
}

/** Reads one member (RFC 1952). Node's own gunzip loses the last of the text when other bytes follow it. */
export async function* readStream(input: ByteReader, checkpoints?: CheckpointQueue): Chunks {
  let checksum = 0;
  let length = 0;
  input.hasValidEnding = (tail) => length > 0 && endsWithLength(tail, length);
  await skipHeader(input);
  for await (const bytes of inflate(input, checkpoints && nativeDecoderFor(checkpoints).start(input.position))) {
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

/** For a header that is whole in memory, and has been checked before. */
function endOfHeader(bytes: Buffer, start: number): number {
  const flags = bytes[start + 3] ?? 0;
  let at = start + HEADER_BYTES;
  if (flags & HAS_EXTRA) at += 2 + (bytes[at] ?? 0) + 256 * (bytes[at + 1] ?? 0);
  for (const text of [HAS_NAME, HAS_COMMENT]) if (flags & text) at = bytes.indexOf(0, at) + 1 || bytes.length;
  return Math.min(bytes.length, flags & HAS_HEADER_CRC ? at + 2 : at);
}

function* decodeSpan({ compressed, firstBit, window, length }: Span, buffer: Uint8Array): Generator<number, void> {
  const history = window ? inflateSync(window) : Buffer.alloc(0);
  const historyStart = SPAN_MARGIN_BYTES - history.length;
  buffer.set(history, historyStart);
  const inflater = new Inflater(addon()!);
  inflater.bit = firstBit;
  inflater.written = SPAN_MARGIN_BYTES;
  for (;;) {
    const limit = Math.min(inflater.written + SPAN_STEP_BYTES, SPAN_MARGIN_BYTES + length);
    const status = inflater.run(compressed, buffer, historyStart, limit);
    yield inflater.written - SPAN_MARGIN_BYTES;
    if (status === STREAM_END) inflater.bit = 8 * endOfHeader(compressed, Math.ceil(inflater.bit / 8) + TRAILER_BYTES);
    else if (status !== BLOCK_END && status !== OUTPUT_FULL) return;
  }
}

export const loadSpanDecoder = (): SpanDecoder => decodeSpan;
