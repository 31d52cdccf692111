import { nextByteSourceId, type ByteSource } from './byte-source.ts';

interface SharedMemory {
  kind: 'memory';
  bytes: Uint8Array;
  label: string;
  id: number;
}

/** Bytes in memory. Each task on a worker is sent a copy, unless they are in a `SharedArrayBuffer`. */
export class MemoryBytes implements ByteSource {
  readonly id: number;
  readonly label: string;
  readonly size: number;

  readonly #bytes: Uint8Array;

  static fromShared({ bytes, label, id }: SharedMemory): MemoryBytes {
    return new MemoryBytes(bytes, label, id);
  }

  constructor(bytes: Uint8Array, label: string, id = nextByteSourceId()) {
    this.id = id;
    this.label = label;
    this.size = bytes.length;
    this.#bytes = bytes;
  }

  read(offset: number, into: Uint8Array, at: number, length: number): void {
    if (offset + length > this.size) throw new RangeError(`${this.label} ends before byte ${offset + length}.`);
    into.set(this.#bytes.subarray(offset, offset + length), at);
  }

  share(): { data: SharedMemory; release(): void } {
    return { data: { kind: 'memory', bytes: this.#bytes, label: this.label, id: this.id }, release() {} };
  }
}
