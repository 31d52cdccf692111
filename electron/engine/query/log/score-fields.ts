// How much each field tells someone who is scanning rows, judged from a sample of entries.
import type { Entry } from '../../../../shared/entry/entry.ts';

/** What a sample holds of one field. */
export interface FieldEvidence {
  name: string;
  /** How often each value occurs. */
  values: ReadonlyMap<string, number>;
  /** The sampled entries of the sources that have the field. Its absence from another source says nothing. */
  population: number;
  /** The length that most values stay within. */
  width: number;
  numeric: boolean;
  /** The share of its values that the message repeats. */
  inMessage: number;
}

/** With fewer entries, a value that has not changed yet is not known to be constant. */
const MIN_ENTRIES = 20;
/** Only the best fields are compared with each other, since that takes quadratic time. */
const MAX_COMPARED = 40;
const READABLE_WIDTH = 40;
const MAX_IN_MESSAGE = 0.8;

/** A hash, a UUID, a generated suffix, a long serial number or a timestamp: something to copy, but not to read. */
const OPAQUE = /(?=[a-f]*\d)[\da-f]{8}|\d\d:\d\d:\d\d|(?:[a-z]+\d+){3}/i;
/** A path, a URL, or a duration with its unit. */
const TELLING_VALUE = /^(?:\/|https?:\/\/|[\d.]+ ?(?:[nuµm]?s)$)/;
const STATUS_CODE = /^[1-5]\d\d$/;
/** Words that logging conventions share for how something ended and how long it took. */
const OUTCOME_WORD =
  /\b(?:status|result|error|err|exception|reason|duration|latency|elapsed|took|ms|(?:response|request) time)\b/;
/** The same for what was done, and by which part of a system. */
const SUBJECT_WORD = /\b(?:method|action|operation|service|app|client|component|logger|module|unit)(?: name)?$/;
/** Syslog gives every entry these, and they seldom distinguish entries. */
const TRANSPORT_NAMES = new Set(['facility', 'received', 'receipt', 'transport']);

const sum = (numbers: Iterable<number>): number => [...numbers].reduce((total, number) => total + number, 0);

const wordsOf = (name: string): string =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[\W_]+/g, ' ')
    .toLowerCase();

function shareMatching({ values }: FieldEvidence, pattern: RegExp): number {
  const matching = [...values].filter(([value]) => pattern.test(value.slice(0, 100)));
  return sum(matching.map(([, count]) => count)) / sum(values.values());
}

/** Whether values recur, as those of a category do and those of an id or a measurement do not. */
const isCategory = ({ values }: FieldEvidence): boolean => values.size <= sum(values.values()) / 4;

/** From 0 for a constant towards 1, by the bits that a value carries on average. A rare field carries many. */
function varietyOf({ values, population }: FieldEvidence): number {
  const bits = sum([...values.values()].map((count) => count * Math.log2(population / count))) / sum(values.values());
  const variety = 1 - 8 ** -bits;
  return population < MIN_ENTRIES ? Math.max(variety, 0.7) : variety;
}

const isTrouble = ({ level }: Entry): boolean => level === 'warn' || level === 'error' || level === 'fatal';

/** The share of warnings and errors whose value of the field recurs, and mostly among warnings and errors. */
function troubleExplained({ name, values }: FieldEvidence, troubled: readonly Entry[], entryCount: number): number {
  if (troubled.length === 0 || troubled.length > entryCount / 2) return 0;
  const counts = new Map<string, number>();
  for (const { fields } of troubled) {
    const value = String(fields.get(name));
    if (fields.has(name)) counts.set(value, (counts.get(value) ?? 0) + 1);
  }
  const explaining = [...counts].filter(([value, count]) => count > 1 && count > 0.75 * values.get(value)!);
  return sum(explaining.map(([, count]) => count)) / troubled.length;
}

/** What the shape of its values, or else its name, adds. */
function conventionOf(field: FieldEvidence): number {
  const words = wordsOf(field.name);
  if (shareMatching(field, TELLING_VALUE) > 0.8 || OUTCOME_WORD.test(words)) return 0.35;
  return SUBJECT_WORD.test(words) ? 0.15 : 0;
}

function scoreAlone(field: FieldEvidence, explained: number): number {
  if (TRANSPORT_NAMES.has(field.name)) return 0;
  // A sample easily misses the few failures that make a status code worth watching.
  const isStatus = field.values.has('200') && isCategory(field) && shareMatching(field, STATUS_CODE) > 0.95;
  if (isStatus && field.inMessage < MAX_IN_MESSAGE) return field.values.size > 1 ? 1 : 0.5;
  const kind = isCategory(field) ? 0.45 : 0.35;
  const worth = Math.min(1, kind + conventionOf(field) + 0.3 * explained);
  const legibility = (1 - 0.6 * shareMatching(field, OPAQUE)) * Math.min(1, READABLE_WIDTH / field.width);
  return varietyOf(field) * worth * legibility * (field.inMessage < MAX_IN_MESSAGE ? 1 : 0.1);
}

/** Whether `field` can be told from `other`: as the same measurement in another unit, or as a function of a category. */
function repeats(field: FieldEvidence, other: FieldEvidence, entries: readonly Entry[]): boolean {
  const isFunction = isCategory(other) && field.values.size > 1;
  const seen = new Map<unknown, unknown>();
  for (const { fields } of entries) {
    const [value, otherValue] = [fields.get(field.name), fields.get(other.name)];
    if (value === undefined) continue;
    if (otherValue === undefined) return false;
    let [key, outcome]: unknown[] = [otherValue, value];
    if (!isFunction && field.numeric && other.numeric) {
      if (value === 0 && otherValue === 0) continue;
      [key, outcome] = ['ratio', (Number(value) / Number(otherValue)).toPrecision(3)];
    } else if (!isFunction && value !== otherValue) return false;
    if (seen.has(key) && seen.get(key) !== outcome) return false;
    seen.set(key, outcome);
  }
  return true;
}

/** Each field's score, from 0 to 1. */
export function scoreFields(fields: readonly FieldEvidence[], entries: readonly Entry[]): Map<string, number> {
  const troubled = entries.filter(isTrouble);
  const ranked = fields
    .map((field) => ({ field, score: scoreAlone(field, troubleExplained(field, troubled, entries.length)) }))
    .sort((a, b) => b.score - a.score || a.field.width - b.field.width);
  const kept: FieldEvidence[] = [];
  for (const item of ranked.slice(0, MAX_COMPARED)) {
    const isKnown = sum(item.field.values.values()) >= MIN_ENTRIES;
    if (isKnown && kept.some((better) => repeats(item.field, better, entries))) item.score *= 0.3;
    else kept.push(item.field);
  }
  return new Map(ranked.map(({ field, score }) => [field.name, Math.round(score * 1000) / 1000]));
}
