import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeShift } from '../../../../../renderer/features/sources/list/write-shift.ts';
import { readSignedDuration } from '../../../../../shared/time/duration.ts';

test('a written clock offset reads back as itself', () => {
  expect(writeShift(-5_400_250_000)).toBe('-1h 30m 0.25s');
  const shifts = fc.integer({ min: -1e13, max: 1e13 }).filter((shift) => shift !== 0);
  fc.assert(
    fc.property(shifts, (shift) => readSignedDuration(writeShift(shift)) === shift),
    { seed: 4 },
  );
});
