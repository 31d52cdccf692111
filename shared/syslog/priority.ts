import type { Level } from '../entry/level.ts';

export { FACILITIES } from '../format/parse/fields/group-types.ts';

/** Indexed by severity number. */
export const SEVERITIES = ['emerg', 'alert', 'crit', 'err', 'warning', 'notice', 'info', 'debug'];

/** RFC 3164 gives `user.notice` to a message that has no priority. */
export const DEFAULT_FACILITY = 1;
export const DEFAULT_SEVERITY = 5;
export const HIGHEST_PRIORITY = 191;

export const SEVERITY_OF_LEVEL: Record<Level, number> = {
  fatal: 2,
  error: 3,
  warn: 4,
  notice: 5,
  info: 6,
  debug: 7,
  trace: 7,
};
