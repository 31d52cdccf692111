// The options and results of the engine's API. The build publishes this file as the package's declarations, so it
// holds only types and imports nothing.

export type Level = 'trace' | 'debug' | 'info' | 'notice' | 'warn' | 'error' | 'fatal';

/** An integer beyond 2^53 keeps its digits, as a string. */
export type FieldValue = string | number | boolean | null;

/** Times are ISO text, and a number that a double cannot hold is a string. */
export type SqlValue = FieldValue | SqlValue[] | { [name: string]: SqlValue };

/** A `Date`, or any text that the command line takes: `2026-03-01 10:05`, `10:05`, `2h ago`, an epoch number. */
export type Time = string | Date;

/** Something that may make a result incomplete or surprising, but did not stop the work. */
export interface LogWarning {
  /** Stable, so that a program can act on it. The message may change between releases. */
  code: string;
  message: string;
  /** The names and figures in the message. */
  data: Record<string, unknown>;
  /** For a warning about how sources are parsed: their names. */
  sources?: string[];
}

export interface Progress {
  stage:
    | 'decompressing'
    | 'indexing'
    | 'searching'
    | 'sorting'
    | 'counting'
    | 'recounting'
    | 'patterns'
    | 'comparing'
    | 'typing'
    | 'querying'
    | 'redacting';
  doneBytes: number;
  totalBytes: number;
}

/** The part of `AbortSignal` that is used, so that these types need neither Node's nor the DOM's. */
export interface CancelSignal {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: 'abort', listener: () => void): void;
  removeEventListener(type: 'abort', listener: () => void): void;
}

export interface CallOptions {
  /** Cancels the call, which then rejects with an `AbortError`. */
  signal?: CancelSignal;
  onWarning?: (warning: LogWarning) => void;
  onProgress?: (progress: Progress) => void;
}

/** How to read a log. What is left out is detected. */
export interface OpenOptions extends CallOptions {
  /** Shell commands whose output is read too. */
  command?: string | readonly string[];
  /** In folders, globs and archives, only the files that match. */
  include?: string | readonly string[];
  /** In folders, globs and archives, no files or folders that match. */
  exclude?: string | readonly string[];
  /** Corrects a source's clock, as in `web2.log=+1.5s`. */
  shift?: string | readonly string[];
  /** Of a damaged compressed file, also reads the text that may be garbled or cut off. */
  salvage?: boolean;
  /** Reads the whole log when it is opened, to find the formats that only a few lines of a large source are in. */
  allFormats?: boolean;
  /** A name that `kerf formats` lists, or the path of a YAML file. */
  format?: string;
  /** A strptime format, such as `%d.%m.%Y %H:%M:%S`. */
  timeFormat?: string;
  /** How to read a date such as 03/04. */
  dayOrder?: 'day-first' | 'month-first';
  encoding?: string;
  /** The time zone of timestamps and typed times that have none. By default, the local one. */
  tz?: string;
  /** The first entry's year, where timestamps have none. */
  year?: number;
  /** Regular expressions whose named groups become fields. */
  extract?: string | readonly string[];
  /** Does not wait for commands and pipes to end, and lets each call see the sources as they are by then. */
  live?: boolean;
  /** Warns, instead of rejecting, when one source is unreadable or damaged or its command fails. */
  partial?: boolean;
  /** Receives what a `command` writes to its standard error. */
  onCommandStderr?: (text: string) => void;
}

/** Which entries a call covers. All the options that are set must hold. */
export interface FilterOptions extends CallOptions {
  /** Such as `level>=warn service=auth`. */
  query?: string | readonly string[];
  /** From this time, inclusive. */
  since?: Time;
  /** From this time, exclusive. */
  after?: Time;
  /** Up to this time, exclusive. */
  until?: Time;
  /** Up to this time, inclusive. */
  through?: Time;
  /** A span centred on this time. */
  around?: Time;
  /** The width of `around`. By default, `10m`. */
  span?: string;
  /** The span that ends at the latest entry, such as `15m`. */
  last?: string;
  /** Finds times by binary search alone, which is exact only if the log is in order. */
  assumeSorted?: boolean;
}

