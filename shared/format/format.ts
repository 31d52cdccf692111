import type { FieldValue } from '../entry/entry.ts';
import type { Level } from '../entry/level.ts';

/**
 * How a group's text becomes fields. Untyped text is a number when it is spelled exactly as that number is.
 * `quoted` undoes backslashes; `priority` (syslog's) gives `facility`; `structured-data` (RFC 5424) gives `SDID.param`.
 * A `duration` is in milliseconds and a `size` in bytes. Text that does not fit its type stays text.
 * `seconds` is a duration written as a bare number of seconds.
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
  | 'structured-data';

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
  /** The group that holds the level. A pattern that lacks it takes `level`, or else syslog's `priority`. */
  from?: string;
  /** What a number means. By default 0 to 7 are syslog's, 10 to 60 pino's and 100 to 600 Monolog's. */
  scale?: 'http' | 'syslog' | 'opentelemetry';
  /** Spellings of this format's own. */
  names?: Record<string, Level>;
  /** The level of a record that has no key for one. */
  otherwise?: Level;
}

/**
 * What tells a format from the more general ones that read the same lines. Most of the lines it reads must show it.
 * `line` is a plain regular expression, tried only if one of `clues` stands early in some line (`\n` marks a line's start).
 * `keys` are sets of keys, of which a record has one whole.
 */
export type Evidence = { clues: string[]; line: string } | { keys: string[][] };

/** What a container runtime or its tools put around each line. The rest of the format describes what is inside. */
export interface Wrapper {
  kind: 'docker' | 'cri' | 'compose' | 'kubectl' | 'timestamps';
  /** Whether its lines carry the runtime's own stamp. */
  stamped: boolean;
  /** Set for Docker's lines that a shipper has rejoined and stripped of their line breaks. */
  rejoined?: boolean;
  /** Of inner stamps that name none, in seconds east of UTC, where the wrapper's stamps show it. */
  zone?: number;
  /** The services or streams that write in a format of their own. */
  others?: { name: string; format: Format }[];
}

/** CSV and its kin. The format's keys name columns. */
export interface Table {
  kind: 'table';
  delimiter: string;
  columns: string[];
  /** The line that names them, and where it first stands. */
  header: string;
  headerOffset: number;
}

/** The format's keys, and the names here, are dotted paths from the event's element down. */
export interface XmlEvent {
  kind: 'xml';
  element: string;
  /** Elements that are left out of paths. */
  unnamed?: string[];
  /** To be added to a time that is an epoch number. */
  nanoseconds?: string;
  /** What follows the message as a stack trace. */
  trace?: string;
  /** What stands in for a missing message. */
  summary?: string[];
}

/** How keyed records are laid out, where that is not one to a line. An object's opening brace has `indent` before it. */
export type Records = { kind: 'objects'; indent: number } | Table | { kind: 'w3c' } | XmlEvent | { kind: 'cmtrace' };

interface Declaration {
  name: string;
  title: string;
  /** The file that a user's own format was read from. */
  file?: string;
  /** `format`: layouts, tried in order; ISO if none. `zone`: of stamps that name none, when the format fixes it. */
  time?: { format?: string | string[]; zone?: string };
  level?: LevelRule;
  multiline?: Multiline;
  wrapper?: Wrapper;
  evidence?: Evidence;
  samples: Sample[];
}

/**
 * Lines that match a regular expression, whose named groups are the fields. `time`, `level` and `message` are the
 * entry's own. Left empty, `(?<time>)` matches a stamp in the format's layout and `(?<level>)` a level's name.
 */
export interface PatternFormat extends Declaration {
  syntax: 'pattern';
  /** The first that matches wins. */
  pattern: string[];
  /** For a head that goes on in the next line: its groups give the level, the message and more fields. */
  secondLine?: string;
  types?: Record<string, FieldType>;
  /** A group with just this text gives no field. */
  absent?: string;
  /** What the log's writer puts before each further line of a message. It is no part of the message. */
  indent?: string;
}

/** Lines of keys and values. For each role, the first of its keys that a line has is taken. */
export interface KeyedFormat extends Declaration {
  /** `cells` and `xml` are read as their `records` say. */
  syntax: 'json' | 'logfmt' | 'cells' | 'xml';
  records?: Records;
  /** `date`: for a time that is only a time of day. `zone`: for one that names none. */
  keys: { time: string[]; date?: string; zone?: string; level: string[]; message: string[] };
  /** For a field, the key that gives it in a record that has no key of the field's own name. */
  rename?: Record<string, string>;
  /** The field with the message of a record that has no other, with `{Name}` standing for the value of a key. */
  template?: string;
}

/** A format is plain data, so that it can be sent to a worker and be part of a cache's key. */
export type Format = PatternFormat | KeyedFormat;
