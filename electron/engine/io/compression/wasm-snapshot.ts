// A snapshot is a WebAssembly memory's size in pages (4 bytes), then its content without the empty pages at its end.
import { inflateSync } from 'node:zlib';

/** Node's types leave WebAssembly out. */
export interface WasmMemory {
  buffer: ArrayBuffer;
  grow(pages: number): number;
}

const PAGE_BYTES = 64 * 1024;
const SIZE_BYTES = 4;

function withoutEmptyPages(memory: ArrayBuffer): Buffer {
  const bytes = Buffer.from(memory);
  const empty = Buffer.alloc(PAGE_BYTES);
  let end = bytes.length;
  while (end > 0 && empty.compare(bytes, end - PAGE_BYTES, end) === 0) end -= PAGE_BYTES;
  return bytes.subarray(0, end);
}

export function takeSnapshot(memory: ArrayBuffer): Buffer {
  const snapshot = Buffer.concat([Buffer.alloc(SIZE_BYTES), withoutEmptyPages(memory)]);
  snapshot.writeUInt32LE(memory.byteLength / PAGE_BYTES);
  return snapshot;
}

export function restoreSnapshot(memory: WasmMemory, compressed: Buffer): void {
  const snapshot = inflateSync(compressed, { chunkSize: 1024 * 1024 });
  memory.grow(Math.max(0, snapshot.readUInt32LE() - memory.buffer.byteLength / PAGE_BYTES));
  withoutEmptyPages(memory.buffer).fill(0);
  new Uint8Array(memory.buffer).set(snapshot.subarray(SIZE_BYTES));
}
