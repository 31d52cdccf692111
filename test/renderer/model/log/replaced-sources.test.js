import { expect, test } from 'vitest';
import { relocateRow, replacedSources } from '../../../../renderer/model/log/replaced-sources.ts';

test('a row is found again at its bytes while they last, then at its time', () => {
  const logOf = (...pairs) => ({ sources: pairs.map(([lineage, bytes]) => ({ lineage, bytes, timed: true })) });
  const [before, now] = [logOf([1, 100], [2, 100], [3, 100], [4, 0]), logOf([1, 150], [5, 150], [3, 0], [6, 9])];
  const place = (source, time) => relocateRow({ source, offset: 50, time }, before, now);
  expect(replacedSources(before, now)).toEqual([1, 2]);
  expect(place(0, 7)).toEqual({ kind: 'position', position: { source: 0, offset: 50 } });
  expect(place(1, 7)).toEqual({ kind: 'time', time: 7 });
  expect(place(2, null)).toEqual({ kind: 'start' });
});
