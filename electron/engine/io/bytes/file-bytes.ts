import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { MAPPING_DONE, MAPPING_FAULT, addon, type LiteralSet } from './addon.ts';
import type { ByteSource, LongRead } from './byte-source.ts';
import { checkContent, contentChanged, readExactly, type ContentSamples } from './content-check.ts';
import { thresholds } from './thresholds.ts';

/** Gives a file's descriptor. All threads share descriptors, but the owner may close and reopen one that is not pinned. */
export interface DescriptorOwner {
  descriptor(): number;
  pin(): number;
  unpin(): void;
}

type FileSnapshot = Pick<ByteSource, 'id' | 'label' | 'size' | 'samples'>;

interface SharedFile extends FileSnapshot {
  kind: 'file';
  fd: number;
}

/** The file that this thread reads through the addon, which may map its first `size` bytes. */
let mapping: { fd: number; size: number } | null = null;

/** Without O_NONBLOCK, opening a pipe would wait for its writer. Windows lacks the flag, which then counts as 0. */
export const openForReading = (path: string): number => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);

/** A local file as a byte source. Reads are checked against `samples`; a spool, which only grows, needs none. */
export class FileBytes implements ByteSource {
  readonly id: number;
  readonly label: string;
  readonly size: number;
  readonly samples: ContentSamples | undefined;

  readonly #owner: DescriptorOwner;

  static fromShared(shared: SharedFile): FileBytes {
    const descriptor = (): number => shared.fd;
    return new FileBytes({ descriptor, pin: descriptor, unpin() {} }, shared);
  }

  constructor(owner: DescriptorOwner, { id, label, size, samples }: FileSnapshot) {
    this.id = id;
    this.label = label;
    this.size = size;
    this.samples = samples;
    this.#owner = owner;
  }

  read(offset: number, into: Uint8Array, at: number, length: number): void {
    const fd = this.#owner.descriptor();
    if (mapping?.fd === fd && length >= thresholds.minMappedReadBytes && offset + length <= mapping.size) {
      const result = addon()!.copyFromFile(fd, mapping.size, offset, length, into, at);
      if (result === MAPPING_DONE) return;
      // After a fault, the plain read below tells a truncation from a failing disk. Otherwise mapping is unavailable.
      if (result !== MAPPING_FAULT) mapping = null;
    }
    if (!readExactly(fd, this.label, offset, into, at, length)) throw contentChanged(this.label);
    if (mapping?.fd !== fd) this.check(offset, offset + length);
  }

  /** Throws unless what has been read from `[from, until)` is still the file's content. */
  check(from: number, until: number): void {
    if (this.samples) checkContent(this.#owner.descriptor(), this.label, this.samples, from, until);
  }

  share(): { data: SharedFile; release(): void } {
    const { id, label, size, samples } = this;
    const data: SharedFile = { kind: 'file', fd: this.#owner.pin(), id, label, size, samples };
    return { data, release: () => this.#owner.unpin() };
  }

  startOfData(offset: number): number {
    return addon()?.startOfData(this.#owner.descriptor(), offset) ?? offset;
  }

  /** Where the file system allows, the addon maps the file. The content is then checked once, at the end. */
  beginLongRead(from: number, until: number, textSize: number): LongRead | null {
    const native = addon();
    const size = textSize - thresholds.unmappedTailBytes;
    if (!native || size <= 0) return null;
    const fd = this.#owner.descriptor();
    if (!native.suitsMapping(fd)) return null;
    mapping = { fd, size };
    return {
      get until() {
        return mapping ? Math.min(size, until) : from;
      },
      findLiterals: (offset, length, literals) => native.findInFile(fd, size, offset, length, ...literals),
      countInBlocks: (...args) => native.countInBlocks(fd, size, ...args),
      end: () => {
        mapping = null;
        native.releaseMapping();
        this.check(from, until);
      },
    };
  }
}

const HEAD_BYTES = 128;

/**
 * Starts the addon's threads on a file that is about to be searched, for the literals that suit its first bytes.
 * `findLiterals` then takes their results.
 */
export function startReadAheadThreads(
  path: string,
  threads: number,
  literalsFor: (head: string) => LiteralSet | null,
): void {
  const fd = openForReading(path);
  try {
    const size = fstatSync(fd).size - thresholds.unmappedTailBytes;
    const head = Buffer.alloc(HEAD_BYTES);
    const literals = literalsFor(head.toString('latin1', 0, readSync(fd, head, 0, HEAD_BYTES, 0)));
    if (literals) addon()?.startReadAhead(fd, size, threads, thresholds.readAheadChunkBytes, ...literals);
  } finally {
    closeSync(fd);
  }
}
