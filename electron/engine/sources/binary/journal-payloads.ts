import { decodeLz4Block } from '../../io/compression/lz4-block.ts';
import { readUint64 } from './binary-file.ts';
import { USES_XZ, USES_ZSTD } from './journal-header.ts';

/** A core dump can be stored as a field, and would take four times its size as JSON. */
export const MAX_PAYLOAD_BYTES = 16 * 1024 * 1024;

/** The flags of a data object. */
const XZ = 1;
const LZ4 = 2;
const ZSTD = 4;

export type Payload = Buffer | 'damaged' | 'oversized';
export type Decompressor = (objectFlags: number, stored: Buffer) => Payload;
type Decoder = (stored: Buffer) => Iterable<Buffer>;

/** The size of the text in eight bytes, then one block. */
function decodeLz4(stored: Buffer): Payload {
  const size = stored.length > 8 ? readUint64(stored, 0) : Infinity;
  if (size > 255 * stored.length) return 'damaged';
  if (size > MAX_PAYLOAD_BYTES) return 'oversized';
  const output = Buffer.allocUnsafe(size);
  return decodeLz4Block(stored.subarray(8), output, 0) === size ? output : 'damaged';
}

function decodeWith(decoder: Decoder, stored: Buffer): Payload {
  const parts: Buffer[] = [];
  let size = 0;
  try {
    for (const part of decoder(stored)) {
      size += part.length;
      if (size > MAX_PAYLOAD_BYTES) return 'oversized';
      parts.push(part);
    }
  } catch {
    return 'damaged';
  }
  return Buffer.concat(parts);
}

/** Loads the decoders that the file's header names. A payload that is cut short is left for its hash to reject. */
export async function loadDecompressor(headerFlags: number): Promise<Decompressor> {
  const decoders = new Map<number, Decoder>();
  if (headerFlags & USES_XZ) decoders.set(XZ, await (await import('../../io/compression/xz.ts')).loadBufferDecoder());
  if (headerFlags & USES_ZSTD)
    decoders.set(ZSTD, await (await import('../../io/compression/zstd-wasm.ts')).loadBufferDecoder());
  return (objectFlags, stored) => {
    if (objectFlags === 0) return stored;
    if (objectFlags === LZ4) return decodeLz4(stored);
    const decoder = decoders.get(objectFlags);
    return decoder ? decodeWith(decoder, stored) : 'damaged';
  };
}
