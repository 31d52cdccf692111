// Archives that the formats' documents allow and common tools do not make, so they are put together here.
import { crc32, deflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readPath } from '../support/read-path.js';
import { scratch } from '../support/scratch.js';

const TEXT = 'Mar  1 10:00:00 web sshd[1]: hello\n';
const read = (...parts) => readPath(scratch().file('packed', Buffer.concat(parts)));

function tarMember(name, type, { size = TEXT.length, body = TEXT, modified } = {}) {
  const header = Buffer.alloc(512);
  header.write(name);
  header.write(size.toString(8).padStart(11, '0'), 124);
  header.write('14000000000', 136);
  modified?.copy(header, 136);
  header.write(`        ${type}`, 148);
  header.write(`${header.reduce((sum, byte) => sum + byte).toString(8)}\0`, 148);
  return Buffer.concat([header, Buffer.from(body)], body ? 1024 : 512);
}

test("tar: a folder's or link's size skips nothing, and an unknown type is a file", async () => {
  const { names, warnings } = await read(
    tarMember('d/', '5', { size: 4096, body: '' }),
    tarMember('d/a.log', '0'),
    tarMember('d/link', '1', { body: '' }),
    tarMember('d/b.log', 'Q'),
  );
  expect([names, warnings]).toEqual([['d/a.log', 'd/b.log'], []]);
});

test("tar: a date before 1970 gives way to the archive's", async () => {
  const { sources } = await read(tarMember('a.log', '0', { modified: Buffer.alloc(12, 0xff) }));
  expect(new Date().getFullYear() - sources[0].detection.guesses.year).toBeOneOf([0, 1]);
});

const words = (...numbers) => Buffer.from(Uint32Array.from(numbers).buffer);
const END_OF_ZIP = Buffer.concat([words(0x06054b50)], 22);

/** Deflated, and followed by a descriptor that has no signature. */
function zipMember(name) {
  const body = deflateRawSync(TEXT);
  const header = Buffer.concat([words(0x04034b50, 0x00080014, 8)], 30);
  header.writeUInt16LE(name.length, 26);
  return Buffer.concat([header, Buffer.from(name, 'latin1'), body, words(crc32(TEXT), body.length, TEXT.length)]);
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
