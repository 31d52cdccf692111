import type { Sample } from '../definition/format.ts';

export const TEN = '2026-03-01T10:00:00.000Z';

export const sample = (lines: string[], expect: Sample['expect']): Sample => ({ text: lines.join('\n'), expect });
