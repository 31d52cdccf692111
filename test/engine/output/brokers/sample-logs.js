import { lines } from '../../../support/scratch.js';

/** Equal lines, a NUL, characters beyond ASCII, fields, and an entry of two lines. */
export const SAMPLE = lines(
  '2026-03-01 10:00:00.250 ERROR same',
  '2026-03-01 10:00:00.250 ERROR same',
  '2026-03-01 10:00:01.000 INFO größer \0 order=7',
  '2026-03-01 10:00:02.000 WARN failed\n\tat A.b(A.java:1)',
);

export const WITH_LONG_ENTRY = lines(
  '2026-03-01 10:00:00.000 INFO before',
  `2026-03-01 10:00:01.000 INFO ${'x'.repeat(300_000)}`,
  '2026-03-01 10:00:02.000 INFO after',
);

export const range = (from, until) => Array.from({ length: until - from }, (_, index) => from + index);

export const numberedLog = (from, until) =>
  lines(...range(from, until).map((number) => `2026-03-01 10:00:00.000 INFO step ${number}`));

/** In the order of their first arrival. */
export const distinctNumbers = (entries) => [...new Set(entries.map(({ message }) => Number(message.slice(5))))];
