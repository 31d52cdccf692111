import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { commandLine } from '../../support/command.js';
import { connectEngine, eventually } from '../../support/engine.js';
import {
  CHUNK_BYTES,
  chunk,
  element,
  event,
  eventData,
  eventLog,
  events,
  offsetOfChunk,
  string,
  typed,
} from '../../support/evtx-writer.js';
import { readPath } from '../../support/read-path.js';
import { scratch } from '../../support/scratch.js';

const range = (first, count) => Array.from({ length: count }, (_, index) => first + index);
const idsIn = (text) => [...text.matchAll(/<EventRecordID>(\d+)/g)].map(([, id]) => Number(id));
const threeChunks = () => [1, 21, 41].map((first) => chunk(events(first, 20)));

async function read(bytes, options) {
  const { text, warnings } = await readPath(scratch().file('a.evtx', bytes), options);
  return [idsIn(text), warnings];
}

/** Each value, and the field that it gives. */
const VALUES = {
  Text: [string('a < b & "c" 日本'), 'a < b & "c" 日本'],
  Lines: [string('one\n<Event>two'), 'one\n<Event>two'],
  Ansi: [typed(0x02, Buffer.from('caf\xe9\0', 'latin1')), 'café'],
  Byte: [typed(0x04, 'ff'), 255],
  Large: [typed(0x0a, 'ffffffffffffffff'), '18446744073709551615'],
  Flag: [typed(0x0d, '01000000'), 'true'],
  Binary: [typed(0x0e, 'c0ffee'), 'C0FFEE'],
  Guid: [typed(0x0f, '00112233445566778899aabbccddeeff'), '{33221100-5544-7766-8899-AABBCCDDEEFF}'],
  Sid: [typed(0x13, '01020000000000052000000020020000'), 'S-1-5-32-544'],
  Status: [typed(0x14, '6d0000c0'), '0xc000006d'],
  LogonId: [typed(0x15, 'e703000000000000'), '0x00000000000003e7'],
  FileTime: [typed(0x11, '01803ed5deb19d01'), '1970-01-01T00:00:00.000000100Z'],
  List: [typed(0x81, Buffer.from('a\0b\0', 'utf16le')), 'a, b'],
  Absent: [null, undefined],
};
/** Those that evtxexport writes differently or wrongly. */
const OTHER_VALUES = {
  Signed: [typed(0x07, 'feffffff'), -2],
  Emoji: [string('😀'), '😀'],
  Single: [typed(0x0b, 'cdcccc3d'), 0.1],
  Double: [typed(0x0c, '000000000000f83f'), 1.5],
  Numbers: [typed(0x86, '01000200'), '1, 2'],
  SystemTime: [typed(0x12, 'ea070300000001000a0000000500fa00'), '2026-03-01T10:00:05.250Z'],
  Unknown: [typed(0x7f, 'abcd'), 'ABCD'],
};
const dataOf = (values) =>
  eventData(Object.fromEntries(Object.entries(values).map(([name, [value]]) => [name, value])));

test('an event has its time, its level and a field for each value', () => {
  const kerf = commandLine();
  const all = { ...VALUES, ...OTHER_VALUES };
  const untemplated = element('UserData', {}, element('Größe', { Unit: 'kB' }, '1', { entity: 'lt' }, '2'));
  kerf.file('a.evtx', eventLog([chunk([event(10, dataOf(all)), event(11, untemplated)])]));
  const [first, second] = kerf.entries('a.evtx');
  expect(first).toMatchObject({ time: '2026-03-01T10:00:10.123456Z', level: 'error', fields: { EventID: 503 } });
  for (const [name, [, field]] of Object.entries(all)) expect(first.fields[`EventData.${name}`], name).toBe(field);
  expect(second.fields).toMatchObject({ 'UserData.Gr_x00f6__x00df_e': '1<2', 'UserData.Gr_x00f6__x00df_e.Unit': 'kB' });
});

test.skipIf(spawnSync('evtxexport', ['-h']).error)('entries are those of the XML that evtxexport writes', () => {
  const kerf = commandLine();
  const path = kerf.file('a.evtx', eventLog([...threeChunks(), chunk([event(61, dataOf(VALUES))])]));
  kerf.file('a.xml', execFileSync('evtxexport', ['-f', 'xml', path], { encoding: 'utf8' }).replace(/^[^<]*/, ''));
  const [ours, theirs] = ['a.evtx', 'a.xml'].map((name) =>
    kerf.entries(name).map(({ time, level, message, fields }) => ({ time, level, message, fields })),
  );
  expect(ours).toHaveLength(61);
  expect(ours).toEqual(theirs);
});

