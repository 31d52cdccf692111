import { expect, test } from 'vitest';
import { splitByMarks } from '../../../../renderer/ui/text/marked-text.tsx';

test('marks that overlap, come unsorted or reach past the shown part lose and repeat no text', () => {
  const marks = [
    [6, 20],
    [1, 3],
    [2, 4],
  ];
  const parts = splitByMarks('abcdefghij', marks, 0, 8);
  expect(parts.map(({ text, marked }) => (marked ? text.toUpperCase() : text)).join('')).toBe('aBCDefGH');
});
