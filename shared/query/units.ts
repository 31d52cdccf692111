// Durations and sizes: values such as `5.08s` and `2 MB`, and fields whose name gives the unit, such as `duration_ms`.
import type { FieldValue } from '../entry/entry.ts';
import { asFloat } from '../format/parse/fields/typed-values.ts';
import { withoutFloatError } from '../text/float-error.ts';
import { NUMBER } from './query.ts';

export type Dimension = 'duration' | 'size';

export interface Unit {
  dimension: Dimension;
  /** Its length in milliseconds or bytes. */
  scale: number;
  /** As it is written after a number. */
  symbol: string;
}

export interface Quantity {
  dimension: Dimension;
  /** In milliseconds or bytes. */
  amount: number;
}

/** The first spelling is the symbol. */
const SPELLINGS: [Dimension, scale: number, spellings: string][] = [
  ['duration', 1e-6, 'ns nsec nsecs nano nanos nanosecond nanoseconds'],
  ['duration', 1e-3, 'µs μs us usec usecs µsec μsec micro micros microsecond microseconds'],
  ['duration', 1, 'ms msec msecs milli millis millisec millisecs millisecond milliseconds'],
  ['duration', 1e3, 's sec secs second seconds'],
  ['duration', 60e3, 'min m mins minute minutes'],
  ['duration', 3600e3, 'h hr hrs hour hours'],
  ['duration', 86_400e3, 'd day days'],
  ['duration', 604_800e3, 'w week weeks'],
  ['size', 1, 'B byte bytes'],
  ['size', 1e3, 'kB kbyte kbytes kilobyte kilobytes'],
  ['size', 1e6, 'MB mbyte mbytes megabyte megabytes'],
  ['size', 1e9, 'GB gbyte gbytes gigabyte gigabytes'],
  ['size', 1e12, 'TB terabyte terabytes'],
  ['size', 1e15, 'PB'],
  // A prefix alone counts in 1024s, as `ls` and the JVM write it.
  ['size', 2 ** 10, 'KiB Ki K'],
  ['size', 2 ** 20, 'MiB Mi'],
  ['size', 2 ** 30, 'GiB Gi G'],
  ['size', 2 ** 40, 'TiB Ti T'],
  ['size', 2 ** 50, 'PiB Pi'],
];

/** By lower-case spelling. */
const UNITS = new Map(
  SPELLINGS.flatMap(([dimension, scale, text]) => {
    const spellings = text.split(' ');
    const unit: Unit = { dimension, scale, symbol: spellings[0]! };
    return spellings.map((spelling) => [spelling.toLowerCase(), unit] as const);
  }),
);

export const BASE_UNITS: Record<Dimension, Unit> = { duration: UNITS.get('ms')!, size: UNITS.get('b')! };

/** `5m` is minutes and `5M` mebibytes, unless the context says which is meant. */
function unitSpelled(spelling: string, expected?: Dimension): Unit | undefined {
  if (spelling !== 'm' && spelling !== 'M') return UNITS.get(spelling) ?? UNITS.get(spelling.toLowerCase());
  return UNITS.get((expected ? expected === 'size' : spelling === 'M') ? 'mib' : 'min');
}

