// The package's public stream holds a global lock until its file ends, so an .xz inside a .tar.xz would wait for ever.
// So its WebAssembly build of XZ Embedded is called directly, and its version is pinned. `node-liblzma` is LGPL, and
// `lzma-native` and `@napi-rs/lzma` are native addons, which the bundle cannot carry.
import { crc32 } from 'node:zlib';
import xzPackage from 'xz-decompress';
import { endsWithNuls, type ByteReader, type Chunks } from './byte-reader.ts';
import type { CheckpointQueue } from './checkpoint-queue.ts';
import { corrupt, Damage } from './damage.ts';
import { VERIFIED } from './layer.ts';
import { copyChunks, type Span, type SpanDecoder } from './span.ts';
import { restoreSnapshot, type WasmMemory } from './wasm-snapshot.ts';

interface Decoder {
  memory: WasmMemory;
  create_context(): number;
  supply_input(context: number, length: number): void;
  get_next_output(context: number): number;
  destroy_context(context: number): void;
}

interface Loader {
  _getModuleInstance(): Promise<void>;
  _moduleInstance: { exports: Decoder };
}

/** The 32-bit words of a context. */
const BUFFER_SIZE = 0;
const INPUT = 1;
const INPUT_USED = 2;
const OUTPUT = 4;
const OUTPUT_LENGTH = 5;
const OK = 0;
const STREAM_END = 1;
const DICTIONARY_TOO_LARGE = 4;
const UNSUPPORTED_OPTIONS = 6;

/** The size of a stream's header, and of its footer. */
const HEADER_BYTES = 12;
const FOOTER_SIGNATURE = 'YZ';
const CRC32_BYTES = 4;
/** The first byte of an LZMA2 chunk is at least this if it is compressed, and if it also has properties. */
const COMPRESSED_CHUNK = 0x80;
const CHUNK_WITH_PROPERTIES = 0xc0;

async function loadDecoder(): Promise<Decoder> {
  const { _getModuleInstance: load } = xzPackage.XzReadableStream as unknown as Loader;
  await load();
  const { _moduleInstance: instance } = xzPackage.XzReadableStream as unknown as Loader;
  return instance.exports;
}

async function nextByte(input: ByteReader): Promise<number> {
  const [byte] = await input.peek();
  if (byte === undefined) throw input.endOfInputError();
  return byte;
}

/** A block's header and its LZMA2 chunks, each of which states its size. */
async function* partsOfBlock(input: ByteReader, beforeChunk: () => void): Chunks {
  yield await input.take(4 * ((await nextByte(input)) + 1));
  for (let control = await nextByte(input); control !== 0; control = await nextByte(input)) {
    beforeChunk();
    const isCompressed = control >= COMPRESSED_CHUNK;
    const header = await input.take(isCompressed ? (control >= CHUNK_WITH_PROPERTIES ? 6 : 5) : 3);
    yield header;
    yield* input.chunks(header.readUInt16BE(isCompressed ? 3 : 1) + 1);
  }
  yield await input.take(1);
}

/** The decoder does not say where a block ends, so the stream is taken apart here to tell what has been verified. */
async function* partsOfStream(input: ByteReader, beforeChunk: () => void, checkpoints?: CheckpointQueue): Chunks {
  const start = input.position;
  const padding = (): number => (4 - ((input.position - start) % 4)) % 4;
  const header = await input.take(HEADER_BYTES);
  yield header;
  const checkType = header[7]! & 15;
  const checkBytes = checkType === 0 ? 0 : 4 << Math.floor((checkType - 1) / 3);
  let blocks = 0;
  for (; (await nextByte(input)) !== 0; blocks++) {
    // A span ends with its stream, whose index would not match the blocks of the span alone.
    if (blocks === 0) checkpoints?.add(8 * input.position, checkType);
    else checkpoints?.offer(8 * input.position, { parameter: checkType });
    yield* partsOfBlock(input, beforeChunk);
    yield await input.take(padding() + checkBytes);
    if (checkBytes > 0) yield VERIFIED;
  }
  // The index: a NUL, the count of blocks, and two sizes for each. A number's last byte is below 0x80.
  for (let numbers = 2 + 2 * blocks; numbers > 0;) {
    const byte = await input.take(1);
    if (byte[0]! < 0x80) numbers--;
    yield byte;
  }
  yield await input.take(padding() + CRC32_BYTES + HEADER_BYTES);
}

