import { appendFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { Source } from '../../../electron/engine/core/source/source.ts';
import { scratch } from '../../support/scratch.js';

function open(text) {
  const path = scratch().file('a.log', text);
  const source = new Source(path, { zone: 'Europe/Berlin' }, new Pool(TASKS, 0, true));
  onTestFinished(() => source.close());
  return { path, source };
}

/** One line a second from 02:00 on the night when that hour comes twice in Berlin. */
const repeatedHour = (seconds) =>
  Array.from({ length: seconds }, (_, second) => {
    const clock = new Date(Date.UTC(2025, 9, 26, 2, 0, second)).toISOString().slice(11, 19);
    return `2025-10-26 ${clock} INFO a request was served\n`;
  }).join('');

const lastTimeOf = (source) => new Date(source.finder.timesAtEnds().last / 1000).toISOString();

test('a format detected from a short file is detected again when the file grows', () => {
  const { path, source } = open('starting\n');
  expect(source.finder.timesAtEnds()).toBeNull();
  appendFileSync(path, repeatedHour(10));
  expect(source.refresh()).toEqual({ kind: 'reread' });
  expect(lastTimeOf(source)).toBe('2025-10-26T00:00:09.000Z');
});

test('a file that grows through a DST fall-back keeps its old times, and goes on in standard time', () => {
  const { path, source } = open(repeatedHour(3600));
  expect(lastTimeOf(source)).toBe('2025-10-26T00:59:59.000Z');
  appendFileSync(path, repeatedHour(10));
  expect(source.refresh().kind).toBe('grew');
  expect(lastTimeOf(source)).toBe('2025-10-26T01:00:09.000Z');
});