/** An exponent needs its sign, which keeps hexadecimal ids such as `3e5d` out. */
const PART = /(\d+(?:[.,_]\d+)*(?:e[+-]\d+)?|\.\d+)\s?([a-zA-Zµμ]+)(?:,? (?=\d))?/y;
const CLOCK = /^(?:(\d+)(?:\.| days?, ))?(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$/;
const ISO_DURATION = /^P(?=.*\d)(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;
const MAX_LENGTH = 64;

const exact = (number: number): number => (Number.isInteger(number) ? number : withoutFloatError(number));

function durationOfMatch(match: RegExpExecArray | null): Quantity | null {
  if (!match) return null;
  const [days, hours, minutes, seconds] = match.slice(1).map((digits) => Number(digits ?? 0));
  return { dimension: 'duration', amount: exact((((days! * 24 + hours!) * 60 + minutes!) * 60 + seconds!) * 1000) };
}

/** One number with its unit, or for a duration several in falling order, as in `1m30s`. */
function readParts(text: string, expected?: Dimension): Quantity | null {
  const first = text[0] === '-' || text[0] === '+' ? 1 : 0;
  let last: Unit | undefined;
  let amount = 0;
  for (PART.lastIndex = first; PART.lastIndex < text.length;) {
    const match = PART.exec(text);
    if (!match) return null;
    const unit = unitSpelled(match[2]!, expected);
    const number = /[,_]/.test(match[1]!) ? Number(asFloat(match[1]!)) : Number(match[1]);
    if (!unit || !Number.isFinite(number)) return null;
    if (last && (last.dimension !== 'duration' || unit.dimension !== 'duration' || unit.scale >= last.scale))
      return null;
    amount += number * unit.scale;
    last = unit;
  }
  return last ? { dimension: last.dimension, amount: exact(text[0] === '-' ? -amount : amount) } : null;
}

/** Null for a plain number and for other text. `00:01:30` may be a time of day, so it needs a duration `expected`. */
export function readQuantity(text: string, expected?: Dimension): Quantity | null {
  if (text.length > MAX_LENGTH) return null;
  if (text[0] === 'P') return durationOfMatch(ISO_DURATION.exec(text));
  if (expected === 'duration' && text.includes(':')) return durationOfMatch(CLOCK.exec(text));
  return readParts(text.trim(), expected);
}

/** After a plain number, these are too likely to be other words. */
const NEVER_DETACHED = /^(?:[mdwbkgt]|min|us|ki|mi|gi|ti|pi|second)$/i;

/** The unit in a text such as `took=5 s`, where a pair's value ends at the space. */
export function detachedUnit(text: string, field: string): Unit | null {
  const at = text.indexOf(`${field}=`);
  const word =
    at < 0
      ? null
      : /^[\d.]+ ([a-zµμ]+)(?![\w=:/-])/i.exec(text.slice(at + field.length + 1, at + field.length + MAX_LENGTH))?.[1];
  return word && !NEVER_DETACHED.test(word) ? (UNITS.get(word.toLowerCase()) ?? null) : null;
}

/** The words of a field's name, in lower case: `http.latencyNanos` has three. */
export const wordsOfName = (name: string): string[] =>
  name
    .replace(/([KMGTP])iB/g, '$1ib')
    .replace(/([a-z\d])(?=[A-Z])/g, '$1 ')
    .toLowerCase()
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean);

const DURATION_WORD = /^(?:duration|dur|elapsed|took|latency|delay|timeout|uptime|runtime|rtt|ttl|lag|wait|age)$/;
const SIZE_WORD = /size$|^(?:length|len|mem|memory|heap|rss)$/;
/** In a name these more often mean something else: `latency_min`, `pod_ns`, `region_us`. */
const NEVER_A_UNIT = /^(?:[mdwbkgt]|[kmgtp]i|min|second|minute|hour|day|week)$/;
/** Fields whose unit a standard fixes: the Elastic Common Schema, and MySQL's slow query log. */
const STANDARD_FIELDS = new Map([
  ['event.duration', 'ns'],
  ['Query_time', 's'],
  ['Lock_time', 's'],
]);

function unitOfName(name: string, words: string[]): Unit | null {
  // A rate, such as `bytes_per_sec`, is neither a duration nor a size.
  if (words.includes('per')) return null;
  const last = STANDARD_FIELDS.get(name) ?? words.at(-1) ?? '';
  const isUnit = !NEVER_A_UNIT.test(last) && (words.length > 1 || last.length > 1);
  const unit = isUnit ? UNITS.get(last) : undefined;
  if (!words.includes('bytes')) return unit ?? null;
  return unit?.dimension === 'duration' ? null : (unit ?? BASE_UNITS.size);
}

/**
 * How one field's values become numbers. A plain number is never converted, so they are in the unit that the name
 * gives, or else in milliseconds or bytes.
 */
export class FieldUnits {
  /** The unit that the field's name gives. */
  readonly named: Unit | null;
  /** What the name says that the field measures, even without giving a unit. */
  readonly expected: Dimension | undefined;

  constructor(name: string) {
    const words = wordsOfName(name);
    this.named = unitOfName(name, words);
    if (this.named) this.expected = this.named.dimension;
    else if (words.some((word) => DURATION_WORD.test(word))) this.expected = 'duration';
    else if (words.some((word) => SIZE_WORD.test(word))) this.expected = 'size';
  }

  unitOf(dimension: Dimension): Unit {
    return this.named?.dimension === dimension ? this.named : BASE_UNITS[dimension];
  }

  quantityIn(value: FieldValue | undefined, expected = this.expected): Quantity | null {
    return typeof value === 'string' ? readQuantity(value, expected) : null;
  }

  numberOf({ amount, dimension }: Quantity): number {
    const { scale } = this.unitOf(dimension);
    return scale === 1 ? amount : exact(amount / scale);
  }
}

/** Numeric text is a number too. NaN for anything else. */
export function plainNumberOf(value: FieldValue | undefined): number {
  if (typeof value === 'number') return value;
  const number = typeof value === 'string' && NUMBER.test(value) ? Number(value) : NaN;
  return Number.isFinite(number) ? number : NaN;
}
