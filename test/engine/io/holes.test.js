import { appendFileSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { commandLine } from '../../support/command.js';
import { connectEngine } from '../../support/engine.js';
import { readPath } from '../../support/read-path.js';
import { lines, scratch } from '../../support/scratch.js';

const at = (second, text) => `2026-03-01T10:00:0${second}Z INFO ${text}`;
const nuls = (count) => '\0'.repeat(count);

test.each([1, 7, 16, 61, 4096])('text after a hole starts a line, with blocks of %i bytes', async (blockBytes) => {
  const text = `${nuls(40)}${at(0, 'a')}\n${at(1, 'cut of')}${nuls(16)}${at(2, 'b')}\n${nuls(3000)}${at(3, 'c')}\n${nuls(3)}${at(4, 'd')}\n${nuls(20)}\n${at(5, 'e')}\n${nuls(50)}`;
  const engine = connectEngine({ geometry: { blockBytes, entryBytes: 1 << 20 } });
  const log = await engine.openLog(scratch().file('a.log', text));
  expect(await engine.indexed(log)).toMatchObject({ entries: 6, lines: 7, unmatched: 0 });
  const rows = await engine.allRows(await engine.openView(log));
  expect(rows.map(({ message, line }) => `${line} ${message}`)).toEqual([
    '1 a',
    '2 cut of',
    '2 b',
    '3 c',
    '4 d',
    '6 e',
  ]);
  expect(rows[2].offset).toBe(text.indexOf(at(2, 'b')));
});

test.each([7, 4096])('a slice adds no line break after a hole, with blocks of %i bytes', async (blockBytes) => {
  const [cut, other, kept] = [at(0, 'kept') + nuls(20), lines(at(1, 'other')), lines(at(2, 'kept'))];
  const geometry = { blockBytes, entryBytes: 1 << 20 };
  const path = scratch().file('a.log', other.repeat(100) + cut + other.repeat(blockBytes === 7 ? 200 : 1) + kept);
  expect((await readPath(path, { query: 'kept', geometry })).text).toBe(cut + kept);
});

test('entries beyond 4 GiB, behind a hole, have their true offsets and times', () => {
  const { file, entries } = commandLine();
  const path = file('a.log', lines(at(0, 'before')));
  const far = 2 ** 32 + 12_345;
  truncateSync(path, far);
  appendFileSync(path, lines(at(1, 'after'), at(2, 'last')));
  expect(entries('a.log', '--tail', '2')).toMatchObject([
    { message: 'after', offset: far, time: '2026-03-01T10:00:01.000Z' },
    { message: 'last' },
  ]);
});
