// A journal stores each distinct `NAME=value` once, in a data object that entries point to.
import { isUtf8 } from 'node:buffer';
import { readUint64 } from './binary-file.ts';
import { bigintOf, jenkinsHash, sipHash, type Hash } from './journal-hashes.ts';
import { IS_COMPACT, USES_KEYED_HASH, type JournalHeader } from './journal-header.ts';
import { MAX_PAYLOAD_BYTES, type Decompressor, type Payload } from './journal-payloads.ts';
import type { JournalWindow } from './journal-window.ts';

const DATA_OBJECT = 1;
const HASH_AT = 16;
const ENTRY_COUNT_AT = 56;
/** For each of the cache's two generations. A folder of journals has a cache for each file. */
const MAX_CACHED_BYTES = 1024 * 1024;
const CACHE_OVERHEAD_BYTES = 128;

const FIELD_NAME = /^\w+$/;
const NEEDS_NO_ESCAPE = /^[ !#-[\]-~]*$/;
const UNPRINTABLE = /[\0-\x08\x0b-\x1f\x7f-\x9f\p{Noncharacter_Code_Point}]/u;

/** Its texts have one character for each byte of UTF-8. The hash is the Jenkins hash of its payload. */
export interface Field extends Hash {
  offset: number;
  name: string;
  /** `,"NAME":value` */
  json: string;
  /** Whether it matches the hash that is stored with it, once that has been checked. */
  isIntact: boolean | undefined;
}

/** As journalctl writes it: a string if it is printable, else an array of bytes. */
function jsonOfValue(payload: Buffer, start: number, latin1: string): string {
  if (NEEDS_NO_ESCAPE.test(latin1)) return `"${latin1}"`;
  const bytes = payload.subarray(start);
  return isUtf8(bytes) && !UNPRINTABLE.test(bytes.toString()) ? JSON.stringify(latin1) : `[${bytes.join(',')}]`;
}

export const valueOf = ({ name, json }: Field): string => json.slice(name.length + ',"":'.length);

/** Reads data objects, and caches those that several entries share. */
export class JournalFields {
  readonly #window: JournalWindow;
  readonly #decompress: Decompressor;
  readonly #payloadAt: number;
  readonly #hashKey: Buffer | null;
  #recent = new Map<number, Field>();
  #older = new Map<number, Field>();
  #recentBytes = 0;

  constructor(window: JournalWindow, { flags, fileId }: JournalHeader, decompress: Decompressor) {
    this.#window = window;
    this.#decompress = decompress;
    this.#payloadAt = flags & IS_COMPACT ? 72 : 64;
    this.#hashKey = flags & USES_KEYED_HASH ? fileId : null;
  }

  /** A data object always lies before the entries that use it. */
  at(offset: number, entryOffset: number): Field | Exclude<Payload, Buffer> {
    const recent = this.#recent.get(offset);
    if (recent) return recent;
    const older = this.#older.get(offset);
    if (older) return this.#cache(older);

    if (offset % 8 !== 0 || offset + this.#payloadAt > entryOffset) return 'damaged';
    const header = this.#window.read(offset, this.#payloadAt);
    if (header.length < this.#payloadAt || header[0] !== DATA_OBJECT) return 'damaged';
    if (offset + readUint64(header, 8) > entryOffset) return 'damaged';
    const payload = this.#payloadOf(offset, header);
    if (typeof payload === 'string') return payload;
    const text = payload.toString('latin1');
    const name = text.slice(0, Math.max(0, text.indexOf('=')));
    if (!FIELD_NAME.test(name)) return 'damaged';
    const json = `,"${name}":${jsonOfValue(payload, name.length + 1, text.slice(name.length + 1))}`;
    const { high, low } = jenkinsHash(payload);
    const field = { offset, name, json, high, low, isIntact: undefined };
    return header.readUInt32LE(ENTRY_COUNT_AT) > 1 ? this.#cache(field) : field;
  }

  /** Checks a field against its own hash. The entry's hash, which covers all its fields, is cheaper. */
  isIntact(field: Field): boolean {
    if (field.isIntact !== undefined) return field.isIntact;
    const header = this.#window.read(field.offset, this.#payloadAt);
    const payload = header.length === this.#payloadAt ? this.#payloadOf(field.offset, header) : 'damaged';
    field.isIntact =
      typeof payload !== 'string' &&
      header.readBigUInt64LE(HASH_AT) === (this.#hashKey ? sipHash(payload, this.#hashKey) : bigintOf(field));
    return field.isIntact;
  }

  clear(): void {
    this.#recent.clear();
    this.#older.clear();
    this.#recentBytes = 0;
  }

  #payloadOf(offset: number, header: Buffer): Payload {
    const size = readUint64(header, 8) - this.#payloadAt;
    if (size <= 0) return 'damaged';
    if (size > MAX_PAYLOAD_BYTES) return 'oversized';
    return this.#decompress(header[1]!, this.#window.read(offset + this.#payloadAt, size));
  }

  #cache(field: Field): Field {
    if (this.#recentBytes > MAX_CACHED_BYTES) {
      this.#older = this.#recent;
      this.#recent = new Map();
      this.#recentBytes = 0;
    }
    this.#recent.set(field.offset, field);
    this.#recentBytes += field.json.length + CACHE_OVERHEAD_BYTES;
    return field;
  }
}
