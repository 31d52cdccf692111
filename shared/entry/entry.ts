import type { Micros } from '../time/micros.ts';
import type { Level } from './level.ts';

/** An integer beyond 2^53 is a string, so that it keeps its digits. */
export type FieldValue = string | number | boolean | null;

/** What a format reads from an entry's bytes. */
export interface Entry {
  time: Micros | null;
  level: Level | null;
  /** Without ANSI codes, carriage returns, trailing blank lines, and leading lines that are blank or only a rule. */
  message: string;
  /** Flat, with dotted names. A map, because a log may name a field `__proto__`. */
  fields: Map<string, FieldValue>;
}
