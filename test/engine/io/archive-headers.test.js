// Archives that the formats' documents allow and common tools do not make, so they are put together here.
import { crc32, deflateRawSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readPath } from '../../support/read-path.js';
import { scratch } from '../../support/scratch.js';

const TEXT = 'Mar  1 10:00:00 web sshd[1]: hello\n';
const salvage = (...parts) => readPath(scratch().file('archive', Buffer.concat(parts)), { salvage: true });
const read = (...parts) => readPath(scratch().file('archive', Buffer.concat(parts)));

function tarMember(name, type, { size = TEXT.length, body = TEXT, modified, isSigned } = {}) {
  const header = Buffer.alloc(512);
  header.write(name);
  header.write(size.toString(8).padStart(11, '0'), 124);
  header.write('14000000000', 136);
  modified?.copy(header, 136);
  header.write(`        ${type}`, 148);
  const sum = (isSigned ? new Int8Array(header) : header).reduce((total, byte) => total + byte);
  header.write(`${sum.toString(8)}\0`, 148);
  return Buffer.concat([header, Buffer.from(body)], body ? 1024 : 512);
}

const END_OF_TAR = Buffer.alloc(1024);

/** Each record is `key=value`, of 6 to 95 bytes. */
function paxHeader(type, ...records) {
  const body = records.map((record) => `${record.length + 4} ${record}\n`).join('');
  return tarMember('pax', type, { size: body.length, body });
}

const yearsOf = (sources) => sources.map((source) => source.detection.guesses.year);

test("tar: a folder's or link's size skips nothing, and an unknown type is a file", async () => {
  const { names, warnings } = await read(
    tarMember('d/', '5', { size: 4096, body: '' }),
    tarMember('d/a.log', '0'),
    tarMember('d/link', '1', { body: '' }),
    tarMember('d/b.log', 'Q'),
    END_OF_TAR,
  );
  expect([names, warnings]).toEqual([['d/a.log', 'd/b.log'], []]);
});

test("tar: a date before 1970 gives way to the archive's", async () => {
  const { sources } = await read(tarMember('a.log', '0', { modified: Buffer.alloc(12, 0xff) }), END_OF_TAR);
  expect(new Date().getFullYear() - sources[0].detection.guesses.year).toBeOneOf([0, 1]);
});

test('tar: a hard link may carry data, and a checksum may be of signed bytes', async () => {
  const { names, warnings } = await read(
    tarMember('größe.log', '0', { isSigned: true }),
    tarMember('link', '1'),
    tarMember('b.log', '0'),
    END_OF_TAR,
  );
  expect([names, warnings]).toEqual([['größe.log', 'b.log'], []]);
});

test('tar: a pax value may hold what looks like a record, or be empty', async () => {
  const { names, text, warnings } = await read(
    paxHeader('x', 'comment=a\n10 size=0\nb', 'path=one.log'),
    tarMember('a.log', '0'),
    paxHeader('x', 'size=1', 'path=wrong'),
    tarMember('pax', 'x', { size: 16, body: '8 size=\n8 path=\n' }),
    tarMember('b.log', '0'),
    END_OF_TAR,
  );
  expect([names, text, warnings]).toEqual([['one.log', 'b.log'], TEXT + TEXT, []]);
});

test('tar: a global date holds for each member that has none of its own', async () => {
  const { sources } = await read(
    paxHeader('g', `mtime=${Date.UTC(2015, 5) / 1000}.5`),
    paxHeader('x', `mtime=${Date.UTC(2017, 5) / 1000}`),
    tarMember('a.log', '0'),
    tarMember('b.log', '0'),
    END_OF_TAR,
  );
  expect(yearsOf(sources)).toEqual([2017, 2015]);
});

test.each([
  ['cut between two members', [], 'is incomplete'],
  ['with stale bytes after its end', [END_OF_TAR, Buffer.alloc(512, 'stale')], 'other bytes after the end of its tar'],
])('tar: an archive %s says so', async (_, rest, warning) => {
  expect(await read(tarMember('a.log', '0'), ...rest)).toMatchObject({
    text: TEXT,
    warnings: [expect.stringContaining(warning)],
  });
});

const words = (...numbers) => Buffer.from(Uint32Array.from(numbers).buffer);
const END_OF_ZIP = Buffer.concat([words(0x06054b50)], 22);

/** Deflated, and followed by a descriptor that has no signature. */
function zipMember(name, { extra = Buffer.alloc(0), isWide = false, text = TEXT } = {}) {
  const body = text === '' ? Buffer.alloc(0) : deflateRawSync(text);
  const header = Buffer.concat([words(0x04034b50, 0x00080014, 8)], 30);
  header.writeUInt16LE(name.length, 26);
  header.writeUInt16LE(extra.length, 28);
  const sizes = isWide ? words(body.length, 0, text.length, 0) : words(body.length, text.length);
  return Buffer.concat([header, Buffer.from(name, 'latin1'), extra, body, words(crc32(text)), sizes]);
}

