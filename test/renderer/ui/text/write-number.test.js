import { expect, test } from 'vitest';
import { writeBytes } from '../../../../renderer/ui/text/write-number.ts';

test('sizes round up into the next unit', () => {
  expect([0, 999, 1500, 999_900, 2e9].map(writeBytes)).toEqual(['0 B', '999 B', '1.5 kB', '1.0 MB', '2.0 GB']);
});
