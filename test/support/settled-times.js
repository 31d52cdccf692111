import { closeSync, openSync } from 'node:fs';
import { UTF8 } from '../../electron/engine/io/bytes/codecs.ts';
import { resolveClock } from '../../electron/engine/core/source/resolve-clock.ts';
import { Parser } from '../../shared/format/parse/parser.ts';
import { scratch } from './scratch.js';

/**
 * The time that each timestamp gets, in milliseconds, once the clock of a file of such lines is settled.
 * A row is a timestamp, or a timestamp and the number of bytes of text that follow it.
 */
export function settledTimes(rows, layout, { zone = 'UTC', year = null, modified }) {
  const texts = rows.map((row) => {
    const [timestamp, length = 10] = [row].flat();
    return `${timestamp} entry\n${'  at work\n'.repeat(length / 10)}`;
  });
  const path = scratch().file('a.log', texts.join(''));
  const size = texts.reduce((sum, text) => sum + text.length, 0);
  const format = { name: 'test', syntax: 'pattern', pattern: ['^(?<time>)'], time: { format: layout } };
  const fd = openSync(path, 'r');
  const { clock } = resolveClock({ fd, serial: 0, start: 0, size, path }, format, UTF8, {
    zone,
    year,
    modified: modified * 1000,
  });
  closeSync(fd);

  const parser = new Parser(format, clock, UTF8);
  let offset = 0;
  return texts.map((text) => {
    const bytes = UTF8.encode(text.slice(0, text.indexOf('\n')));
    parser.startsEntry(bytes, 0, bytes.length, offset, false);
    offset += text.length;
    return parser.time / 1000;
  });
}

/** `count` times from `first` on, `step` milliseconds apart. */
export const every = (step, first, count) => Array.from({ length: count }, (_, n) => Date.parse(first) + n * step);

export const asIso = (times) => times.map((time) => (Number.isNaN(time) ? null : new Date(time).toISOString()));

/** The first few that differ, so that a failure stays readable. */
export const mistakes = (got, wanted) =>
  [...wanted.keys()]
    .filter((index) => got[index] !== wanted[index])
    .slice(0, 3)
    .map((index) => `entry ${index}: ${asIso([got[index], wanted[index]]).join(' instead of ')}`);
