// Writes an entry object as `journalctl -o json --all` does.
import { readUint64 } from './binary-file.ts';
import { DAMAGED_FIELD } from './binary-log.ts';
import { valueOf, type Field, type JournalFields } from './journal-fields.ts';
import { bigintOf, isXorOfSome } from './journal-hashes.ts';
import { IS_COMPACT, type JournalHeader } from './journal-header.ts';

const SEQUENCE_NUMBER_AT = 16;
const REALTIME_AT = 24;
const MONOTONIC_AT = 32;
const BOOT_ID_AT = 40;
const XOR_HASH_AT = 56;
const ITEMS_AT = 64;
/** journald accepts 1,024 fields from a client, and adds a few dozen. */
const MAX_FIELDS = 4096;
const MAX_JSON_BYTES = 80 * 1024 * 1024;

const HEX_OF_BYTE = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

export interface ConvertedEntry {
  /** One character for each byte of UTF-8. */
  line: string;
  /** Whether a field is left out because it is damaged, or the fields are not those that the entry's hash was made of. */
  isDamaged: boolean;
  hasOversizedField: boolean;
}

const itemBytesOf = ({ flags }: JournalHeader): number => (flags & IS_COMPACT ? 4 : 16);

export function isEntrySize(size: number, header: JournalHeader): boolean {
  const count = (size - ITEMS_AT) / itemBytesOf(header);
  return Number.isInteger(count) && count > 0 && count <= MAX_FIELDS;
}

/** A 64-bit number without leading zeros. */
function hexAt(bytes: Buffer, at: number): string {
  let last = at + 7;
  while (last > at && bytes[last] === 0) last--;
  let hex = bytes[last]!.toString(16);
  for (let i = last - 1; i >= at; i--) hex += HEX_OF_BYTE[bytes[i]!]!;
  return hex;
}

function hasRepeatedName(fields: readonly Field[]): boolean {
  for (let i = 1; i < fields.length; i++) {
    const { name } = fields[i]!;
    for (let j = 0; j < i; j++) if (name.length === fields[j]!.name.length && name === fields[j]!.name) return true;
  }
  return false;
}

/** A field with several values becomes an array. The boot id is taken from the entry object instead. */
function jsonOfFields(fields: readonly Field[]): string {
  let json = '';
  if (!hasRepeatedName(fields)) {
    for (const field of fields) if (field.name !== '_BOOT_ID') json += field.json;
    return json;
  }
  const byName = new Map<string, string[]>();
  for (const field of fields) byName.set(field.name, [...(byName.get(field.name) ?? []), valueOf(field)]);
  byName.delete('_BOOT_ID');
  for (const [name, values] of byName) json += `,"${name}":${values.length > 1 ? `[${values.join(',')}]` : values[0]!}`;
  return json;
}

function jsonOfAddress(entry: Buffer, { sequenceId }: JournalHeader): string {
  const bootId = entry.toString('hex', BOOT_ID_AT, BOOT_ID_AT + 16);
  const cursor =
    `s=${sequenceId};i=${hexAt(entry, SEQUENCE_NUMBER_AT)};b=${bootId};m=${hexAt(entry, MONOTONIC_AT)};` +
    `t=${hexAt(entry, REALTIME_AT)};x=${hexAt(entry, XOR_HASH_AT)}`;
  return (
    `"__CURSOR":"${cursor}","__REALTIME_TIMESTAMP":"${entry.readBigUInt64LE(REALTIME_AT)}",` +
    `"__MONOTONIC_TIMESTAMP":"${entry.readBigUInt64LE(MONOTONIC_AT)}","_BOOT_ID":"${bootId}"`
  );
}

/** Null if the object has no valid time or no intact field. */
export function convertEntry(
  entry: Buffer,
  offset: number,
  header: JournalHeader,
  store: JournalFields,
): ConvertedEntry | null {
  const realtime = readUint64(entry, REALTIME_AT);
  if (realtime === 0 || realtime >= 2 ** 55) return null;

  const itemBytes = itemBytesOf(header);
  let fields: Field[] = [];
  let jsonBytes = 0;
  let isDamaged = false;
  let hasOversizedField = false;
  // The entry's hash is the XOR of its fields' hashes, so both halves end as 0 if all is intact.
  let low = entry.readInt32LE(XOR_HASH_AT);
  let high = entry.readInt32LE(XOR_HASH_AT + 4);
  for (let at = ITEMS_AT; at < entry.length; at += itemBytes) {
    const fieldOffset = itemBytes === 4 ? entry.readUInt32LE(at) : readUint64(entry, at);
    const field = jsonBytes > MAX_JSON_BYTES ? 'oversized' : store.at(fieldOffset, offset);
    if (field === 'damaged') isDamaged = true;
    else if (field === 'oversized') hasOversizedField = true;
    else {
      fields.push(field);
      jsonBytes += field.json.length;
      low ^= field.low;
      high ^= field.high;
    }
  }
  if (low !== 0 || high !== 0) {
    const intact = fields.filter((field) => store.isIntact(field));
    isDamaged ||= intact.length < fields.length;
    // A field that was logged twice with one value is hashed twice, but listed once.
    isDamaged ||= !hasOversizedField && !isXorOfSome(bigintOf({ high, low }), intact.map(bigintOf));
    fields = intact;
  }
  if (fields.length === 0) return null;
  const mark = isDamaged || hasOversizedField ? `,"${DAMAGED_FIELD}":true` : '';
  return { line: `{${jsonOfAddress(entry, header)}${jsonOfFields(fields)}${mark}}\n`, isDamaged, hasOversizedField };
}