export interface CountOptions extends FilterOptions {
  /** Only the first so many entries. */
  head?: number;
  /** Only the last so many entries. */
  tail?: number;
  /** Also so many entries before and after each match. */
  context?: number;
  /** Joins the entries that share these fields into one, before the query applies. */
  groupBy?: string | readonly string[];
  /** A regular expression that matches the first entry of a group. */
  groupStart?: string;
  /** A regular expression that matches the last. */
  groupEnd?: string;
  /** Adds the field `pattern`. */
  patterns?: boolean;
}

export interface EntriesOptions extends CountOptions {
  /**
   * Orders the entries by a field, or by `time`: numbers, then text, then those without it. Ties keep the log's order.
   * `head` and `tail` count in this order.
   */
  sort?: string;
  /** With `sort`, the largest first. */
  desc?: boolean;
  /** Goes on with the entries that arrive, until the loop is left, the signal aborts or the log is closed. */
  follow?: boolean;
  /** Starts each line of `raw` with the name of its source, as in `web.log | `. */
  withSource?: boolean;
  /** Masks addresses, card numbers, user names and secrets. */
  redact?: boolean;
  /** Redacts, and also masks the values with these names. */
  redactName?: string | readonly string[];
  /** Redacts, and also masks what these regular expressions match. */
  redactRegex?: string | readonly string[];
}

export interface StatsByOptions extends FilterOptions {
  /** The field whose values are counted. */
  by: string;
  /** A field whose numbers are summarised for each value. */
  of?: string;
  /** Only so many of the most frequent values. */
  top?: number;
  /** Adds the field `pattern`. */
  patterns?: boolean;
  every?: undefined;
}

export interface StatsEveryOptions extends FilterOptions {
  /** The length of a time bucket, such as `1m`. */
  every: string;
  /** Adds the field `pattern`. */
  patterns?: boolean;
  /** A field whose numbers are summarised for each bucket. Percentiles are within 1%. */
  of?: string;
  /** Gives each bucket a row for each value of this field. */
  by?: string;
  /** With `by`, only so many of the most frequent values. */
  top?: number;
}

export interface PatternsOptions extends FilterOptions {
  /** Only so many of the most frequent patterns. */
  top?: number;
}

export interface ChangesOptions extends FilterOptions {
  /** Other logs to compare with, each a file, folder, glob or archive. The query applies to them too, the range not. */
  against?: string | readonly string[];
}

/** One line of `kerf slice -o jsonl`. */
export interface LogEntry {
  /** ISO 8601 in UTC, to the microsecond where the log has it. */
  time: string | null;
  level: Level | null;
  message: string;
  /** Flat, with dotted names. */
  fields: Record<string, FieldValue>;
  /** The entry's own text, without its final line break. */
  raw: string;
  source: string;
  /** In bytes, from the start of the source. */
  offset: number;
  /** The entry is so long that its message and fields come from its beginning alone. */
  cut?: true;
  /** The entry comes a second time, whole, because more of its lines arrived while following. */
  revised?: true;
  /** The entry does not match, and lies next to one that does. */
  context?: true;
}

/** What `kerf info --json` prints. */
export interface LogInfo {
  /** Several are separated by commas, as are encodings. */
  format: string;
  /** All the formats, also those that only some lines of a source are in, the commonest first. `share` is from 0 to 1. */
  formats: { name: string; title: string; entries: number; share: number }[];
  encoding: string;
  entries: number;
  lines: number;
  /** Lines that the format does not account for. */
  unmatched: number;
  levels: Partial<Record<Level, number>>;
  /** The earliest time. */
  first: string | null;
  /** The latest time. */
  last: string | null;
  /** Whether each source is in time order by itself. */
  sorted: boolean;
  bytes: number;
  /** Whether the C addon is in use. */
  native: boolean;
  /** The messages of `warningDetails`. */
  warnings: string[];
  warningDetails: LogWarning[];
}

/** The figures from `sum` on are present with `of`, and null where the value's entries have no number. */
export interface ValueCount {
  value: FieldValue;
  count: number;
  sum?: number | null;
  min?: number | null;
  max?: number | null;
  mean?: number | null;
  p50?: number | null;
  p95?: number | null;
  p99?: number | null;
  /** Where the values of `of` have units: the one that the figures are in, such as `ms` or `B`. */
  unit?: string;
  /** A value that is not listed may be more frequent, or the percentiles are rounded. The count is exact. */
  approximate?: true;
}

