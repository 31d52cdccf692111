import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  append,
  forwardCursor,
  isInRange,
  prepend,
  rangeBetween,
  windowAround,
} from '../../../../renderer/model/rows/row-window.ts';

/** Pages of `count` ten-byte entries dealt in turn from two sources, so that cursors have two parts. */
function pagesOf(count) {
  const rowAt = (index) => {
    const offset = Math.floor(index / 2) * 10;
    return { source: index % 2, offset, end: offset + 10, message: index };
  };
  const cursorAt = (index) => [Math.ceil(index / 2) * 10, Math.floor(index / 2) * 10];
  const read = (cursor, direction, maxCount) => {
    const at = (cursor[0] + cursor[1]) / 10;
    const [from, until] =
      direction === 'forward' ? [at, Math.min(count, at + maxCount)] : [Math.max(0, at - maxCount), at];
    const rows = Array.from({ length: until - from }, (_, index) => rowAt(from + index));
    const atEdge = direction === 'forward' ? until === count : from === 0;
    return { rows, start: cursorAt(from), end: cursorAt(until), beyond: atEdge ? 'edge' : 'more' };
  };
  const around = (index, maxCount) =>
    windowAround(read(cursorAt(index), 'backward', maxCount), read(cursorAt(index), 'forward', maxCount));
  return { cursorAt, read, around };
}

const messagesOf = (loaded) => loaded.rows.map(({ message }) => message);

test('however it slides, the window is an unbroken, bounded range with true cursors and edges', () => {
  const moves = fc.array(fc.tuple(fc.boolean(), fc.integer({ min: 2, max: 9 })), { maxLength: 40 });
  const property = fc.property(fc.nat(60), moves, (start, steps) => {
    const { cursorAt, read, around } = pagesOf(60);
    let loaded = around(start, 4);
    for (const [forward, maxCount] of steps) {
      loaded = forward
        ? append(loaded, read(forwardCursor(loaded), 'forward', maxCount), 12)
        : prepend(loaded, read(loaded.start, 'backward', maxCount), 12);
      const first = loaded.rows[0].message;
      const until = first + loaded.rows.length;
      expect(loaded.rows.length).toBeLessThanOrEqual(12);
      expect(loaded.rows.map(({ message, above, below }) => [message, above, below])).toEqual(
        loaded.rows.map((_, index) => [first + index, cursorAt(first + index), cursorAt(first + index + 1)]),
      );
      expect([loaded.start, loaded.end]).toEqual([cursorAt(first), cursorAt(until)]);
      expect([loaded.backward === 'edge', loaded.forward === 'edge']).toEqual([first === 0, until === 60]);
    }
  });
  fc.assert(property, { seed: 2 });
});

test('at the edge the last entry is read again, and replaces its shorter self', () => {
  const loaded = pagesOf(3).around(0, 5);
  const page = pagesOf(4).read(forwardCursor(loaded), 'forward', 5);
  page.rows[0].message = 'longer';
  expect(messagesOf(append(loaded, page, 12))).toEqual([0, 1, 'longer', 3]);
});

test('a scan that is still pending takes no row away', () => {
  const loaded = pagesOf(3).around(0, 5);
  const from = forwardCursor(loaded);
  expect(messagesOf(append(loaded, { rows: [], start: from, end: from, beyond: 'pending' }, 12))).toEqual([0, 1, 2]);
});

test('a run holds both its rows and those between, from either end', () => {
  const { rows } = pagesOf(9).around(0, 9);
  for (const run of [rangeBetween(rows[2], rows[5]), rangeBetween(rows[5], rows[2])]) {
    expect(rows.filter((row) => isInRange(row, run))).toEqual(rows.slice(2, 6));
  }
});
