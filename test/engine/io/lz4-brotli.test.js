import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { readRotatedName } from '../../../shared/source/rotated-names.ts';
import { longLog, readPath } from '../../support/read-path.js';
import { scratch } from '../../support/scratch.js';

const LONG = longLog(6000);
const read = (name, bytes, options) => readPath(scratch().file(name, bytes), options);

async function expectWhole(name, bytes, expected = LONG) {
  const { text, warnings } = await read(name, bytes);
  expect([text === expected, warnings]).toEqual([true, []]);
}

describe.skipIf(spawnSync('lz4', ['--help']).error)('lz4', () => {
  const lz4 = (flags, text = LONG) => execFileSync('lz4', ['-c', ...flags.split(' '), scratch().file('a.log', text)]);

  test.each(['-1', '-9 -B4 -BD', '-B4 -BX --content-size', '--no-frame-crc', '-l'])('%s is read whole', (flags) =>
    expectWhole('a', lz4(flags)),
  );

  test('frames of each kind may follow one another', async () => {
    const skippable = Buffer.from('5a2a4d1802000000abcd', 'hex');
    const frames = [
      lz4('-l', 'a\n'),
      lz4('-1', ''),
      skippable,
      lz4('-1', 'stored\n'),
      lz4('-1', `${'x'.repeat(999)}\n`),
    ];
    await expectWhole('a', Buffer.concat(frames), `a\nstored\n${'x'.repeat(999)}\n`);
  });

  test('a truncated file gives its whole blocks', async () => {
    const bytes = lz4('-B4');
    const { text, warnings } = await read('a', bytes.subarray(0, bytes.length >> 1));
    expect(warnings).toEqual([expect.stringContaining('incomplete')]);
    expect([text.length > LONG.length / 4, LONG.startsWith(text)]).toEqual([true, true]);
  });

  test.each([
    ['-B4', false],
    ['-B4 -BX', true],
  ])('of a changed file made with %s, only verified text is shown', async (flags, hasVerified) => {
    const bytes = lz4(flags);
    bytes[Math.floor(bytes.length * 0.8)] ^= 1;
    const { text, warnings } = await read('a', bytes);
    expect(warnings).toEqual([expect.stringContaining('is damaged')]);
    expect([text !== '', LONG.startsWith(text)]).toEqual([hasVerified, true]);
  });
});

describe('brotli', () => {
  const brotli = (text) => brotliCompressSync(text, { params: { [constants.BROTLI_PARAM_QUALITY]: 4 } });

  test('it is read whole at any size, and around another layer', async () => {
    const incompressible = `${randomBytes(400_000).toString('base64')}\n`;
    for (const text of [LONG, incompressible, '', 'a\n', ...[1, 2, 3, 9].map((count) => longLog(count))])
      await expectWhole('a.log.br', brotli(text), text);
    await expectWhole('a.log.gz.br', brotli(gzipSync(LONG)));
  });

  test('a plain log whose name ends in .br stays plain', async () => {
    for (const text of [LONG, 'ready\n', '3 workers\n', '; comment\n']) await expectWhole('example.com.br', text, text);
    const bases = ['example.com.br', 'app.log.2.br', 'app.log.2.lz4'].map(
      (name) => readRotatedName(name, () => false).base,
    );
    expect(bases).toEqual(['example.com.br', 'app.log', 'app.log']);
  });

  test('a truncated file gives its text, with a warning that it is unverified', async () => {
    const bytes = brotli(LONG);
    const { text, warnings } = await read('a.br', bytes.subarray(0, bytes.length >> 1));
    expect(warnings).toEqual([expect.stringMatching(/incomplete.*no checksum/)]);
    expect([text.length > LONG.length / 4, LONG.startsWith(text)]).toEqual([true, true]);
  });

  test('text is withheld if the stream ends before the file, and can be salvaged', async () => {
    const bytes = Buffer.concat([brotli(LONG), Buffer.from('more')]);
    expect(await read('a.br', bytes)).toMatchObject({ text: '', warnings: [expect.stringContaining('is damaged')] });
    expect((await read('a.br', bytes, { salvage: true })).text === LONG).toBe(true);
  });

  test('data that does not decode is refused', async () => {
    await expect(read('a.br', brotli(LONG).fill(0xff, 8, 40))).rejects.toThrow(/is damaged/);
  });

  test('a bomb stops at the spool limit', async () => {
    const bytes = brotli('a line\n'.repeat(3_000_000));
    vi.stubEnv('KERF_SPOOL_LIMIT', '1MB');
    await expect(read('a.br', bytes)).rejects.toThrow(/spool limit/);
  });
});
