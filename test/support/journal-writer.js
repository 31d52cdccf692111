// Writes systemd journals that journalctl can list, for what systemd-journal-remote cannot make: xz and lz4 payloads, a
// file that stays online, and one of any size. The hash tables stay empty, so journalctl cannot filter them.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { closeSync, openSync, writeSync } from 'node:fs';
import { bigintOf, jenkinsHash } from '../../electron/engine/sources/binary/journal-hashes.ts';

const HEADER_BYTES = 256;
const MAX_REMEMBERED_FIELDS = 50_000;
const MIN_COMPRESSED_BYTES = 512;
export const FIRST_TIME = Date.UTC(2026, 2, 1, 10);

const uint64 = (value) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer);

const COMPRESSIONS = {
  xz: { objectFlag: 1, headerFlag: 1, compress: (input) => execFileSync('xz', ['-0', '--check=none'], { input }) },
  lz4: {
    objectFlag: 2,
    headerFlag: 2,
    // A legacy frame is a signature and a size before a bare block.
    compress: (input) => Buffer.concat([uint64(input.length), execFileSync('lz4', ['-lc'], { input }).subarray(8)]),
  },
  zstd: { objectFlag: 4, headerFlag: 8, compress: (input) => zstdWithSize(input) },
};

const zstdWithSize = (input) => execFileSync('zstd', ['-q', `--stream-size=${input.length}`], { input });

export class JournalWriter {
  /** The offset of each entry object. */
  entryOffsets = [];

  #fd;
  #header = Buffer.alloc(HEADER_BYTES);
  #compression;
  #isCompact;
  #nextTime;
  #size = HEADER_BYTES;
  #pending = [];
  #fields = new Map();
  /** Where the offset of the next entry array goes. */
  #linkAt = null;

  constructor(path, { compression, isCompact = false, firstSecond = 0 } = {}) {
    this.#fd = openSync(path, 'w');
    this.#compression = COMPRESSIONS[compression];
    this.#isCompact = isCompact;
    this.#nextTime = FIRST_TIME + firstSecond * 1000;
    const header = this.#header;
    header.write('LPKSHHRH');
    header.writeUInt32LE((this.#compression?.headerFlag ?? 0) | (isCompact ? 16 : 0), 12);
    header[16] = 1;
    randomBytes(16).copy(header, 24);
    header.fill(0x5e, 72, 88);
    this.#set(88, HEADER_BYTES);
    for (const [type, at] of [
      [4, 104],
      [5, 120],
    ]) {
      this.#set(at, this.#add(type, Buffer.alloc(32)) + 16);
      this.#set(at + 8, 16);
    }
    this.#flush([]);
  }

  /** Each entry is a list of `NAME=value`. Their times are a second apart. */
  append(entries) {
    const patches = [];
    const offsets = entries.map((fields) => this.#addEntry(fields, patches));
    const itemBytes = this.#isCompact ? 4 : 8;
    const array = Buffer.alloc(24 + itemBytes * offsets.length);
    offsets.forEach((offset, index) => array.writeUInt32LE(offset, 24 + itemBytes * index));
    const arrayOffset = this.#add(6, array);
    if (this.#linkAt === null) this.#set(176, arrayOffset);
    else patches.push([this.#linkAt, arrayOffset]);
    this.#linkAt = arrayOffset + 16;
    this.#flush(patches);
    return this;
  }

  get size() {
    return this.#size;
  }

  close() {
    this.#header[16] = 0;
    this.#flush([]);
    closeSync(this.#fd);
  }

  #set(at, value) {
    this.#header.writeBigUInt64LE(BigInt(value), at);
  }

  #add(type, object) {
    const offset = this.#size;
    object[0] = type;
    object.writeUInt32LE(object.length, 8);
    const padding = Buffer.alloc(-object.length & 7);
    this.#pending.push(object, padding);
    this.#size += object.length + padding.length;
    this.#set(136, offset);
    this.#set(144, this.#header.readBigUInt64LE(144) + 1n);
    return offset;
  }

  #addField(text, patches) {
    const known = this.#fields.get(text);
    if (known && ++known.uses === 2) patches.push([known.offset + 56, 2]);
    if (known) return known;
    const payload = Buffer.from(text);
    const compression = payload.length >= MIN_COMPRESSED_BYTES ? this.#compression : undefined;
    const object = Buffer.concat([Buffer.alloc(this.#isCompact ? 72 : 64), compression?.compress(payload) ?? payload]);
    const hash = bigintOf(jenkinsHash(payload));
    object[1] = compression?.objectFlag ?? 0;
    object.writeBigUInt64LE(hash, 16);
    // The first entry that uses it, which journalctl only checks for being set, and how many do.
    object.writeUInt32LE(this.#size, 40);
    object[56] = 1;
    if (this.#fields.size === MAX_REMEMBERED_FIELDS)
      this.#fields = new Map(
        [...this.#fields].filter(([, field]) => field.uses > 1).slice(0, MAX_REMEMBERED_FIELDS / 2),
      );
    this.#fields.set(text, { offset: this.#add(1, object), hash, uses: 1 });
    return this.#fields.get(text);
  }

  #addEntry(texts, patches) {
    const fields = texts.map((text) => this.#addField(text, patches));
    const itemBytes = this.#isCompact ? 4 : 16;
    const object = Buffer.alloc(64 + itemBytes * fields.length);
    const number = this.entryOffsets.length + 1;
    object.writeUInt32LE(number, 16);
    object.writeBigUInt64LE(BigInt(this.#nextTime) * 1000n, 24);
    object.writeBigUInt64LE(BigInt(number) * 1_000_000n, 32);
    object.fill(0x0b, 40, 56);
    object.writeBigUInt64LE(
      fields.reduce((all, { hash }) => all ^ hash, 0n),
      56,
    );
    for (const [index, { offset, hash }] of fields.entries()) {
      object.writeUInt32LE(offset, 64 + itemBytes * index);
      if (!this.#isCompact) object.writeBigUInt64LE(hash, 72 + itemBytes * index);
    }
    this.#nextTime += 1000;
    this.#set(152, number);
    this.#set(160, number);
    this.entryOffsets.push(this.#add(3, object));
    return this.entryOffsets.at(-1);
  }

  /** The header goes last, as it says how much of the file is complete. */
  #flush(patches) {
    const bytes = Buffer.concat(this.#pending.splice(0));
    writeSync(this.#fd, bytes, 0, bytes.length, this.#size - bytes.length);
    for (const [at, value] of patches) writeSync(this.#fd, uint64(value), 0, 8, at);
    this.#set(96, this.#size - HEADER_BYTES);
    writeSync(this.#fd, this.#header, 0, HEADER_BYTES, 0);
  }
}
