import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, truncateSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { MAPPING_DONE, MAPPING_FAULT, addon } from '../../../electron/engine/io/bytes/addon.ts';
import { sampleContent } from '../../../electron/engine/io/bytes/content-check.ts';
import { asLongRead, readRange, wholeExtent } from '../../../electron/engine/io/bytes/extent.ts';
import { FileBytes } from '../../../electron/engine/io/bytes/file-bytes.ts';
import { builtFile } from '../../../electron/engine/io/system/installation.ts';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { countSelected } from '../../../electron/engine/query/select/select-entries.ts';
import { Source } from '../../../electron/engine/core/source/source.ts';
import { scratch } from '../../support/scratch.js';

const MEGABYTE = 1024 * 1024;
/** Enough for a read to go through the addon. */
const LONG = 20_000;

function numberedFile(megabytes) {
  const content = Buffer.from(Uint32Array.from({ length: (megabytes * MEGABYTE) / 4 }, (_, index) => index).buffer);
  const path = scratch().file('numbers', content);
  const fd = openSync(path, 'r');
  onTestFinished(() => closeSync(fd));
  const samples = sampleContent(fd, path, 0, content.length);
  const extent = wholeExtent(FileBytes.fromShared({ fd, id: 0, label: path, size: content.length, samples }));
  return { content, extent, fd, path };
}

describe.skipIf(!addon() || process.platform === 'win32')('a mapped file', () => {
  test('gives its bytes across the edges of windows, in any order', () => {
    const { content, extent } = numberedFile(20);
    asLongRead(extent, () => {
      for (const offset of [0, 16 * MEGABYTE - 5, 3, 19 * MEGABYTE - 50, 20 * MEGABYTE - LONG]) {
        expect(content.subarray(offset, offset + LONG).equals(readRange(extent, offset, offset + LONG))).toBe(true);
      }
    });
  });

  test.runIf(process.platform === 'linux')('is really mapped while it is read, and no longer', () => {
    const { extent, path } = numberedFile(4);
    const isMapped = () => readFileSync('/proc/self/maps', 'utf8').includes(path);
    expect(asLongRead(extent, () => (readRange(extent, 0, LONG), isMapped()))).toBe(true);
    expect(isMapped()).toBe(false);
  });

  test('reports a fault, again and again, when it is truncated under the mapping', () => {
    const { extent, fd, path } = numberedFile(4);
    const copy = (offset) => addon().copyFromFile(fd, extent.size, offset, 64, new Uint8Array(64), 0);
    expect(copy(0)).toBe(MAPPING_DONE);
    truncateSync(path, 1000);
    expect([copy(MEGABYTE), copy(2 * MEGABYTE), copy(0)]).toEqual([MAPPING_FAULT, MAPPING_FAULT, MAPPING_DONE]);
    addon().releaseMapping();
  });

  test.each([MEGABYTE, 2000])('never passes the zeros or the fault at %i for data', (offset) => {
    const { extent, path } = numberedFile(4);
    const readTruncated = () => (truncateSync(path, 1000), readRange(extent, offset, offset + LONG));
    expect(() => asLongRead(extent, readTruncated)).toThrow(/truncated or rewritten/);
  });

  test.each([
    ['the handler that was there before', "process.on('SIGBUS', () => process.exit(7));", { status: 7 }],
    ['the default action', '', { signal: 'SIGBUS' }],
  ])('leaves a foreign SIGBUS to %s', (_name, before, expected) => {
    const { path } = numberedFile(1);
    const script = `${before}
      require(process.argv[1]).copyFromFile(require('fs').openSync(process.argv[2]), 64, 0, 8, new Uint8Array(8), 0);
      process.kill(process.pid, 'SIGBUS');
      setTimeout(() => {}, 10_000);`;
    const args = [
      '-c',
      'ulimit -c 0; exec "$@"',
      'sh',
      process.execPath,
      '-e',
      script,
      builtFile('native/kerf.node'),
      path,
    ];
    expect(spawnSync('sh', args)).toMatchObject(expected);
  });
});

test.each([61, 4096, 262_144])(
  'searching ahead in the file misses no hit, with blocks of %i bytes',
  async (blockBytes) => {
    const plain = '2026-03-01 10:00:00 INFO nothing here\n';
    const hits = [
      '2026-03-01 10:00:00 INFO a Needle\n',
      '2026-03-01 10:00:00 INFO nee\x1b[1mdle in colour\n',
      `2026-03-01 10:00:00 INFO a long trace\n${'\tat a.B.c(B.java:1)\n'.repeat(blockBytes / 8)}\tat needle\n`,
    ];
    const gaps = Array.from({ length: 60 }, (_, n) => (n * n * 7) % (blockBytes < 100 ? 50 : 2000));
    const text = gaps.map((gap, n) => plain.repeat(gap) + hits[n % 3]).join('');
    const source = new Source(
      scratch().file('a.log', text + plain.repeat(30_000)),
      { geometry: { blockBytes, entryBytes: 1 << 23 } },
      new Pool(TASKS, 0, true),
    );
    onTestFinished(() => source.close());
    const filter = { query: 'needle', range: null };
    expect(await countSelected({ parts: [{ source }], filter, signal: new AbortController().signal })).toBe(60);
  },
);

test('a text is found wherever colour codes and links split it', async () => {
  const codes = ['\x1b[1m', '\x1b[0m\x1b[38;5;7m', '\x1b]8;;file:///a\x1b\\', '\x1b]0;title\x07', '\x1b[m'.repeat(20)];
  const line = (text) => `2026-03-01 10:00:00 \x1b[32mINFO\x1b[0m ${text}\n`;
  const split = codes.flatMap((code) => [1, 2, 3, 4, 5].map((at) => 'NEEdlé'.slice(0, at) + code + 'NEEdlé'.slice(at)));
  const text = split.map((each) => line(each) + line(each.replace('N', 'M')).repeat(9)).join('');
  const source = new Source(scratch().file('a.log', text), {}, new Pool(TASKS, 0, true));
  onTestFinished(() => source.close());
  const count = (query) =>
    countSelected({ parts: [{ source }], filter: { query, range: null }, signal: new AbortController().signal });
  expect([await count('needl'), await count('/NEEdlé/'), await count('32m')]).toEqual([25, 25, 0]);
});
