// A script may pass anything, so the library checks each option and converts it to what the operations take.
import { inspect } from 'node:util';
import { KerfError } from '../../../../shared/errors.ts';
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import { MAX_YEAR, MIN_YEAR, parseFieldNames, parseShift, type Shift } from '../log/options.ts';
import type * as Public from '../log/types.ts';

/** `convert` returns undefined for a value that is not what `expected` describes. */
interface OptionType<Value> {
  expected: string;
  convert(value: unknown): Value | undefined;
}

/** Has a type for exactly the options that types.ts declares. */
type TypesFor<Options> = Record<keyof Options, OptionType<unknown>>;

type Checked<Types> = { [Name in keyof Types]?: Types[Name] extends OptionType<infer Value> ? Value : never };

const matching = <Value>(expected: string, test: (value: unknown) => boolean): OptionType<Value> => ({
  expected,
  convert: (value) => (test(value) ? (value as Value) : undefined),
});

const isText = (value: unknown): value is string => typeof value === 'string';

const text = matching<string>('a string', isText);
const flag = matching<boolean>('true or false', (value) => typeof value === 'boolean');
const callback = <Value>() => matching<(value: Value) => void>('a function', (value) => typeof value === 'function');

const integer = (min: number, max = Infinity): OptionType<number> =>
  matching(
    `a whole number from ${min} ${max === Infinity ? 'up' : `to ${max}`}`,
    (value) => Number.isSafeInteger(value) && (value as number) >= min && (value as number) <= max,
  );

const texts: OptionType<string[]> = {
  expected: 'a string or an array of strings',
  convert(value) {
    const items: unknown[] = Array.isArray(value) ? [...value] : [value];
    return items.every(isText) ? items : undefined;
  },
};

const time: OptionType<string> = {
  expected: 'a string or a valid Date',
  convert: (value) => text.convert(value instanceof Date ? value.toJSON() : value),
};

const shifts: OptionType<Shift[]> = {
  expected: "one or more strings like 'web2.log=+1.5s'",
  convert(value) {
    const parsed = texts.convert(value)?.map(parseShift);
    return parsed?.every((shift) => shift !== null) ? parsed : undefined;
  },
};

const fieldNames: OptionType<string[]> = {
  expected: 'one or more field names',
  convert(value) {
    const names = isText(value) ? parseFieldNames(value) : texts.convert(value);
    return names?.length ? names : undefined;
  },
};

const query: OptionType<string> = {
  expected: texts.expected,
  convert(value) {
    // A syntax error is thrown with its column. An empty query matches everything, but is invalid in brackets.
    const queries = texts.convert(value)?.filter((each) => parseQuery(each) !== null);
    return queries?.length === 1 ? queries[0] : queries?.map((each) => `(${each})`).join(' ');
  },
};

export const CALL_OPTIONS = {
  signal: matching<Public.CancelSignal>(
    'an AbortSignal',
    (value) => typeof (value as Partial<AbortSignal> | null)?.addEventListener === 'function',
  ),
  onWarning: callback<Public.LogWarning>(),
  onProgress: callback<Public.Progress>(),
} satisfies TypesFor<Public.CallOptions>;

export const OPEN_OPTIONS = {
  command: texts,
  include: texts,
  exclude: texts,
  shift: shifts,
  salvage: flag,
  allFormats: flag,
  format: text,
  timeFormat: text,
  dayOrder: matching<'day-first' | 'month-first'>(
    "'day-first' or 'month-first'",
    (value) => value === 'day-first' || value === 'month-first',
  ),
  encoding: text,
  tz: text,
  year: integer(MIN_YEAR, MAX_YEAR),
  extract: texts,
  live: flag,
  partial: flag,
  onCommandStderr: callback<string>(),
  ...CALL_OPTIONS,
} satisfies TypesFor<Public.OpenOptions>;

export const FILTER_OPTIONS = {
  query,
  since: time,
  after: time,
  until: time,
  through: time,
  around: time,
  span: text,
  last: text,
  assumeSorted: flag,
  ...CALL_OPTIONS,
} satisfies TypesFor<Public.FilterOptions>;

export const COUNT_OPTIONS = {
  head: integer(0),
  tail: integer(0),
  context: integer(0),
  groupBy: fieldNames,
  groupStart: text,
  groupEnd: text,
  patterns: flag,
  ...FILTER_OPTIONS,
} satisfies TypesFor<Public.CountOptions>;

export const ENTRIES_OPTIONS = {
  sort: text,
  desc: flag,
  follow: flag,
  withSource: flag,
  redact: flag,
  redactName: texts,
  redactRegex: texts,
  ...COUNT_OPTIONS,
} satisfies TypesFor<Public.EntriesOptions>;

export const STATS_OPTIONS = {
  by: text,
  of: text,
  top: integer(1),
  every: text,
  patterns: flag,
  ...FILTER_OPTIONS,
} satisfies TypesFor<Public.StatsByOptions>;

export const PATTERNS_OPTIONS = { top: integer(1), ...FILTER_OPTIONS } satisfies TypesFor<Public.PatternsOptions>;

export const CHANGES_OPTIONS = { against: texts, ...FILTER_OPTIONS } satisfies TypesFor<Public.ChangesOptions>;

const CONFLICTS = [['head', 'tail']] as const;

function convert<Value>(subject: string, type: OptionType<Value>, value: unknown): Value {
  const converted = type.convert(value);
  if (converted !== undefined) return converted;
  const shown = inspect(value, { depth: 0, breakLength: Infinity, maxArrayLength: 5, maxStringLength: 80 });
  throw new KerfError('usage', `${subject} must be ${type.expected}, not ${shown}.`);
}

export const checkSources = (sources: unknown): string[] => convert('The sources of openLog()', texts, sources);

export const checkSql = (sql: unknown): string => convert('The first argument of sql()', text, sql);

/** An unknown option is an error, since ignoring a misspelt one would give a wrong answer. */
export function checkOptions<Types extends Record<string, OptionType<unknown>>>(
  method: string,
  types: Types,
  options: unknown = {},
): Checked<Types> {
  const plainObject = matching<object>(
    'an object',
    (value) => Object.prototype.toString.call(value) === '[object Object]',
  );
  const checked: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(convert(`The options of ${method}()`, plainObject, options))) {
    if (value === undefined) continue;
    if (!Object.hasOwn(types, name))
      throw new KerfError('usage', `${method}() has no option \`${name}\`. It takes ${Object.keys(types).join(', ')}.`);
    const converted = convert(`The option \`${name}\` of ${method}()`, types[name]!, value);
    // An empty list is the same as none.
    if (!Array.isArray(converted) || converted.length > 0) checked[name] = converted;
  }
  for (const [one, other] of CONFLICTS) {
    if (one in checked && other in checked)
      throw new KerfError('usage', `${method}() takes \`${one}\` or \`${other}\`, but not both.`);
  }
  return checked as Checked<Types>;
}