function damageOf(status: number): Damage {
  if (status === UNSUPPORTED_OPTIONS)
    return new Damage('uses an xz filter or check that Kerf cannot read. Decompress it with xz first.');
  if (status === DICTIONARY_TOO_LARGE)
    return new Damage('has an xz dictionary of more than 64 MiB, which Kerf cannot read. Decompress it with xz first.');
  return corrupt('its xz data does not decode');
}

/** Gives all the text that the part completes. Each chunk is valid until the decoder is next used. */
function* decodePart(decoder: Decoder, context: number, part: Buffer): Generator<Buffer, void> {
  // A view is detached once the memory has grown.
  const words = (): Uint32Array => new Uint32Array(decoder.memory.buffer, context, 8);
  const capacity = words()[BUFFER_SIZE]!;
  for (let rest = part, isFull = false; rest.length > 0 || isFull;) {
    const step = rest.subarray(0, capacity);
    new Uint8Array(decoder.memory.buffer).set(step, words()[INPUT]);
    decoder.supply_input(context, step.length);
    words()[OUTPUT_LENGTH] = 0;
    const status = decoder.get_next_output(context);
    rest = rest.subarray(words()[INPUT_USED]);
    const length = words()[OUTPUT_LENGTH]!;
    isFull = length === capacity;
    if (length > 0) yield Buffer.from(decoder.memory.buffer, words()[OUTPUT], length);
    if (status === STREAM_END) return;
    if (status !== OK) throw damageOf(status);
  }
}

function* decodeWhole(decoder: Decoder, stream: Buffer): Generator<Buffer, void> {
  const context = decoder.create_context();
  try {
    yield* decodePart(decoder, context, stream);
  } finally {
    decoder.destroy_context(context);
  }
}

/** For small streams that are whole in memory. A truncated one gives less text, and no error. */
export async function loadBufferDecoder(): Promise<(stream: Buffer) => Generator<Buffer, void>> {
  const decoder = await loadDecoder();
  return function* (stream) {
    for (const chunk of decodeWhole(decoder, stream)) yield Buffer.from(chunk);
  };
}

function streamHeader(checkType: number): Buffer {
  const header = Buffer.from([0xfd, ...Buffer.from('7zXZ'), 0, 0, checkType, 0, 0, 0, 0]);
  header.writeUInt32LE(crc32(header.subarray(6, 8)), 8);
  return header;
}

/** A snapshot replaces all of a decoder's contexts, so a span starts again if another has used the decoder meanwhile. */
function snapshotDecoderOf(decoder: Decoder): SpanDecoder {
  let current: Span | undefined;
  return function* (span, buffer) {
    while (current !== span) {
      current = span;
      restoreSnapshot(decoder.memory, span.window!);
      for (const filled of copyChunks(decodePart(decoder, span.parameter, span.compressed), span, buffer)) {
        yield filled;
        if (current !== span) break;
      }
    }
  };
}

export async function loadSpanDecoder(): Promise<SpanDecoder> {
  const decoder = await loadDecoder();
  const fromSnapshot = snapshotDecoderOf(await loadDecoder());
  return (span, buffer) =>
    span.window
      ? fromSnapshot(span, buffer)
      : copyChunks(decodeWhole(decoder, Buffer.concat([streamHeader(span.parameter), span.compressed])), span, buffer);
}

/** Reads one stream. */
export async function* readStream(input: ByteReader, checkpoints?: CheckpointQueue): Chunks {
  input.hasValidEnding = (tail) => tail.toString('latin1').endsWith(FOOTER_SIGNATURE) || endsWithNuls(tail);
  const decoder = await loadDecoder();
  const context = decoder.create_context();
  const copy = checkpoints?.copy ?? ((chunk: Buffer): Buffer => Buffer.from(chunk));
  const beforeChunk = (): void => checkpoints?.offerSnapshot(8 * input.position, decoder.memory.buffer, context);
  try {
    for await (const part of partsOfStream(input, beforeChunk, checkpoints)) {
      if (part === VERIFIED) yield part;
      else for (const chunk of decodePart(decoder, context, part)) yield copy(chunk);
    }
  } finally {
    decoder.destroy_context(context);
  }
}
