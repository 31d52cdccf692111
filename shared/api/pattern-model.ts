// Message patterns, and the changes between a range and the rest of a log.
import type { Level } from '../entry/level.ts';
import type { Micros } from '../time/micros.ts';
import type { ViewSpec } from './model.ts';

/** The time span that the `bins` of a result divide evenly. Times beyond it count in the nearest bin. */
export interface BinSpan {
  from: Micros;
  until: Micros;
}

export interface PatternRow {
  pattern: string;
  count: number;
  /** The first line of its first message. */
  example: string;
  /** The level that most of its entries have. */
  level: Level | null;
  bins: number[];
}

export type PatternOrder = 'most' | 'fewest' | 'severest';

export interface PatternRequest extends ViewSpec {
  order: PatternOrder;
  /** The maximum number of rows. */
  limit: number;
}

export interface PatternList {
  rows: PatternRow[];
  /** Of which `rows` may be only the first. */
  patterns: number;
  entries: number;
  /** Entries under no pattern: their messages are rare, in a log with too many different ones to count each. */
  unfolded: number;
  /** Null for a log without times. */
  span: BinSpan | null;
}

/** `rare`: seen only inside the range, but too seldom to rule out chance. */
export type ChangeKind = 'new' | 'more' | 'stopped' | 'fewer' | 'rare';

export interface Change {
  kind: ChangeKind;
  /** `pattern` for a pattern. */
  field: string;
  value: string;
  /** The query term that selects its entries. */
  term: string;
  inside: number;
  outside: number;
  /** Its rate inside the range over its rate outside; null if there is none outside. */
  ratio: number | null;
  /** The evidence for the change, weighted by level. Only the order means something. */
  score: number;
  level: Level | null;
  /** The time of its first entry inside the range. */
  first: Micros | null;
  example: string;
  bins: number[];
  /** Terms for values that changed too, and that most of its entries have. */
  alongWith: string[];
}

export interface ChangeReport {
  /** Rises, then what is rare, then falls; the strongest of each first. */
  changes: Change[];
  inside: { entries: number; length: Micros };
  outside: { entries: number; length: Micros };
  span: BinSpan;
}
