// The engine's timeline and field statistics for a view. Everything here is JSON-serialisable.
import type { ViewId } from './model.ts';
import type { FieldValue } from '../entry/entry.ts';
import type { Micros } from '../time/micros.ts';
import type { TimeGrid, TimeSpan } from '../stats/time-grid.ts';

export interface TimelineRequest {
  view: ViewId;
  /** Null for the span of the log's entries, ignoring outliers. */
  span: TimeSpan | null;
  mostBuckets: number;
  /** The UTC offset of the zone in which buckets should start at round times. */
  zoneOffset: Micros;
}

export interface Timeline extends TimeGrid {
  /** For each level code, the entries in each bucket, whatever the query and range; empty for a level with none. */
  levels: number[][];
  /** The view's entries in each bucket; null without a query. */
  matches: number[] | null;
  /** `matches` for each level code, as in `levels`. */
  matchLevels?: number[][];
  /** The entries before and after the buckets. */
  earlier: number;
  later: number;
  /** The time span of the entries, without and with outliers. */
  usual: TimeSpan;
  whole: TimeSpan;
  /**
   * False while some blocks are not yet indexed, or their counts are only spread evenly over the buckets they overlap.
   */
  exact: boolean;
  /** Set if a remote source is not indexed, so that its entries are estimated from probes. */
  isProbed?: boolean;
}

/** The query term for each count of the status bar. */
export const SEVERITY_TERMS = { error: 'level>=error', warn: 'level=warn' } as const;

export type LevelCounts = Record<keyof typeof SEVERITY_TERMS, number>;

export interface NumberSummary {
  sum: number;
  min: number;
  max: number;
  mean: number;
  p50: number;
  p95: number;
  p99: number;
}

export interface SeriesRequest {
  grid: TimeGrid;
  /** The numeric field. */
  of: string;
  /** Splits the entries by this field's most frequent values. */
  by?: string;
  /** Replaces the query of a view that is not grouped, so that a band of values can be shown among the others. */
  query?: string;
}

export interface Series {
  /** The value of `by`. It is absent from the series of all other entries. */
  value?: FieldValue;
  /** `count` is of the entries that have a number. Null where none has. */
  buckets: ((NumberSummary & { count: number }) | null)[];
}

/** A field's numbers over time, among the entries that match a view's query. */
export interface FieldSeries {
  grid: TimeGrid;
  /** Only those with numbers, the most frequent value first. */
  series: Series[];
  /** For each bucket, how many numbers lie from `edges[i]` up to but not including `edges[i + 1]`. */
  heat: number[][];
  edges: number[];
  /** That of all the numbers, where the values or the field's name give one. */
  unit: string | null;
  /** Whether the field holds both durations and sizes. */
  isMixed: boolean;
  /** The most by which a percentile may be off, as a share of itself. */
  maxError: number;
}

export interface Distribution extends NumberSummary {
  /** Bin `i` holds the numbers from `edges[i]` up to but not including `edges[i + 1]`. */
  edges: number[];
  bins: number[];
  /** Whether the percentiles and bins come from the numbers themselves, not from rounded ones. */
  exact: boolean;
  /** Where the values have units: the one that all these numbers are in, such as `ms` or `B`. */
  unit?: string;
}

export interface ValueCount {
  value: FieldValue;
  /** Whether `value` is only the start of a long text. */
  cut: boolean;
  count: number;
  /** The error bound: the true count may be higher by this much. */
  doubt: number;
}

export interface FieldCounts {
  name: string;
  /** The view's entries that have been scanned, and those of them that have the field. */
  entries: number;
  counted: number;
  distinct: number;
  /** Above 0 when there were too many values to hold: `distinct` is an estimate, and a value this rare may be missing. */
  floor: number;
  /** Largest first. */
  top: ValueCount[];
  /** Null unless most values are numbers. */
  distribution: Distribution | null;
}

/** More fields than this are not counted at once, which bounds the memory. */
export const MAX_COUNTED_FIELDS = 12;
export const MAX_SERIES = 6;
export const MAX_TOP_VALUES = 50;
export const MAX_TIMELINE_BUCKETS = 2000;
