import { execSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { ByteReader } from '../../../electron/engine/io/compression/byte-reader.ts';
import { decompress } from '../../../electron/engine/io/compression/decompress.ts';

const withZstd = test.skipIf(spawnSync('zstd', ['--help']).error);
const compress = (flags, input) => execSync(`zstd -q ${flags}`, { input, maxBuffer: 1e8 });
const words = (...numbers) => Buffer.from(Uint32Array.from(numbers).buffer);
const digestOf = (bytes) => createHash('sha1').update(bytes).digest('hex');

async function digestOfDecoded(bytes) {
  const hash = createHash('sha1');
  for await (const chunk of decompress(new ByteReader([bytes].values()), 'zstd')) hash.update(chunk);
  return hash.digest('hex');
}

/** Text that does not compress, and comes again after a gap. */
function repeatedAfter(gapBytes) {
  const unique = Buffer.from(Array.from({ length: 2000 }, (_, n) => `${digestOf(String(n))}\n`).join(''));
  return Buffer.concat([unique, Buffer.alloc(gapBytes, 'heartbeat ok\n'), unique]);
}

withZstd.each([
  ['--long=27', 100e6],
  ['--long=30', 1e6],
  ['--long=31 --no-check', 140e6],
  ['--long=31 --stream-size=140164000', 140e6],
  ['--ultra -22', 1e5],
])('zstd %s decodes exactly, with a repeat after %d bytes', async (flags, gapBytes) => {
  const text = repeatedAfter(gapBytes);
  const bytes = compress(flags, text);
  // The second copy is a reference to the first.
  expect(bytes.length).toBeLessThan(75_000);
  expect(await digestOfDecoded(bytes)).toBe(digestOf(text));
});

withZstd('thousands of frames, with skippable frames between them, are one text', async () => {
  const skippable = Buffer.concat([words(0x184d2a5e, 5), Buffer.from('index')]);
  const pair = Buffer.concat([skippable, compress('', 'one\n'), compress('--no-check', 'two\n')]);
  expect(await digestOfDecoded(Buffer.alloc(2000 * pair.length, pair))).toBe(digestOf('one\ntwo\n'.repeat(2000)));
});

test('a window that cannot be allocated is named as the cause', async () => {
  const frameOf1TiB = Buffer.concat([
    words(0xfd2fb528),
    Buffer.from([0xe0]),
    words(0, 256),
    Buffer.from([9, 0, 0, 10]),
  ]);
  await expect(digestOfDecoded(frameOf1TiB)).rejects.toThrow(/larger zstd window.*zstd -d --long=31/);
});