test('a dirty log gives the chunks and records that its headers do not count yet', async () => {
  const chunks = [...threeChunks(), chunk(events(61, 10), 4), Buffer.alloc(CHUNK_BYTES)];
  expect(await read(eventLog(chunks, { isDirty: true, counted: 1 }))).toEqual([range(1, 70), []]);
});

test('a log that has wrapped is read oldest first, without the records left over in a reused chunk', async () => {
  const [first, ...others] = threeChunks();
  const reused = chunk(events(61, 3));
  const freeSpace = reused.readUInt32LE(48);
  first.copy(reused, freeSpace, freeSpace);
  expect(await read(eventLog([reused, ...others], { isDirty: true }))).toEqual([range(21, 43), []]);
});

test('an empty log is empty, and a compressed one is read', async () => {
  expect(await read(eventLog([Buffer.alloc(CHUNK_BYTES)]))).toEqual([[], []]);
  expect(await read(gzipSync(eventLog(threeChunks())))).toEqual([range(1, 60), []]);
});

describe('damage', () => {
  const whole = () => eventLog(threeChunks());
  const offsetOfJob = (bytes, id) => bytes.indexOf(Buffer.from(`job ${id}`, 'utf16le'));

  test('a truncated file gives its whole records', async () => {
    const bytes = whole();
    expect(await read(bytes.subarray(0, offsetOfJob(bytes, 30)))).toEqual([
      range(1, 29),
      [expect.stringContaining('incomplete')],
    ]);
    expect(await read(bytes.subarray(0, offsetOfChunk(2)))).toEqual([
      range(1, 40),
      [expect.stringContaining('incomplete')],
    ]);
  });

  test('the records of a chunk that fails its checksum are marked', async () => {
    const bytes = whole();
    bytes[offsetOfJob(bytes, 30)] ^= 1;
    const warnings = [expect.stringContaining('20 entries may be garbled')];
    expect(await read(bytes)).toEqual([range(1, 60), warnings]);
    expect(await read(bytes, { query: 'kerf.damaged:*' })).toEqual([range(21, 20), warnings]);
  });

  test('reading resumes after a record that is destroyed', async () => {
    const bytes = whole();
    const start = bytes.lastIndexOf('**\0\0', offsetOfJob(bytes, 30));
    const read30 = await read(bytes.fill(0xff, start, start + 40));
    expect(read30).toEqual([range(1, 60).toSpliced(29, 1), [expect.stringContaining('1 entry cannot be read')]]);
  });

  test('a chunk is read without its header, and one that is zeroed is reported', async () => {
    const warnings = [expect.stringContaining('missing from 1 of its chunks')];
    expect(await read(whole().fill(0, offsetOfChunk(1), offsetOfChunk(1) + 512))).toEqual([range(1, 60), warnings]);
    expect(await read(whole().fill(0, offsetOfChunk(1), offsetOfChunk(2)))).toEqual([
      range(1, 60).toSpliced(20, 20),
      warnings,
    ]);
  });

  test('a record that would expand without bound is skipped', async () => {
    let data = string('x');
    for (let depth = 0; depth < 8; depth++) data = { template: element('A', {}, ...Array(50).fill(0)), values: [data] };
    expect(await read(eventLog([chunk([event(1), event(2, data), event(3)])]))).toEqual([
      [1, 3],
      [expect.stringContaining('1 entry cannot be read')],
    ]);
  });
});

test('following gives each new record once, also when the log wraps', async () => {
  const kerf = commandLine();
  const logOf = (...chunks) =>
    eventLog(
      chunks.map((records) => chunk(records)),
      { isDirty: true, counted: 1 },
    );
  const path = kerf.file('a.evtx', logOf(events(1, 3)));
  const follower = kerf.start('slice', 'a.evtx', '-f');
  async function expectAfter(bytes, count) {
    writeFileSync(path, bytes, { flag: 'r+' });
    await eventually(() => expect(idsIn(follower.stdout)).toEqual(range(1, count)));
  }
  await expectAfter(logOf(events(1, 3)), 3);
  await expectAfter(logOf(events(1, 5)), 5);
  await expectAfter(logOf(events(1, 6), events(7, 2)), 8);
  await expectAfter(logOf(events(10, 2), events(7, 3)), 11);
  expect(follower.stderr).toBe('');
});

test('the window reads a log that is cleared from its new start', async () => {
  const path = scratch().file('a.evtx', eventLog([chunk(events(1, 20))]));
  const engine = connectEngine();
  const view = await engine.openView(await engine.openLog(path));
  expect(await engine.allRows(view)).toHaveLength(20);
  writeFileSync(path, eventLog([chunk([event(1, eventData({ Cleared: string('yes') }))])]), { flag: 'r+' });
  await eventually(async () => expect(await engine.allRows(view)).toHaveLength(1));
});
