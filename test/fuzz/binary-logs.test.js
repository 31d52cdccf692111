import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeLz4Block } from '../../electron/engine/io/compression/lz4-block.ts';
import { Damage } from '../../electron/engine/io/compression/damage.ts';
import { openReader } from '../../electron/engine/sources/binary/open-reader.ts';
import { chunk, event, eventData, eventLog, events, offsetOfChunk, string, typed } from '../support/evtx-writer.js';
import { JournalWriter } from '../support/journal-writer.js';
import { scratch } from '../support/scratch.js';
import { runs } from '../support/soak.js';
import { pick, seeded } from './mutate.js';

/** Reads bytes in memory. Null if the reader refuses them. */
async function convert(format, bytes) {
  const file = {
    stats: { size: bytes.length },
    refresh() {},
    read: (offset, length) => bytes.subarray(offset, offset + length),
    readInto: (buffer, offset) => bytes.subarray(offset, offset + buffer.length),
  };
  try {
    const reader = await openReader(format, file);
    let text = '';
    while (!reader.isAtEnd) text += reader.read().toString();
    expect(reader.refresh()).toBe('same');
    return { lines: text.split('\n').slice(0, -1), damage: reader.damage };
  } catch (error) {
    if (error instanceof Damage) return null;
    throw error;
  }
}

/** A copy with a few bytes changed or copied from elsewhere, or cut off, at an offset that `offsetOf` picks. */
function damaged(whole, below, offsetOf) {
  const bytes = Buffer.from(whole);
  const at = offsetOf();
  const end = Math.min(bytes.length, at + pick([1, 1, 2, 4, 8, 300], below));
  const kind = below(8);
  if (kind === 0) return bytes.subarray(0, at);
  if (kind === 1) whole.subarray(offsetOf()).copy(bytes, at, 0, end - at);
  else if (kind < 5) bytes[at] ^= 1 << below(8);
  else bytes.fill(pick([0, 0xff, below(16), below(256)], below), at, end);
  return bytes;
}

/** An entry's cursor, times and boot id have no checksum. */
const fieldsOf = (line) =>
  Object.fromEntries(Object.entries(JSON.parse(line)).filter(([name]) => !/^(__|_BOOT_ID)/.test(name)));

test.for([
  [undefined, false],
  ['zstd', true],
  ['xz', false],
  ['lz4', true],
])(
  'a damaged journal with %s compression gives only true fields, and all of them or a warning',
  async ([compression, isCompact], { skip }) => {
    if (compression && spawnSync(compression, ['--help']).error) skip();
    const path = scratch().path('a.journal');
    const entries = Array.from({ length: 12 }, (_, n) => [
      `N=${n}`,
      `MESSAGE=${`step ${n} `.repeat(n % 4 ? 1 : 99)}`,
      'PRIORITY=6',
    ]);
    new JournalWriter(path, { compression, isCompact }).append(entries.slice(0, 6)).append(entries.slice(6)).close();
    const whole = readFileSync(path);
    const expected = (await convert('journal', whole)).lines.map(fieldsOf);
    expect(expected).toHaveLength(12);

    const below = seeded();
    // Decoding xz is many times slower than the rest.
    const rounds = runs(compression === 'xz' ? 600 : 5000, 400);
    let noticed = 0;
    for (let round = 0; round < rounds; round++) {
      const read = await convert(
        'journal',
        damaged(whole, below, () => 8 + below(whole.length - 8)),
      );
      const got = read?.lines.map(fieldsOf) ?? [];
      if (read && !read.damage) expect(got, `round ${round}`).toEqual(expected);
      else noticed++;
      for (const fields of got)
        if (!fields['kerf.damaged']) expect(fields, `round ${round}`).toEqual(expected[fields.N]);
    }
    expect(noticed).toBeGreaterThan(rounds / 4);
  },
);

test.each([false, true])(
  'a damaged event log (dirty: %s) gives true or marked events, and all or a warning',
  async (isDirty) => {
    const data = eventData({
      Who: typed(0x13, '010100000000000512000000'),
      List: typed(0x88, '01000000'),
      Text: string('a&b'),
    });
    const chunks = [chunk([...events(1, 5), event(6, data)]), chunk([event(7, data), ...events(8, 3)])];
    const whole = eventLog(chunks, { isDirty });
    const expected = (await convert('evtx', whole)).lines;
    expect(expected).toHaveLength(10);

    const below = seeded();
    const usedRanges = [[8, 120], ...chunks.map((bytes, index) => [offsetOfChunk(index), bytes.readUInt32LE(48)])];
    function offsetOf() {
      const [start, length] = pick(usedRanges, below);
      return start + below(length);
    }
    const rounds = runs(10_000, 500);
    let noticed = 0;
    for (let round = 0; round < rounds; round++) {
      const read = await convert('evtx', damaged(whole, below, offsetOf));
      if (read && !read.damage) expect(read.lines, `round ${round}`).toEqual(expected);
      else noticed++;
      const unmarked = read?.lines.filter((line) => !line.startsWith('<Event kerf.damaged="true"')) ?? [];
      expect(
        unmarked.filter((line) => !expected.includes(line)),
        `round ${round}`,
      ).toEqual([]);
    }
    expect(noticed).toBeGreaterThan(rounds / 4);
  },
);

test('zeros from anywhere in the header of a journal lose no entry without a warning', async () => {
  const path = scratch().path('a.journal');
  const writer = new JournalWriter(path).append(Array.from({ length: 12 }, (_, n) => [`N=${n}`]));
  const online = readFileSync(path);
  writer.close();
  for (const whole of [online, readFileSync(path)]) {
    for (let at = 8; at < 256; at++) {
      const { lines, damage } = await convert('journal', Buffer.from(whole).fill(0, at, at + 300));
      expect(damage, `offset ${at}`).not.toBeNull();
      expect(fieldsOf(lines.at(-1)), `offset ${at}`).toEqual({ N: '11' });
    }
  }
});

test('a journal that is being created is empty, not damaged', async () => {
  const path = scratch().path('a.journal');
  new JournalWriter(path).close();
  expect(await convert('journal', readFileSync(path).fill(0, 104))).toEqual({ lines: [], damage: null });
});

test('zeros from anywhere in the header of a chunk lose no event', async () => {
  const whole = eventLog([chunk(events(1, 5)), chunk(events(6, 5))]);
  for (let at = 0; at < 128; at++) {
    const start = offsetOfChunk(1) + at;
    const { lines } = await convert('evtx', Buffer.from(whole).fill(0, start, start + 300));
    expect(lines, `offset ${at}`).toHaveLength(10);
  }
});

test('any bytes as an lz4 block are rejected, or decode to bytes of the block alone', () => {
  const below = seeded();
  let decoded = 0;
  for (let round = 0; round < runs(200_000, 20_000); round++) {
    const block = Uint8Array.from({ length: 1 + below(12) }, () =>
      pick([0, 0, 1, 2, 0x10, 0x1f, 0x20, 0xf0, 0xff], below),
    );
    const output = new Uint8Array(64).fill(0x77);
    const end = decodeLz4Block(block, output, 0);
    if (end < 0) continue;
    decoded++;
    expect(end <= output.length && !output.subarray(0, end).includes(0x77), block.join()).toBe(true);
  }
  expect(decoded).toBeGreaterThan(100);
});