/** `value` is present with `by`, and the figures with `of`. `approximate` marks percentiles that may be over 1% off. */
export interface TimeCount extends Partial<ValueCount> {
  /** The start of the bucket. */
  time: string;
  count: number;
}

/** One row of `kerf waterfall --json`. Lengths of time are in milliseconds. */
export interface WaterfallEntry {
  time: string;
  /** From the start of the waterfall to the entry. */
  at: number;
  /** Since the entry before. */
  gap: number;
  /** How long its fields say that its work took, which is taken to end at the entry. */
  duration: number | null;
  level: Level | null;
  /** The first line. */
  message: string;
  source: string;
  offset: number;
}

export interface PatternCount {
  /** `<#>` stands for a value such as a number or a path, and `<*>` for a word that varies. */
  pattern: string;
  count: number;
  /** The first line of its first message. */
  example: string;
  /** The most common level of its entries. */
  level: Level | null;
}

/** A pattern or field value whose rate inside a range differs from its rate in the rest of the log, or in the baselines. */
export interface LogChange {
  /** `changed` occurs only with `against`, and `rare` only without. */
  kind: 'new' | 'more' | 'stopped' | 'fewer' | 'rare' | 'changed';
  /** `pattern` for a pattern. */
  field: string;
  value: string;
  /** The query term that selects its entries. */
  term: string;
  inside: number;
  outside: number;
  /** Its rate inside over its rate outside, or its count over a baseline's mean count; null if none is outside. */
  ratio: number | null;
  level: Level | null;
  /** The time of its first entry inside the range. */
  first: string | null;
  example: string;
  /** Terms for values that changed too, and that most of its entries have. */
  alongWith: string[];
  /** For `changed`: the values that differ within the pattern. */
  values?: {
    /** Null for a value in the message. */
    field: string | null;
    inside: string[];
    outside: string[];
    /** The two values are the medians of a measurement. */
    median: boolean;
    /** Only a sample of the pattern's entries was read. */
    sampled: boolean;
  };
}

/** What `kerf changes --json` prints. */
export interface LogChanges {
  inside: { entries: number; seconds: number };
  outside: { entries: number; seconds: number };
  changes: LogChange[];
  /** With `against`: the number of less important changes that are not listed. */
  omitted?: number;
  /** With `against`: the query for the entries that say what no baseline says, or null if there are none. */
  newQuery?: string | null;
}

/** What a call rejects with, unless it was cancelled. */
export interface LogError extends Error {
  name: 'KerfError';
  /** `usage` for an invalid option or query; `failure` for a valid request that could not be carried out. */
  kind: 'usage' | 'failure';
  /** The position of a syntax error in the query, from 1. */
  column?: number;
}

/** An open log. Calls may run at the same time. */
export interface Log {
  /** The warnings so far, from opening and from all calls, each once. Only the latest 1,000 are kept. */
  readonly warnings: readonly LogWarning[];
  /** The matching entries, merged by time. They are read as the loop asks, and leaving it stops the work. */
  entries(options?: EntriesOptions): AsyncIterableIterator<LogEntry>;
  /** The number of entries that `entries` would yield. */
  count(options?: CountOptions): Promise<number>;
  info(options?: CallOptions): Promise<LogInfo>;
  /** Counts by a field's values, largest first. */
  stats(options: StatsByOptions): Promise<ValueCount[]>;
  /** Counts over time, empty buckets included. */
  stats(options: StatsEveryOptions): Promise<TimeCount[]>;
  /** The entries of one request or trace, which the query selects, in time order with the gaps between them. */
  waterfall(options: FilterOptions): Promise<WaterfallEntry[]>;
  /** The patterns of the messages, most frequent first. */
  patterns(options?: PatternsOptions): Promise<PatternCount[]>;
  /** What sets a time range apart from the rest of the log, or the log from others. The options must name either. */
  changes(options: ChangesOptions): Promise<LogChanges>;
  /** Runs one SELECT statement over the table `log`, which holds the matching entries. It needs DuckDB. */
  sql(sql: string, options?: FilterOptions): Promise<Record<string, SqlValue>[]>;
  /** Cancels the calls in progress, stops commands and closes the files. */
  close(): Promise<void>;
}

/**
 * Opens files, folders, globs and archives as one log; `-` is standard input. Unless it is opened `live`, the log is
 * what the sources held when they were opened.
 */
export declare function openLog(sources: string | readonly string[], options?: OpenOptions): Promise<Log>;
