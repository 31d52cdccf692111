import type { FieldValue } from '../../entry/entry.ts';
import type { Level } from '../../entry/level.ts';
import type { LevelScale } from '../../entry/level-scales.ts';

/**
 * How a group's text becomes fields. Untyped text is a number when it is that number's canonical form.
 * `quoted` undoes backslashes; `priority` (syslog's) gives `facility`; `structured-data` (RFC 5424) gives `SDID.param`.
 * A `duration` is in milliseconds and a `size` in bytes. Text that does not fit its type stays text.
 * `seconds` is a duration written as a bare number of seconds. `audit-pairs` gives auditd's hex-encoded values as text.
 * `flat-json` gives the members of an object that holds no object or array.
 */
export type FieldType =
  | 'string'
  | 'integer'
  | 'float'
  | 'boolean'
  | 'duration'
  | 'seconds'
  | 'size'
  | 'quoted'
  | 'priority'
  | 'structured-data'
  | 'flat-json'
  | 'audit-pairs';

/**
 * Which lines belong to the entry above. `match` and `end` are regular expressions.
 * `start`: those that the format does not recognise. `indented`: the indented ones. `while`: those that `match` finds.
 * `until`: all up to a line that `end` finds, which is the entry's last unless `inclusive` is false. `none`: only blank ones.
 */
export type Multiline =
  | { mode: 'start' | 'indented' | 'none' }
  | { mode: 'while'; match: string }
  | { mode: 'until'; end: string; inclusive?: boolean };

export interface Sample {
  text: string;
  /** `time` (as ISO, read in UTC and with 2026 for a missing year), `level`, `message` and fields. */
  expect: Record<string, FieldValue>;
}

export interface LevelRule {
  /**
   * The group that holds the level. A pattern that lacks it takes `level`, or else syslog's `priority`. In a keyed
   * format: a key that holds the level, besides `keys.level`. Either way it also stays a field.
   */
  from?: string;
  /** What a number means. By default 0 to 7 are syslog's, 10 to 60 pino's and 100 to 600 Monolog's. */
  scale?: LevelScale;
  /** Level names that are specific to this format. */
  names?: Record<string, Level>;
  /** The level of a record that has no key for one. */
  otherwise?: Level;
}

/**
 * What distinguishes a format from more general ones that read the same lines. Most of the lines it reads must show it.
 * `line` is a regular expression, tried only if one of the literal `clues` occurs early in some line (`\n` marks a
 * line's start). `keys` are sets of keys; a record must have all the keys of one set.
 */
export type Evidence = { clues: string[]; line: string } | { keys: string[][] };

/** What some tool writes in front of each line, as found in a source's sample. */
export interface Prefix {
  /** Matches the prefix alone. `(?<time>)` is its timestamp, and the other named groups are fields. */
  pattern: string;
  /** The groups that tell one writer's lines from another's. */
  origin: string[];
  /** The layout of its timestamp, if it has one. */
  layout?: string;
}

/** A record in another format that a shipper or an export has put into each record's message. */
export interface Payload {
  /** The key, column or group that holds it. */
  key: string;
  format: Format;
  /** As for a `Wrapper`. */
  zone?: number;
}

/** What a container runtime or its tools put around each line. The rest of the format describes what is inside. */
export interface Wrapper {
  kind: 'docker' | 'cri' | 'compose' | 'kubectl' | 'timestamps' | 'prefix';
  /** For the kind `prefix`. */
  prefix?: Prefix;
  /** Whether its lines carry the runtime's own timestamp. */
  timestamped: boolean;
  /** Set for Docker's lines that a shipper has rejoined and stripped of their line breaks. */
  rejoined?: boolean;
  /** The UTC offset, in seconds, of inner timestamps without a zone, as derived from the wrapper's timestamps. */
  zone?: number;
  /** The services or streams that write in a format of their own. */
  others?: { name: string; format: Format }[];
}

