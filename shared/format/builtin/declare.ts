// Shared parts of the built-in formats' declarations.
import type { FieldType, KeyedFormat, PatternFormat } from '../definition/format.ts';
import { layoutsOf } from '../definition/parse-settings.ts';
import { JSON_LINES } from './general.ts';

export const re = String.raw;

export const MESSAGE = '(?<message>.*)$';
/** The inside of a quoted value in which a backslash protects a quote. */
export const QUOTED = re`[^"\\]*(?:\\.[^"\\]*)*`;
/** An HTTP request line in quotes, or whatever was sent in its place. */
export const REQUEST = re`"(?<message>(?<method>[A-Z]+) (?<path>[^ "\\]*(?:\\.[^ "\\]*)*)(?: (?<protocol>[^ "]+))?|${QUOTED})"`;
export const CLIENT_AND_PORT = re`(?<client>\S+):(?<client_port>\d+)`;
/** Captures a zone abbreviation after the timestamp that the timestamp reader does not know. */
export const UNKNOWN_ZONE = '(?: (?<zone>[A-Z]{2,5}))?';

/** An ISO-like timestamp, for `evidence` expressions, in which `(?<time>)` is not available. */
export const SOME_ISO_TIMESTAMP = re`\d{4}-\d\d-\d\d[T ][\d:.,]+(?:Z|[+-][\d:]+)?`;
/** Begins the `evidence` of a format without timestamps, so that it does not match a log that has them. */
export const NO_CLOCK = re`^(?!.{0,100}\d:\d\d:\d\d)`;
const CAPITAL_LEVELS = ['TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'FATAL', 'CRITICAL'];
export const SOME_LEVEL = `(?:${CAPITAL_LEVELS.join('|')}|WARNING)`;
export const levelsAfter = (text: string): string[] => CAPITAL_LEVELS.map((level) => text + level);

/** When the samples were logged, with and without a fraction. */
export const TEN = '2026-03-01T10:00:00Z';
export const TEN_250 = '2026-03-01T10:00:00.250Z';

/** A field has one type in every format. A name or an id made of digits is no number. */
// prettier-ignore
const FIELD_TYPES: Record<string, FieldType> = {
  thread: 'string', logger: 'string', request_id: 'string', trace_id: 'string', span_id: 'string', code: 'string',
  path: 'quoted', referer: 'quoted', agent: 'quoted', priority: 'priority',
};

/**
 * Declares a pattern format. Lines that its own patterns miss fall back to the patterns of the `general` formats, so
 * that it never reads a log worse than they do.
 */
export function lineFormat(own: Omit<PatternFormat, 'syntax'>, ...general: PatternFormat[]): PatternFormat {
  const format: PatternFormat = { ...own, syntax: 'pattern' };
  const pattern = [format, ...general].flatMap((each) => each.pattern);
  const types = Object.entries(FIELD_TYPES).filter(([name]) => pattern.some((source) => source.includes(`<${name}>`)));
  const layouts = [...new Set([format, ...general].flatMap(layoutsOf))];
  return {
    ...format,
    pattern,
    types: { ...Object.fromEntries(types), ...own.types },
    ...(general.length > 0 && { time: { ...own.time, format: layouts } }),
  };
}

type Dialect = Omit<KeyedFormat, 'syntax' | 'keys'> & { keys: Partial<KeyedFormat['keys']> };

/** A dialect of JSON lines. The common keys follow its own, for the records that other code wrote to the same log. */
export function jsonDialect({ keys, ...own }: Dialect): KeyedFormat {
  const forRole = (role: 'time' | 'level' | 'message'): string[] => [
    ...new Set([...(keys[role] ?? []), ...JSON_LINES.keys[role]]),
  ];
  return {
    ...JSON_LINES,
    ...own,
    keys: { time: forRole('time'), level: forRole('level'), message: forRole('message') },
  };
}
