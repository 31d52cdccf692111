// One bad run and one good one cannot show which values vary anyway, so a value's spelling and its label must tell.

export type ValueKind =
  /** A date or a time of day. It never counts as changed. */
  | 'time'
  /** Expected to differ in every run: a hash, a process or build number, an address, a numbered worker. */
  | 'id'
  /** Varies by chance, so only a large shift counts. */
  | 'duration'
  | 'measure'
  | 'count'
  /** Any change counts. */
  | 'version'
  | 'code'
  | 'name';

/** The words next to a value, in lower case. For a field, `before` is its name. */
export interface Label {
  before: string;
  after: string;
}

const endsWith = (words: string): RegExp => new RegExp(`(?:^|[^a-z])(?:${words.split(' ').join('|')})[^a-z]*$`);

const ID_LABEL = endsWith(
  'id pid ppid tid uid uuid guid build job run pipeline session request req trace span thread process worker runner ' +
    'agent seed commit sha hash digest revision rev seq sequence offset position number no order ticket task txn ' +
    'transaction connection conn inode fd line token nonce lease term epoch generation pod container instance caller',
);
const VERSION_LABEL = endsWith('version ver v release sdk jdk jre java node python runtime kernel schema protocol api');
const CODE_LABEL = endsWith('status code exit exited rc errno signal result returned port');
const TIME_LABEL = endsWith('time timestamp ts date at since until expires');
const DURATION_LABEL = endsWith('took elapsed duration latency uptime wait delay lag ms millis ns us secs? seconds');
const DURATION_WORD = /^(?:(?:milli|micro|nano)?seconds?|millis|minutes?|hours?|days?)\b/;
const MEASURE_LABEL = endsWith('load rate speed usage used free available rss heap bytes progress bogomips mhz');

const NUMBER = /^[+-]?\d[\d,]*(?:\.\d+)?$/;
const QUANTITY = /^([+-]?\d[\d,]*(?:\.\d+)?) ?([a-zµ%]+(?:\/[a-z]+)?)$/i;
const COMPOUND_DURATION = /^(?:(\d+)h)?(?:(\d+)m(?:in)?)?(?:(\d+(?:\.\d+)?)s)?$/;
const MONTH_OR_DAY = 'Mon|Tue|Wed|Thu|Fri|Sat|Sun|Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec';
const TIME = new RegExp(
  String.raw`\d{4}[-/]\d\d[-/]\d\d|\d\d?/\d\d?/\d{4}|(?<![\d.])\d\d?:\d\d(?!\d)|\b(?:${MONTH_OR_DAY})\b`,
);
const ADDRESS = /(?<![\d.])\d{1,3}(?:\.\d{1,3}){3}(?![\d.])/;
const VERSION = /\d\.\d+\.\d|[a-z][-_@/]?\d+\.\d|^v\d+$/i;
const TEMPORARY_PATH = /[/\\]_?te?mp[/\\.]|^\/proc\/|^\/var\/folders\//i;
/** Hexadecimal, a long number, letters and digits that alternate, or a suffix without vowels. */
const RANDOM_PART =
  /0x[\da-f]|(?<![a-z])[\da-f]{7,}(?![a-z])|\d{5}|\d[a-z]+\d+[a-z]|[a-z]\d+[a-z]+\d|-[^\W_aeiouy]{8}/i;
/** From here up, ports are handed out by the system. */
const MIN_EPHEMERAL_PORT = 32_768;
const MIN_MEASURED = 10_000;
const MIN_SERIAL_NUMBER = 10_000_000;

const MILLISECONDS = new Map(
  Object.entries({ ns: 1e-6, us: 1e-3, µs: 1e-3, usec: 1e-3, ms: 1, msec: 1, s: 1e3, sec: 1e3, secs: 1e3 }),
)
  .set('min', 6e4)
  .set('mins', 6e4);
const SIZE_UNIT = /^([kmgt]?)(?:i?b|i|bytes?)?$/;

export const isTime = (text: string): boolean => TIME.test(text);

const toNumber = (text: string): number => Number(text.replaceAll(',', ''));

/** In milliseconds, or NaN if the text is not spelt as a duration. */
function durationOf(text: string): number {
  const [, number, unit] = QUANTITY.exec(text) ?? [];
  const factor = MILLISECONDS.get(unit?.toLowerCase() ?? '');
  if (factor) return toNumber(number!) * factor;
  const [whole, hours = 0, minutes = 0, seconds = 0] = COMPOUND_DURATION.exec(text) ?? [];
  return whole ? ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000 : NaN;
}

/** Durations in milliseconds and sizes in bytes, where the unit is known. NaN for what is no quantity. */
export function magnitudeOf(text: string, { before, after }: Label): number {
  if (NUMBER.test(text)) {
    const isSeconds = after.startsWith('second') || /(?:^|[^a-z])(?:s|secs?|seconds)$/.test(before);
    return toNumber(text) * (after.startsWith('minute') ? 6e4 : isSeconds ? 1e3 : 1);
  }
  const duration = durationOf(text);
  if (!Number.isNaN(duration)) return duration;
  const [, number, unit = ''] = QUANTITY.exec(text) ?? [];
  const prefix = SIZE_UNIT.exec(unit.toLowerCase().split('/')[0]!)?.[1];
  return number === undefined ? NaN : toNumber(number) * (prefix ? 1024 ** ('kmgt'.indexOf(prefix) + 1) : 1);
}

function kindOfNumber(text: string, { before, after }: Label): ValueKind {
  const number = toNumber(text);
  if (DURATION_WORD.test(after) || DURATION_LABEL.test(before)) return 'duration';
  if (TIME_LABEL.test(before) && (text.includes('.') || number >= MIN_SERIAL_NUMBER)) return 'time';
  if (VERSION_LABEL.test(before)) return 'version';
  if (CODE_LABEL.test(before) || before.endsWith('::')) return number < MIN_EPHEMERAL_PORT ? 'code' : 'id';
  if (ID_LABEL.test(before) || /[#[] ?$/.test(before)) return 'id';
  // The end of a quoted name, as in `'Runner 12'`.
  if (/^['"]/.test(after) && /[a-z] $/.test(before)) return 'id';
  if (text.includes('.') || MEASURE_LABEL.test(before)) return 'measure';
  if (number >= MIN_SERIAL_NUMBER) return 'id';
  // A large number that someone chose is round.
  return number >= MIN_MEASURED && number % 1000 !== 0 && number % 1024 !== 0 ? 'measure' : 'count';
}

export function kindOf(text: string, label: Label): ValueKind {
  if (isTime(text)) return 'time';
  if (NUMBER.test(text)) return kindOfNumber(text, label);
  if (!Number.isNaN(durationOf(text))) return 'duration';
  const unit = QUANTITY.exec(text)?.[2]!.toLowerCase();
  if (unit && (unit === '%' || unit.includes('/') || unit.endsWith('hz') || SIZE_UNIT.test(unit))) return 'measure';
  if (ADDRESS.test(text) && !VERSION_LABEL.test(label.before)) return 'id';
  if (TEMPORARY_PATH.test(text)) return 'id';
  if (VERSION.test(text) || VERSION_LABEL.test(label.before)) return 'version';
  if (RANDOM_PART.test(text) || ID_LABEL.test(label.before) || /^[\da-f]{2,}$/.test(text)) return 'id';
  // A number at the end of a name counts its like, as in `worker-7`. Elsewhere it is part of it: `java-17-openjdk`.
  return /\d$|\d{3}|^\d+\/|\/\d+\//.test(text) ? 'id' : 'name';
}
