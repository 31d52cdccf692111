import { UTF8 } from '../../electron/engine/io/bytes/codecs.ts';
import { wholeExtent } from '../../electron/engine/io/bytes/extent.ts';
import { MemoryBytes } from '../../electron/engine/io/bytes/memory-bytes.ts';
import { resolveClock } from '../../electron/engine/core/source/resolve-clock.ts';
import { Parser } from '../../shared/format/parse/parser.ts';

/**
 * The time that each timestamp gets, in milliseconds, once the clock of a file of such lines is resolved.
 * A row is a timestamp, or a timestamp and the number of bytes of text that follow it.
 */
export function resolvedTimes(rows, layout, { zone = 'UTC', year = null, modified }) {
  const texts = rows.map((row) => {
    const [timestamp, length = 10] = [row].flat();
    return `${timestamp} entry\n${'  at work\n'.repeat(length / 10)}`;
  });
  const extent = wholeExtent(new MemoryBytes(UTF8.encode(texts.join('')), 'a.log'));
  const format = { name: 'test', syntax: 'pattern', pattern: ['^(?<time>)'], time: { format: layout } };
  const { clock } = resolveClock(extent, format, UTF8, {
    zone,
    year,
    modified: modified * 1000,
  });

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
export const mismatches = (got, expected) =>
  [...expected.keys()]
    .filter((index) => got[index] !== expected[index])
    .slice(0, 3)
    .map((index) => `entry ${index}: ${asIso([got[index], expected[index]]).join(' instead of ')}`);
