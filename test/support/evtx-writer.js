// Writes Windows event logs that evtxexport can read.
import { crc32 } from 'node:zlib';

export const CHUNK_BYTES = 65_536;
export const offsetOfChunk = (index) => 4096 + index * CHUNK_BYTES;

const number = (value, length) => Buffer.from(BigInt64Array.of(BigInt(value)).buffer, 0, length);
const utf16 = (text) => Buffer.from(text, 'utf16le');
const ticksOf = (id) => (BigInt(Date.UTC(2026, 2, 1, 10) / 1000 + id) + 11_644_473_600n) * 10_000_000n + 1_234_567n;

/** A child is an element, a text, `{ entity }`, or the index of a value. An attribute is a text or an index. */
export const element = (name, attributes = {}, ...children) => ({ name, attributes, children });

/** A value is `{ type, bytes }`, null, `{ template, values }` or an element. */
export const typed = (type, bytes) => ({ type, bytes: typeof bytes === 'string' ? Buffer.from(bytes, 'hex') : bytes });
export const string = (text) => typed(0x01, utf16(text));

const EVENT = element(
  'Event',
  { xmlns: 'http://schemas.microsoft.com/win/2004/08/events/event' },
  element(
    'System',
    {},
    element('Provider', { Name: 'Backup' }),
    element('EventID', { Qualifiers: 5 }, 0),
    element('Level', {}, 1),
    element('TimeCreated', { SystemTime: 2 }),
    element('EventRecordID', {}, 3),
    element('Computer', {}, 'files1'),
  ),
  4,
);

/** `EventData` with a named `Data` element for each value. */
export function eventData(values) {
  const children = Object.keys(values).map((Name, index) => element('Data', { Name }, index));
  return { template: element('EventData', {}, ...children), values: Object.values(values) };
}

/** Every tenth is an error. */
export const event = (id, data = eventData({ Job: string(`job ${id}`) })) => ({
  id,
  template: EVENT,
  values: [
    typed(0x06, number(500 + (id % 7), 2)),
    typed(0x04, number(id % 10 === 0 ? 2 : 4, 1)),
    typed(0x11, number(ticksOf(id), 8)),
    typed(0x0a, number(id, 8)),
    data,
    null,
  ],
});

export const events = (first, count) => Array.from({ length: count }, (_, index) => event(first + index));

class ChunkWriter {
  bytes = Buffer.alloc(CHUNK_BYTES);
  at = 512;
  #offsets = new Map();

  record({ id, ...instance }) {
    const start = this.at;
    this.#put(Buffer.from('**\0\0'), number(0, 4), number(id, 8), number(ticksOf(id), 8));
    this.#fragment(instance);
    this.at += 4 + (-(this.at + 4) & 7);
    for (const at of [start + 4, this.at - 4]) this.bytes.writeUInt32LE(this.at - start, at);
    return start;
  }

  #put(...parts) {
    for (const part of parts) this.at += Buffer.from(part).copy(this.bytes, this.at);
  }

  /** Writes the size of what `write` adds before it. */
  #sized(write) {
    const start = (this.at += 4);
    write();
    this.bytes.writeUInt32LE(this.at - start, start - 4);
  }

  /** Writes the offset of a name or template, and its definition if this is its first use. */
  #reference(key, define) {
    const isNew = !this.#offsets.has(key);
    if (isNew) this.#offsets.set(key, this.at + 4);
    this.#put(number(this.#offsets.get(key), 4));
    if (isNew) define();
  }

  #name(name) {
    this.#reference(name, () => this.#put(Buffer.alloc(6), number(name.length, 2), utf16(`${name}\0`)));
  }

  #fragment(content, values) {
    this.#put([0x0f, 1, 1, 0]);
    if (content.template) this.#instance(content);
    else this.#element(content, values);
    this.#put([0]);
  }

  #instance({ template, values }) {
    this.#put([0x0c, 1, 0, 0, 0, 0]);
    this.#reference(JSON.stringify(template), () => {
      this.#put(Buffer.alloc(20));
      this.#sized(() => this.#fragment(template, values));
    });
    this.#put(number(values.length, 4));
    const descriptors = this.at;
    this.at += 4 * values.length;
    for (const [index, value] of values.entries()) {
      const start = this.at;
      if (value?.bytes) this.#put(value.bytes);
      else if (value) this.#fragment(value);
      this.bytes.writeUInt16LE(this.at - start, descriptors + 4 * index);
      this.bytes[descriptors + 4 * index + 2] = value ? (value.type ?? 0x21) : 0;
    }
  }

  /** Only an element of a template, which has `values`, has a dependency id. */
  #element({ name, attributes, children }, values) {
    const pairs = Object.entries(attributes);
    this.#put([pairs.length > 0 ? 0x41 : 0x01], values ? [0xff, 0xff] : []);
    this.#sized(() => {
      this.#name(name);
      if (pairs.length > 0) this.#sized(() => this.#attributes(pairs, values));
      this.#put([children.length > 0 ? 0x02 : 0x03]);
      for (const child of children) this.#content(child, values);
      if (children.length > 0) this.#put([0x04]);
    });
  }

  #attributes(pairs, values) {
    for (const [index, [name, value]] of pairs.entries()) {
      this.#put([index < pairs.length - 1 ? 0x46 : 0x06]);
      this.#name(name);
      this.#content(value, values);
    }
  }

  #content(content, values) {
    if (typeof content === 'string') this.#put([0x05, 1], number(content.length, 2), utf16(content));
    else if (typeof content === 'number') this.#put([0x0e], number(content, 2), [values[content]?.type ?? 0x21]);
    else if (content.entity) {
      this.#put([0x09]);
      this.#name(content.entity);
    } else this.#element(content, values);
  }
}

/** The header counts only the first `counted` records, as it does until Windows has updated it. */
export function chunk(records, counted = records.length) {
  const writer = new ChunkWriter();
  const offsets = [...records.map((record) => writer.record(record)), writer.at];
  const { bytes } = writer;
  const ids = [number(records[0].id, 8), number(records[counted - 1].id, 8)];
  const sizes = [128, offsets[counted - 1], offsets[counted], crc32(bytes.subarray(512, offsets[counted]))];
  Buffer.concat([Buffer.from('ElfChnk\0'), ...ids, ...ids, ...sizes.map((size) => number(size, 4))]).copy(bytes);
  bytes.writeUInt32LE(crc32(bytes.subarray(128, 512), crc32(bytes.subarray(0, 120))), 124);
  return bytes;
}

export function eventLog(chunks, { isDirty = false, counted = chunks.length } = {}) {
  const header = Buffer.alloc(offsetOfChunk(0));
  header.write('ElfFile\0');
  header.writeUInt32LE(counted - 1, 16);
  Buffer.concat([number(128, 4), ...[1, 3, 4096, counted].map((value) => number(value, 2))]).copy(header, 32);
  header[120] = isDirty ? 1 : 0;
  header.writeUInt32LE(crc32(header.subarray(0, 120)), 124);
  return Buffer.concat([header, ...chunks]);
}
