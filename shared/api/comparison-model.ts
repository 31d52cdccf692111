// What differs between a log and its baselines: other logs of the same job, boot or deployment that went well.
import type { Micros } from '../time/micros.ts';
import type { Warning } from '../warning.ts';
import type { FileRequest } from './launch.ts';
import type { ViewSpec } from './model.ts';
import type { Change } from './pattern-model.ts';

export interface ComparisonRequest extends ViewSpec {
  /** The query applies to these too. The range does not, since they ran at other times. */
  against: FileRequest[];
}

/** A value that differs within a pattern that both sides have. */
export interface ChangedValues {
  /** Null for a value in the message. */
  field: string | null;
  inside: string[];
  outside: string[];
  /** The two values are the medians of a measurement. */
  median: boolean;
  /** Only a sample of the pattern's entries was read. */
  sampled: boolean;
}

/** `inside` counts the log, and `outside` all the baselines together. */
export interface RunChange extends Omit<Change, 'kind' | 'ratio' | 'score' | 'bins'> {
  kind: 'new' | 'more' | 'changed' | 'stopped' | 'fewer';
  /** Its count in the log over its mean count in a baseline; null if they have none. */
  ratio: number | null;
  values?: ChangedValues;
}

export interface ComparisonReport {
  /** Rises, then changed values, then falls; the most important of each first. */
  changes: RunChange[];
  /** The number of less important changes that are not listed. */
  omitted: number;
  inside: { entries: number; length: Micros };
  outside: { entries: number; length: Micros };
  /** Selects the entries that say what no baseline says. Null if there are none. */
  newQuery: string | null;
  warnings: Warning[];
}
