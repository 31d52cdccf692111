import { execSync, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, renameSync, utimesSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { KerfError } from '../../../shared/errors.ts';
import { seeded } from '../../fuzz/mutate.js';
import { commandLine } from '../../support/command.js';
import { connectEngine, eventually } from '../../support/engine.js';
import { longLog, readPath } from '../../support/read-path.js';
import { scratch } from '../../support/scratch.js';
import { runs } from '../../support/soak.js';

const lacksTools = ['tar', 'zip', 'xz', 'bzip2', 'zstd'].some((tool) => spawnSync(tool, ['--help']).error);
const FIRST = longLog(2500);
const SECOND = longLog(2500, Date.UTC(2026, 3, 1));
const ROUNDS = Number(process.env.KERF_DAMAGE_ROUNDS ?? runs(12, 3));

function outputOf(command) {
  const box = scratch();
  for (const [name, text] of Object.entries({ 'a.log': FIRST, 'b.log': SECOND }))
    utimesSync(box.file(name, text), 1e9, 1e9);
  return execSync(command, { cwd: box.folder, maxBuffer: 1e8 });
}

const read = (bytes, options) => readPath(scratch().file('damaged', bytes), options);

/** The checksum of a gzip member starts eight bytes before its end. */
function withWrongChecksum(text) {
  const bytes = gzipSync(text);
  bytes[bytes.length - 8] ^= 1;
  return bytes;
}

const isWholeLinesOf = (original, text) => text === '' || (text.endsWith('\n') && original.startsWith(text));

/** Fails if any line is garbled or cut, or if one is missing with no warning. Returns how much was shown. */
async function expectNothingGarbled(bytes, what) {
  const result = await read(bytes).catch((error) => {
    if (!(error instanceof KerfError)) throw error;
  });
  if (!result) return 0;
  const { text, warnings } = result;
  const second = text.indexOf('2026-04');
  const [a, b] = second < 0 ? [text, ''] : [text.slice(0, second), text.slice(second)];
  expect(isWholeLinesOf(FIRST, a) && isWholeLinesOf(SECOND, b), `${what}: ${warnings}`).toBe(true);
  if (text !== FIRST + SECOND) expect(warnings, what).not.toEqual([]);
  return text.length;
}

test
  .skipIf(lacksTools)
  .each([
    'cat *.log | gzip',
    'cat *.log | split -b 50000 --filter=gzip',
    'cat *.log | bzip2 -1',
    'cat *.log | xz -0',
    'cat *.log | xz -0 --block-size=50000',
    'cat *.log | zstd -q',
    'cat *.log | split -b 50000 --filter="zstd -q"',
    'zip -qX out *.log && cat out.zip',
    'zip -qX0 out *.log && cat out.zip',
    'zip -qX - *.log | cat',
    'zip -qX0 - *.log | cat',
    'zip -qX -Z bzip2 out *.log && cat out.zip',
    'tar c *.log | gzip',
    'tar c *.log | bzip2 -1',
    'tar c *.log | xz -0 --block-size=50000',
    'tar c *.log | zstd -q',
    'gzip -n *.log && tar c --mtime=2020-01-01 *.gz | gzip',
    'tar c *.log | gzip > in.tgz && zip -qX - in.tgz | cat',
  ])('no flipped bit or truncation of %s shows a garbled line', { timeout: 600_000 }, async (command) => {
  const whole = outputOf(command);
  expect(await expectNothingGarbled(whole, 'whole')).toBe(FIRST.length + SECOND.length);
  const below = seeded();
  let shownOfTruncated = 0;
  for (let round = 0; round < ROUNDS; round++) {
    // The first bytes say what the file is. Near the end, a flipped bit can pass for a truncation.
    const at = round % 3 === 0 ? whole.length - 1 - below(300) : 10 + below(whole.length - 10);
    const bit = below(8);
    const flipped = Buffer.from(whole);
    flipped[at] ^= 1 << bit;
    await expectNothingGarbled(flipped, `bit ${bit} of byte ${at}`);
    shownOfTruncated += await expectNothingGarbled(whole.subarray(0, at), `cut at ${at}`);
    if (round % 3 === 1)
      await expectNothingGarbled(Buffer.concat([whole.subarray(0, at)], whole.length + 20_000), `NULs from ${at}`);
  }
  expect(shownOfTruncated / ROUNDS).toBeGreaterThan(FIRST.length / 4);
});

test.skipIf(lacksTools).each([
  ['cat *.log | split -b 50000 --filter=gzip', 199_900],
  ['cat *.log | xz -0 --block-size=50000', 199_900],
  ['cat *.log | bzip2 -1', 190_000],
  ['tar c *.log | bzip2 -1', 190_000],
  ['zip -qX out *.log && cat out.zip', FIRST.length],
  ['gzip -n a.log && xz -0 b.log && tar c a.log.gz b.log.xz | gzip', FIRST.length],
])('what the checksums of %s have verified is kept', async (command, minBytes) => {
  const bytes = outputOf(command);
  bytes[Math.floor(bytes.length * 0.93)] ^= 4;
  expect(await expectNothingGarbled(bytes, command)).toBeGreaterThanOrEqual(minBytes);
});

test('converted text is withheld from the start of the damaged member', async () => {
  const wide = (text) => Buffer.from(text, 'utf16le');
  const { text } = await read(Buffer.concat([gzipSync(wide(FIRST)), withWrongChecksum(wide(SECOND))]));
  expect(text === FIRST).toBe(true);
});

test('a command withholds unverified text and fails, also for --head; --salvage prints it', () => {
  const { file, run } = commandLine();
  file('a.gz', Buffer.concat([gzipSync(FIRST), withWrongChecksum(SECOND)]));
  file('b.gz', withWrongChecksum(longLog(50_000)));
  expect(run(['slice', 'a.gz'])).toMatchObject({
    status: 1,
    stdout: FIRST,
    stderr: expect.stringMatching(/a\.gz is damaged: its checksum is wrong[^]*left out.*--salvage/),
  });
  expect(run(['slice', 'a.gz', '--salvage'])).toMatchObject({
    status: 1,
    stdout: FIRST + SECOND,
    stderr: expect.stringContaining('may be garbled'),
  });
  expect(run(['slice', 'b.gz', '--head', '3'])).toMatchObject({ status: 1, stdout: '' });
});

test('a follow prints nothing of a damaged file that arrives', async () => {
  const { file, path, start } = commandLine();
  mkdirSync(path('logs'));
  file('logs/a.log', '2026-01-01T00:00:00Z first\n');
  const running = start('slice', 'logs', '--follow');
  await eventually(() => expect(running.stdout).toContain('first'));
  renameSync(file('b.gz', withWrongChecksum(longLog(300_000))), path('logs/b.log.gz'));
  await eventually(() => expect(running.stderr).toContain('b.log.gz is damaged'));
  file('logs/c.log', '2026-05-01T00:00:00Z last\n');
  await eventually(() => expect(running.stdout).toContain('last'));
  expect(running.stdout.includes('INFO step')).toBe(false);
});

test('NULs in place of later members are not taken for padding', async () => {
  const { text, warnings } = await read(Buffer.concat([gzipSync('one\ntw')], 20_000));
  expect([text, warnings]).toEqual(['one\n', [expect.stringContaining('run of NULs')]]);
});

test('the cut line of a truncated file is shown only when salvaged', async () => {
  const bytes = gzipSync('one\ntwo\nthree\n', { level: 0 }).subarray(0, -11);
  expect((await read(bytes)).text).toBe('one\ntwo\n');
  expect((await read(bytes, { salvage: true })).text).toMatch(/^one\ntwo\nthr\n?$/);
});

test.skipIf(lacksTools)(
  'the window takes back the rows of an archive whose checksum fails, until asked to salvage',
  async () => {
    const box = scratch();
    box.file('a.log', FIRST);
    box.file('b.log', longLog(400_000, Date.UTC(2026, 3, 1)));
    const tar = execSync('tar c a.log b.log', { cwd: box.folder, maxBuffer: 1e8 });
    const { call, openView, indexed, allRows, state } = connectEngine();
    const opened = await call('openLog', { paths: [box.file('all.tgz', withWrongChecksum(tar))] });
    const view = await openView(opened.id);
    await call('saveSlice', { view, path: box.path('saved') });
    expect(readFileSync(box.path('saved'), 'utf8')).toBe('');
    await eventually(() => expect(state(opened.id) ?? opened).toMatchObject({ unpacked: 1, entries: 0 }));
    const { warnings, generation } = await indexed(opened.id);
    expect(warnings[0]).toMatch(/all\.tgz is damaged/);
    if (opened.unpacked < 1) expect(generation).toBeGreaterThan(opened.generation);
    expect(await allRows(view)).toEqual([]);

    await call('changeReading', { log: opened.id, set: 0, wishes: { salvage: true } });
    await eventually(() => expect(state(opened.id).entries).toBe(2500));
    expect(state(opened.id).warnings).toContainEqual(expect.stringMatching(/a\.log.*salvaged, not verified/));
  },
);
