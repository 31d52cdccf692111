import { execSync, spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { constants, gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { countMatches } from '../../../electron/engine/core/source/list-matches.ts';
import { addon } from '../../../electron/engine/io/bytes/addon.ts';
import { ContentChangedError } from '../../../electron/engine/io/bytes/content-check.ts';
import { readRange } from '../../../electron/engine/io/bytes/extent.ts';
import { thresholds } from '../../../electron/engine/io/bytes/thresholds.ts';
import { Spool } from '../../../electron/engine/io/spool/spool.ts';
import { commandLine } from '../../support/command.js';
import { connectEngine } from '../../support/engine.js';
import { longLog, readPath } from '../../support/read-path.js';
import { scratch } from '../../support/scratch.js';

const LOG = longLog(20_000);
const TEXT = Buffer.from(LOG);
const withAddon = test.skipIf(!addon());

function setThresholds(values) {
  const originals = { ...thresholds };
  Object.assign(thresholds, values);
  onTestFinished(() => void Object.assign(thresholds, originals));
}

const readInPlace = (more) =>
  setThresholds({ minInPlaceBytes: 0, minSpanBytes: 8192, spanCacheBytes: 300_000, minCachedSourceBytes: 0, ...more });

/** Gives how many bytes have been spooled since. */
function watchSpools() {
  const append = vi.spyOn(Spool.prototype, 'append');
  onTestFinished(() => append.mockRestore());
  return () => append.mock.calls.splice(0).reduce((sum, [bytes]) => sum + bytes.length, 0);
}

const piecesOf = (bytes, length) =>
  Array.from({ length: Math.ceil(bytes.length / length) }, (_, n) => bytes.subarray(n * length, (n + 1) * length));
const through = (command) => (input) => execSync(command, { input, maxBuffer: 1e8 });
const inPieces = (compress, length) => (bytes) => Buffer.concat(piecesOf(bytes, length).map(compress));
/** Short blocks give many checkpoints. */
const gzip = (bytes) => gzipSync(bytes, { memLevel: 4 });

function withName(member) {
  const header = Buffer.from(member.subarray(0, 10));
  header[3] = 4 | 8 | 16;
  return Buffer.concat([header, Buffer.from('\x02\0abapp.log\0a comment\0'), member.subarray(10)]);
}

const SNAPSHOTS = { maxSpooledFileBytes: 0, maxSpanBytes: 330_000 };
const FORMS = [
  ['gzip', 'gzip', gzip],
  ['gzip with fixed codes', 'gzip', (bytes) => gzipSync(bytes, { memLevel: 4, strategy: constants.Z_FIXED })],
  ['gzip members', 'gzip', inPieces((piece) => Buffer.concat([withName(gzip(piece)), gzip('')]), 3000)],
  ['snapshots of zstd', 'zstd', through('zstd -q --zstd=wlog=15'), SNAPSHOTS],
  ['snapshots of xz', 'xz', through('xz --lzma2=dict=16k'), { maxSpooledFileBytes: 0 }],
  ['zstd frames', 'zstd', inPieces(through('zstd -q'), 50_000)],
  ['xz blocks', 'xz', inPieces(through('xz -0 --block-size=8200'), 500_000)],
  [
    'bzip2 blocks',
    'bzip2',
    (bytes) =>
      Buffer.concat([
        inPieces(through('bzip2 -1'), 3000)(bytes.subarray(0, 100_000)),
        through('bzip2 -1')(bytes.subarray(100_000)),
      ]),
  ],
];

/** All that a user would see. */
async function outcomeOf(path, options) {
  try {
    const { bytes, warnings, encoding, sources } = await readPath(path, options);
    const detected = sources.flatMap(({ detection }) => detection.warnings.map(({ message }) => message));
    return { text: bytes.toString('latin1'), warnings: [...warnings, ...detected], encoding };
  } catch (error) {
    return { error: error.message };
  }
}

async function expectSameAsSpooled(path, options) {
  thresholds.minInPlaceBytes = Infinity;
  const { text, ...spooled } = await outcomeOf(path, options);
  thresholds.minInPlaceBytes = 0;
  const { text: own, ...inPlace } = await outcomeOf(path, options);
  expect({ ...inPlace, length: own?.length }).toEqual({ ...spooled, length: text?.length });
  expect(own === text).toBe(true);
  return spooled;
}

describe.each(FORMS)('%s', (_name, tool, compress, settings) => {
  const check = test.skipIf(tool === 'gzip' ? !addon() : spawnSync(tool, ['--help']).error);
  let compressed;
  const bytesOf = () => Buffer.from((compressed ??= compress(TEXT)));

  check('are read in place, and the second time with no first pass', async () => {
    readInPlace(settings);
    const path = scratch().file('a.log.z', bytesOf());
    const spooled = watchSpools();
    expect((await readPath(path)).text === LOG).toBe(true);
    expect(spooled()).toBeLessThan(TEXT.length * (settings ? 0.7 : 0.25));

    const { text, sources, warnings } = await readPath(path);
    expect(
      await countMatches(sources[0], { query: 'step', range: null }, { signal: new AbortController().signal }),
    ).toBe(20_000);
    expect(spooled()).toBe(0);
    expect([text === LOG, warnings]).toEqual([true, []]);
    for (let from = TEXT.length - 1; from > 0; from -= 299_993)
      expect(TEXT.subarray(from, from + 40_000).equals(readRange(sources[0].spec.extent, from, from + 40_000))).toBe(
        true,
      );
  });

  check('give the text and the warnings of a spool when damaged', async () => {
    readInPlace(settings);
    const box = scratch();
    const whole = bytesOf();
    const changed = bytesOf();
    changed[Math.floor(whole.length * 0.7)] ^= 0x10;
    for (const bytes of [
      whole.subarray(0, whole.length >> 1),
      changed,
      Buffer.concat([whole, Buffer.from('more\n')]),
    ]) {
      const { warnings } = await expectSameAsSpooled(box.file('a.log.z', bytes), { salvage: bytes === changed });
      expect(warnings).not.toEqual([]);
    }
    expect(() => readdirSync(box.path('.kerf/cache/checkpoints'))).toThrow('ENOENT');
  });
});

withAddon.each([
  ['padding between members', Buffer.concat([gzip(TEXT), Buffer.alloc(512), gzip(TEXT)])],
  [
    'a wrong checksum in the middle',
    Buffer.concat([gzip(TEXT), gzip(TEXT).fill(7, gzip(TEXT).length - 8), gzip(TEXT)]),
  ],
  ['leading NULs', gzip(Buffer.concat([Buffer.alloc(4099), TEXT]))],
  ['UTF-16', gzip(Buffer.from(`\ufeff${LOG}`, 'utf16le'))],
  ['carriage returns', gzip(LOG.replaceAll('\n', '\r'))],
  ['Latin-1 after ASCII', gzip(Buffer.from(LOG + 'Größe überschritten für Müller\n'.repeat(9000), 'latin1'))],
  [
    'Shift JIS after ASCII',
    gzip(Buffer.concat([TEXT, Buffer.from('82b182f182c982bf82cd90a28a450a'.repeat(9000), 'hex')])),
  ],
  [
    'a block too long for a span',
    Buffer.concat([gzip(TEXT), gzipSync(`${'x'.repeat(999)}\n`.repeat(1000)), gzip(TEXT)]),
  ],
  ['stored blocks', gzipSync(TEXT, { level: 0 })],
  ['gzip in gzip', gzip(gzip(TEXT))],
  ['nothing', gzip('')],
])('gzip with %s reads as it does from a spool, also from the cache', async (_name, bytes) => {
  readInPlace({ maxSpanBytes: 500_000 });
  const path = scratch().file('a.log.gz', bytes);
  expect(await expectSameAsSpooled(path)).not.toHaveProperty('error');
  await expectSameAsSpooled(path);
});

withAddon('cached checkpoints are not used for a changed file, nor when they are damaged', async () => {
  readInPlace();
  const box = scratch();
  const path = box.file('a.log.gz', gzip(TEXT));
  await readPath(path);
  appendFileSync(path, gzip('last\n'));
  expect((await readPath(path)).text === `${LOG}last\n`).toBe(true);

  const cached = box.path(`.kerf/cache/checkpoints/${readdirSync(box.path('.kerf/cache/checkpoints'))[0]}`);
  const bytes = readFileSync(cached);
  for (const damaged of [Buffer.from(bytes).fill(1, 6500, 6508), bytes.subarray(0, -1), '']) {
    writeFileSync(cached, damaged);
    expect((await readPath(path)).text === `${LOG}last\n`).toBe(true);
  }
});

withAddon('the text outlives the file and the cache, and a rewritten file is an error', async () => {
  readInPlace();
  const box = scratch();
  const [removed, rewritten] = [box.file('a.gz', gzip(TEXT)), box.file('b.gz', gzip(TEXT))];
  await readPath(removed);
  const [[kept], [lost]] = [(await readPath(removed)).sources, (await readPath(rewritten)).sources];
  rmSync(removed);
  rmSync(box.path('.kerf'), { recursive: true });
  writeFileSync(rewritten, gzip(LOG.replaceAll('INFO', 'WARN')));
  expect(TEXT.equals(readRange(kept.spec.extent, 0, Infinity))).toBe(true);
  expect(() => readRange(lost.spec.extent, 0, Infinity)).toThrow(ContentChangedError);
  expect(lost.refresh().kind).toBe('rewritten');
});

withAddon('spans that are decoded over and over for a few bytes move to the spool', async () => {
  readInPlace();
  const [source] = (await readPath(scratch().file('a.gz', gzip(TEXT)))).sources;
  const spooled = watchSpools();
  for (let n = 0; n < 3000; n++) {
    const from = (n * 104_729) % TEXT.length;
    expect(TEXT.subarray(from, from + 50).equals(readRange(source.spec.extent, from, from + 50))).toBe(true);
  }
  expect(spooled() / TEXT.length).toSatisfy((share) => share > 0.8 && share <= 1);
});

withAddon('the window reads a gzip file in place, and caches its index', async () => {
  readInPlace();
  const box = scratch();
  const path = box.file('a.log.gz', gzip(TEXT));
  for (let time = 0; time < 2; time++) {
    const engine = connectEngine();
    const log = await engine.openLog(path);
    const view = await engine.openView(log, '"n=19990 "');
    await engine.indexed(log);
    await engine.scanned(view);
    expect(await engine.allRows(view)).toHaveLength(1);
    expect(readdirSync(box.path('.kerf/cache/index'))).toHaveLength(1);
  }
});

test('a range leaves the index behind and stays exact, in a plain file and in gzip with no room for a spool', () => {
  const { file, path, run } = commandLine();
  const late = '2026-03-01T00:00:05.500Z WARN out of order\n';
  const text = Buffer.from(
    LOG.replaceAll('\n', `${' '.repeat(1700)}\n`) + late + longLog(200_000, Date.UTC(2026, 3, 1)),
  );
  const range = ['--since', '2026-03-01T00:00:05Z', '--until', '2026-03-01T00:00:06Z'];
  const env = addon() ? { KERF_SPOOL_LIMIT: '10MB' } : {};
  for (const [index, log] of [file('a.log', text), file('a.log.gz', gzipSync(text, { level: 1 }))].entries()) {
    for (let time = 0; time < 2; time++)
      expect(run(['slice', log, ...range], { env })).toMatchObject({
        stdout: `${LOG.split('\n')[5]}${' '.repeat(1700)}\n${late}`,
        stderr: '',
      });
    if (addon()) expect(readdirSync(path('.kerf/cache/index'))).toHaveLength(index + 1);
  }
  expect(run(['slice', 'a.log.gz', '-q', 'step', '--count'], { env }).stdout).toBe('220000\n');
});
