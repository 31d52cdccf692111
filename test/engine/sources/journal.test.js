import { execFileSync, execSync, spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { compareGenerations, readRotatedName } from '../../../shared/source/rotated-names.ts';
import { commandLine, parseLines } from '../../support/command.js';
import { connectEngine, eventually } from '../../support/engine.js';
import { FIRST_TIME, JournalWriter } from '../../support/journal-writer.js';
import { readPath } from '../../support/read-path.js';
import { scratch } from '../../support/scratch.js';

const JOURNAL_REMOTE = '/lib/systemd/systemd-journal-remote';
const lacks = (...tools) => tools.some((tool) => spawnSync(tool, ['--help'], { stdio: 'ignore' }).error);

const order = (n) => [`MESSAGE=order ${n} accepted`, `PRIORITY=${n % 10 ? 6 : 3}`, '_HOSTNAME=web1'];
const orders = (first, count) => Array.from({ length: count }, (_, n) => order(first + n));
const messagesOf = (entries) => entries.map(([message]) => message.slice('MESSAGE='.length));
const messagesIn = ({ text }) => parseLines(text).map(({ MESSAGE }) => MESSAGE);

const ODD_ENTRIES = [
  ['MESSAGE=größe "日本" \\ 😀\ttab\nsecond line', 'EMPTY=', 'EQUALS=a=b'],
  ['MESSAGE=\x1b[31mred\x1b[0m', 'RETURN=a\rb', 'C1=\u0085', 'NONCHARACTER=\uffff'],
  ['MESSAGE=bytes', Buffer.from('BLOB=\xff\0\x01', 'latin1')],
  ['MESSAGE=several values', 'TAG=a', 'TAG=b', 'TAG=\x01'],
  ['MESSAGE=one value twice', 'TAG=c', 'TAG=c'],
  [`MESSAGE=${'very '.repeat(60_000)}long`, `OTHER=${'ab'.repeat(400)}`],
];

function write(path, entries, options) {
  const writer = new JournalWriter(path, options).append(entries);
  writer.close();
  return { path, bytes: readFileSync(path), offsets: writer.entryOffsets };
}

/** Through the journal export format, in which a value may follow its size. */
function writeWithSystemd(path, entries, env = {}) {
  const parts = entries.flatMap((fields, n) => [
    `__REALTIME_TIMESTAMP=${FIRST_TIME * 1000 + n}\n__MONOTONIC_TIMESTAMP=${n + 1}\n_BOOT_ID=${'0b'.repeat(16)}\n`,
    ...fields.flatMap((field) => {
      const bytes = Buffer.from(field);
      const value = bytes.subarray(bytes.indexOf('=') + 1);
      return [bytes.subarray(0, bytes.indexOf('=')), '\n', BigUint64Array.of(BigInt(value.length)).buffer, value, '\n'];
    }),
    '\n',
  ]);
  writeFileSync(`${path}.export`, Buffer.concat(parts.map((part) => Buffer.from(part))));
  execFileSync(JOURNAL_REMOTE, ['-o', path, `${path}.export`], { env, stdio: 'ignore' });
  return path;
}

async function expectSameAsJournalctl(path, count) {
  const listed = execFileSync('journalctl', ['--file', path, '--all', '-o', 'json'], {
    encoding: 'utf8',
    maxBuffer: 1e8,
  });
  // Since systemd 254, journalctl repeats two parts of the cursor as fields.
  const expected = parseLines(listed).map(({ __SEQNUM, __SEQNUM_ID, ...fields }) => fields);
  const { text, warnings } = await readPath(path);
  expect([expected.length, warnings]).toEqual([count, []]);
  expect(parseLines(text)).toEqual(expected);
}

describe.skipIf(!existsSync(JOURNAL_REMOTE))('a journal that systemd wrote', () => {
  const LAYOUTS = [
    ['compact', {}],
    ['with a keyed hash', { SYSTEMD_JOURNAL_COMPACT: '0' }],
    ['in the oldest layout', { SYSTEMD_JOURNAL_COMPACT: '0', SYSTEMD_JOURNAL_KEYED_HASH: '0' }],
  ];

  test.each(LAYOUTS)('%s, reads as journalctl lists it', async (_, env) => {
    const entries = [...orders(0, 300), ...ODD_ENTRIES];
    await expectSameAsJournalctl(writeWithSystemd(scratch().path('a.journal'), entries, env), entries.length);
  });

  test.each(LAYOUTS)('%s, loses only the field in which a bit has changed', async (_, env) => {
    const path = writeWithSystemd(scratch().path('a.journal'), orders(0, 20), env);
    const bytes = readFileSync(path);
    bytes[bytes.indexOf('order 7 ')] ^= 1;
    writeFileSync(path, bytes);
    const read = await readPath(path);
    expect(messagesIn(read)).toEqual(messagesOf(orders(0, 20)).with(7, undefined));
    expect(read.warnings).toEqual([expect.stringContaining('fields are missing or wrong in 1 entry')]);
    const marked = await readPath(path, { query: 'kerf.damaged:*' });
    expect(parseLines(marked.text)).toMatchObject([{ PRIORITY: '6', _HOSTNAME: 'web1' }]);
  });
});

test.for(['xz', 'lz4', 'zstd'])('%s payloads read as journalctl lists them', async (compression, { skip }) => {
  if (lacks(compression, 'journalctl')) skip();
  await expectSameAsJournalctl(
    write(scratch().path('a.journal'), ODD_ENTRIES, { compression }).path,
    ODD_ENTRIES.length,
  );
});

test.skipIf(lacks('zstd'))('a field that is too large is left out, with a warning', async () => {
  const entries = [['MESSAGE=dumped core', `COREDUMP=${'x'.repeat(17 * 2 ** 20)}`], order(1)];
  const read = await readPath(write(scratch().path('a.journal'), entries, { compression: 'zstd' }).path);
  expect(messagesIn(read)).toEqual(messagesOf(entries));
  expect(read.warnings).toEqual([expect.stringContaining('fields over 16 MiB are left out of 1 entry')]);
});

describe('damage', () => {
  const ENTRIES = orders(0, 100);
  async function readChanged(change) {
    const box = scratch();
    const { bytes, offsets } = write(box.path('whole.journal'), ENTRIES);
    const read = await readPath(box.file('a.journal', change(bytes, offsets)));
    return [messagesIn(read), read.warnings];
  }

  test('a truncated file gives its whole entries', async () => {
    const read = await readChanged((bytes, offsets) => bytes.subarray(0, offsets[60] + 70));
    expect(read).toEqual([messagesOf(ENTRIES.slice(0, 60)), [expect.stringContaining('incomplete')]]);
  });

  test('reading resumes after a hole, and the lost entries are counted', async () => {
    const read = await readChanged((bytes, offsets) => bytes.fill(0, offsets[40], offsets[49] + 64));
    expect(read).toEqual([
      messagesOf(ENTRIES.toSpliced(40, 10)),
      [expect.stringContaining('10 entries cannot be read')],
    ]);
  });

  test('an end that is zeroed is reported', async () => {
    const read = await readChanged((bytes, offsets) => bytes.fill(0, offsets[90]));
    expect(read).toEqual([messagesOf(ENTRIES.slice(0, 90)), [expect.stringContaining('10 entries cannot be read')]]);
  });

  test('a wrong size of an object that no entry needs loses nothing', async () => {
    const read = await readChanged((bytes) => bytes.fill(9, 265, 266));
    expect(read).toEqual([messagesOf(ENTRIES), [expect.stringContaining('All the entries')]]);
  });

  test('entries that the header did not count before a crash are read, up to one that is half written', async () => {
    const read = await readChanged((bytes, offsets) => {
      bytes[16] = 1;
      bytes.writeUInt32LE(offsets[79], 136);
      bytes.writeUInt32LE(80, 152);
      return bytes.fill(0, offsets[95] + 80);
    });
    expect(read).toEqual([messagesOf(ENTRIES.slice(0, 95)), []]);
  });

  test('an unknown feature and a cut header are refused', async () => {
    await expect(readChanged((bytes) => bytes.fill(64, 12, 13))).rejects.toThrow(/features that Kerf does not know/);
    await expect(readChanged((bytes) => bytes.subarray(0, 100))).rejects.toThrow(/ends within the header/);
  });

  test('a command prints what it can, warns and fails', () => {
    const kerf = commandLine();
    const { bytes, offsets } = write(kerf.path('a.journal'), ENTRIES);
    kerf.file('a.journal', bytes.fill(0, offsets[5], offsets[5] + 16));
    const { status, stdout, stderr } = kerf.run(['slice', 'a.journal', '--count']);
    expect([status, stdout, stderr]).toEqual([1, '99\n', expect.stringContaining('a.journal is damaged: 1 entry')]);
  });
});

const ARCHIVED = `system@${'5e'.repeat(16)}-0000000000000001-00064bf3a0000000.journal`;
const UNCLEAN = 'system@00064bf39fffffff-8d1c2b3a4f5e6d7c.journal~';

test('archived and unclean files are generations of their journal', () => {
  const names = ['system.journal', ARCHIVED, UNCLEAN].map((name) => ({ name, ...readRotatedName(name, () => true) }));
  expect(names.map(({ base }) => base)).toEqual(Array(3).fill('system.journal'));
  expect(names.sort(compareGenerations).map(({ name }) => name)).toEqual([UNCLEAN, ARCHIVED, 'system.journal']);
});

test('a folder, an archive of it and standard input give entries with times, levels and fields', () => {
  const kerf = commandLine();
  kerf.file('journal/id/user-1000.journal', '');
  new JournalWriter(kerf.path('journal/id/user-1000.journal')).close();
  for (const [index, name] of [UNCLEAN, ARCHIVED, 'system.journal'].entries())
    write(kerf.path(`journal/id/${name}`), orders(10 * index, 10), { firstSecond: 10 * index, isCompact: true });
  execSync('tar czf journal.tgz journal', { cwd: kerf.folder });
  for (const source of ['journal', 'journal.tgz']) {
    const entries = kerf.entries(source);
    expect(entries.map(({ message }) => message)).toEqual(messagesOf(orders(0, 30)));
    expect(entries[20]).toMatchObject({ time: '2026-03-01T10:00:20.000Z', level: 'error', fields: { host: 'web1' } });
  }
  const input = readFileSync(kerf.path('journal/id/system.journal'));
  expect(kerf.run(['slice', '-', '--count'], { input })).toMatchObject({ stdout: '10\n', stderr: '' });
});

test('a journal in a compressed file that fails its checksum is withheld', async () => {
  const box = scratch();
  const compressed = gzipSync(write(box.path('a.journal'), orders(0, 10)).bytes);
  compressed[compressed.length - 6] ^= 1;
  const { text, warnings } = await readPath(box.file('a.journal.gz', compressed));
  expect([text, warnings]).toEqual(['', [expect.stringContaining('checksum is wrong')]]);
});

test.each(['journal', 'journal/system.journal'])(
  'following %s gives each entry once, across a rotation',
  async (source) => {
    const kerf = commandLine();
    const path = kerf.file('journal/system.journal', '');
    const first = new JournalWriter(path).append(orders(0, 3));
    const follower = kerf.start('slice', source, '-f');
    const printed = (count) =>
      eventually(() => expect(messagesIn({ text: follower.stdout })).toEqual(messagesOf(orders(0, count))));
    await printed(3);
    first.append(orders(3, 2));
    await printed(5);
    first.append(orders(5, 1)).close();
    renameSync(path, kerf.path(`journal/${ARCHIVED}`));
    await printed(6);
    const second = new JournalWriter(kerf.file('journal/system.journal', ''), { firstSecond: 6 }).append(orders(6, 2));
    await printed(8);
    second.append(orders(8, 1)).close();
    await printed(9);
    expect(follower.stderr).toBe('');
  },
);

test('an empty file that becomes a journal is read as one', async () => {
  const kerf = commandLine();
  const engine = connectEngine();
  const log = await engine.openLog(kerf.file('a.journal', ''));
  const view = await engine.openView(log);
  appendFileSync(kerf.path('a.journal'), write(kerf.path('other'), orders(0, 3)).bytes);
  await eventually(async () => expect(await engine.allRows(view)).toHaveLength(3));
});

test('the window ends with every entry of a journal that is converted in several steps', async () => {
  const { path } = write(scratch().path('a.journal'), orders(0, 6000));
  const engine = connectEngine();
  const log = await engine.openLog(path);
  const view = await engine.openView(log, 'level=error');
  await eventually(async () => expect(await engine.allRows(view)).toHaveLength(600));
});