test('zip: a mark for splitting, descriptors without a signature, and names from Windows', async () => {
  const { names, text, warnings } = await read(
    Buffer.from('PK00'),
    zipMember('logs\\a.log'),
    zipMember('\x81ber.log'),
    END_OF_ZIP,
  );
  expect([names, text, warnings]).toEqual([['logs/a.log', 'über.log'], TEXT + TEXT, []]);
});

test('zip: wide descriptors without a signature, no data, no name, and extra data before the directory', async () => {
  const zip64 = { extra: words(0x00100001, 0, 0, 0, 0), isWide: true };
  const { names, text, warnings } = await read(
    zipMember('a.log', zip64),
    zipMember('empty.log', { text: '' }),
    zipMember('', zip64),
    words(0x08064b50, 0),
    END_OF_ZIP,
  );
  expect([names, text, warnings]).toEqual([['a.log', '-'], TEXT + TEXT, []]);
});

test('zip: a time in UTC counts, whichever field holds it', async () => {
  const seconds = (year) => Date.UTC(year, 5) / 1000;
  const ticks = Buffer.alloc(24);
  ticks.writeBigUInt64LE(BigInt(seconds(2015) + 11_644_473_600) * 10_000_000n);
  const { sources } = await read(
    zipMember('a.log', { extra: Buffer.concat([words(0x0020000a, 0, 0x00180001), ticks]) }),
    zipMember('b.log', { extra: words(0x000c000d, 0, seconds(2016), 0) }),
    zipMember('c.log', { extra: words(0x00085855, 0, seconds(2017)) }),
    END_OF_ZIP,
  );
  expect(yearsOf(sources)).toEqual([2015, 2016, 2017]);
});

test('zip: a time in UTC that is zero leaves the local one in force', async () => {
  const extras = [
    Buffer.concat([words(0x0020000a, 0, 0x00180001), Buffer.alloc(24)]),
    words(0x00085855, 0, 0),
    Buffer.concat([words(0x00055455, 1), Buffer.alloc(1)]),
  ];
  const members = extras.map((extra, index) => zipMember(`${'abc'[index]}.log`, { extra }));
  const firstOfJune2014 = ((2014 - 1980) << 9) | (6 << 5) | 1;
  for (const member of members) member.writeUInt16LE(firstOfJune2014, 12);
  expect(yearsOf((await read(...members, END_OF_ZIP)).sources)).toEqual([2014, 2014, 2014]);
});

test('gzip: a wrong checksum costs salvage no later member, and hides no other error', async () => {
  const wrong = gzipSync('one\n');
  wrong[wrong.length - 8] ^= 1;
  expect(await salvage(wrong, gzipSync('two\n'))).toMatchObject({
    text: 'one\ntwo\n',
    warnings: [expect.stringContaining('checksum is wrong')],
  });
  expect(await salvage(wrong, gzipSync('two\n').subarray(0, -2))).toMatchObject({
    text: 'one\ntwo\n',
    warnings: [expect.stringMatching(/checksum is wrong. It also is incomplete/)],
  });
});

test('gzip: a reserved flag is refused', async () => {
  const bytes = gzipSync(TEXT);
  bytes[3] |= 0x20;
  await expect(read(bytes)).rejects.toThrow('unknown flags');
});

test('xz: a dictionary that is too large is not called damage', async () => {
  const withChecksum = (...bytes) => Buffer.concat([Buffer.from(bytes), words(crc32(Buffer.from(bytes)))]);
  const dictionaryOf96MiB = withChecksum(2, 0, 0x21, 1, 29, 0, 0, 0);
  await expect(read(Buffer.from('fd377a585a00', 'hex'), withChecksum(0, 1), dictionaryOf96MiB)).rejects.toThrow(
    /more than 64 MiB.*Decompress it with xz/,
  );
});

const zstdBlock = (type, size, content, isLast = false) =>
  Buffer.concat([words((size << 3) | (type << 1) | Number(isLast)).subarray(0, 3), Buffer.from(content)]);

test('zstd: a frame that needs a dictionary says so, and the id 0 needs none', async () => {
  const frame = (id) => read(words(0xfd2fb528), Buffer.from([1, 0, id]), zstdBlock(0, TEXT.length, TEXT, true));
  await expect(frame(7)).rejects.toThrow(/dictionary.*zstd -D/);
  expect(await frame(0)).toMatchObject({ text: TEXT, warnings: [] });
});
