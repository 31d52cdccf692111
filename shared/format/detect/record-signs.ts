// Loose signs that a line holds a record, a time or a level. They only decide whether to warn that a log may have been
// misread, so they accept more than any format does, but must not be found in stack traces or dumped data.

/** Not part of a MAC or IPv6 address. */
const CLOCK = String.raw`(?<![\d.]|(?<![\da-f])[\da-f]{2}:)(?:[01]?\d|2[0-3]):[0-5]\d:[0-5]\d(?!\d|:[\da-f]{2}\b)`;
const COMPACT_TIME = String.raw`(?<![\w.])20\d\d[01]\d[0-3]\d[T_ -]?[0-2]\d[0-5]\d[0-5]\d`;
const EPOCH = String.raw`1\d{9}(?:\d{3}){0,3}(?!\d)`;
const TIME_KEY = String.raw`(?<![\w.])@?(?:ts|t|time|timestamp|date|datetime)"?\s?[=:]\s?"?`;
const CAPITAL_LEVEL = 'TRACE|DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|SEVERE|FATAL|CRITICAL';
const LEVEL_WORD = 'trace|debug|info|information|notice|warn|warning|error|fatal|critical';

const TIME = new RegExp(`${CLOCK}|${COMPACT_TIME}|(?:^\\W?|${TIME_KEY})${EPOCH}`);
const DURATION = /(?:elapsed|duration|took|eta|uptime|remaining)\W{1,3}\d+:\d\d:\d\d/gi;
const LEVEL_IN_CAPITALS = new RegExp(String.raw`(?<![\w./-])(?:${CAPITAL_LEVEL})(?![\w./=-])`);
/** Between brackets or bars, or as a key's whole value. */
const DELIMITED_LEVEL = new RegExp(
  String.raw`(?:[[<(|]\s?|=["']?|":\s?")(?:${LEVEL_WORD})(?:\s*[\]>)|]|["',;]|\s|$)`,
  'i',
);

const MONTH_OR_DAY = 'Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec|Mon|Tue|Wed|Thu|Fri|Sat|Sun';
/** A timestamp with nothing before it but a date, a priority or klog's letter, and with a message after it. */
const LEADING_TIME = new RegExp(
  String.raw`^(?:[IWEF](?=\d))?(?:[\d\W_T]|(?:${MONTH_OR_DAY})[a-z]{0,6}){0,32}?(?:${CLOCK}|${COMPACT_TIME}).*[A-Za-z]{2}.*[a-z]{2}`,
);
const LEADING_LEVEL = new RegExp(String.raw`^[[<]?(?:${CAPITAL_LEVEL})(?:\s*[\]>:|]|\s+[-[]|\s\s)\s*\S`);
const ACCESS_LINE = /\d\d:\d\d.{0,20}"[A-Z]{3,7} \S+ HTTP\/[\d.]+" \d{3}/;
const LEVEL_KEY = new RegExp(
  String.raw`\b(?:level|lvl|severity|levelname)"?\s?[=:]\s?"?(?:${LEVEL_WORD}|[1-6]0)\b`,
  'i',
);
const MESSAGE_KEY = /\b(?:msg|message|event)"?\s?[=:]/i;
/** A line of a table or of pretty-printed data, a quotation, or a comment. */
const DATA_LINE = /^["'|+#*>]|^[-<] /;

const HEADER_LENGTH = 100;

export const holdsTime = (line: string): boolean => TIME.test(line.replace(DURATION, ''));

export const holdsLevel = (line: string): boolean => LEVEL_IN_CAPITALS.test(line) || DELIMITED_LEVEL.test(line);

/** For an unindented line that is not part of a stack trace. `entryHasLevel` is about the entry that it was added to. */
export function looksLikeRecord(line: string, entryHasLevel: (word: string) => boolean): boolean {
  if (DATA_LINE.test(line)) return false;
  if (/^(?:\{|[\w.@]+=)/.test(line)) return LEVEL_KEY.test(line) || (MESSAGE_KEY.test(line) && holdsTime(line));
  const header = line.slice(0, HEADER_LENGTH);
  // Some formats repeat an entry's level on its second line.
  if (LEADING_LEVEL.test(line) && !holdsTime(header)) return !entryHasLevel(/[A-Z]+/.exec(line)![0]);
  return LEADING_TIME.test(header) || ACCESS_LINE.test(line) || (holdsTime(header) && holdsLevel(header));
}