/** CSV, TSV and similar. The format's keys name columns. */
export interface Table {
  kind: 'table';
  delimiter: string;
  columns: string[];
  /** The header row, and the offset of its first occurrence. */
  header: string;
  headerOffset: number;
}

/** The format's keys, and the names here, are dotted paths from the event's element down. */
export interface XmlEvent {
  kind: 'xml';
  element: string;
  /** Elements that are left out of paths. */
  unnamed?: string[];
  /** The path of a nanoseconds value to add to a Unix time. */
  nanoseconds?: string;
  /** The path of a stack trace, which is appended to the message. */
  trace?: string;
  /** The paths whose values make up the message of an event that has none. */
  summary?: string[];
}

/** Records of several lines of text, from a known writer or else made of `Label: value` lines. */
export interface TextRecord {
  kind: 'text';
  writer: 'slow-query' | 'setupapi' | 'modsecurity' | 'oracle' | 'ldap' | 'powershell' | 'any';
  /** For any writer: the label of a record's first line, or its text with each number as `0`. */
  opening?: string;
  /** For a timestamp that has no label, and a line to itself: how many lines below the first it stands. */
  timeLine?: number;
}

/**
 * The structure of keyed records that are not one to a line. `indent` is the indentation of an object's opening brace.
 */
export type Records =
  | { kind: 'objects'; indent: number }
  | Table
  | XmlEvent
  | { kind: 'w3c' }
  | { kind: 'cmtrace' }
  | { kind: 'otlp' }
  | { kind: 'rows' }
  | TextRecord;

interface Declaration {
  name: string;
  title: string;
  /** The file that a user's own format was read from. */
  file?: string;
  /** `format`: layouts, tried in order; ISO if none. `zone`: the format's fixed zone for timestamps that have none. */
  time?: { format?: string | string[]; zone?: string };
  level?: LevelRule;
  multiline?: Multiline;
  wrapper?: Wrapper;
  /** Inside a container runtime's wrapper: what stands between that and each record. */
  innerPrefix?: Prefix;
  payload?: Payload;
  /**
   * Further formats that lines of the same source are in, found by detection. Each is a single-line format with no
   * alternates of its own. Under a wrapper, they apply to the lines inside it.
   */
  alternates?: Format[];
  evidence?: Evidence;
  samples: Sample[];
}

/**
 * Lines that match a regular expression, whose named groups are the fields. `time`, `level` and `message` are the
 * entry's own. Left empty, `(?<time>)` matches a timestamp in the format's layout and `(?<level>)` a level's name.
 */
export interface PatternFormat extends Declaration {
  syntax: 'pattern';
  /** The first that matches wins. */
  pattern: string[];
  /** For a header that continues on a second line: its groups give the level, the message and more fields. */
  secondLine?: string;
  types?: Record<string, FieldType>;
  /** A group with just this text gives no field. */
  absent?: string;
  /** The prefix that the log's writer adds to each continuation line. It is removed from the message. */
  indent?: string;
}

/** Records of keys and values. The time, level and message each come from the first of their keys that a record has. */
export interface KeyedFormat extends Declaration {
  /** `cells` and `xml` are read as their `records` say. */
  syntax: 'json' | 'logfmt' | 'ltsv' | 'cef' | 'cells' | 'xml';
  records?: Records;
  /** `date`: the date's key, if the time is only a time of day. `zone`: the zone's key, if the time has none. */
  keys: { time: string[]; date?: string; zone?: string; level: string[]; message: string[] };
  /** Maps a field name to the key that supplies it, in records that have no key of that name. */
  rename?: Record<string, string>;
  /** The field with a message template, for records without a message. `{Name}` in it stands for the value of a key. */
  template?: string;
  /** For JSON in which each value stands in an array of its own, as Elasticsearch and Kibana give a hit's `fields`. */
  unwrapsArrays?: boolean;
}

/** A format is plain data, so that it can be sent to a worker and be part of a cache's key. */
export type Format = PatternFormat | KeyedFormat;
