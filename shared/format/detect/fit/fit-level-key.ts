// Finds the key that holds the level when it is none of a format's own, and the scale when the level is a number.
import { NO_LEVEL, levelOfCode, type Level } from '../../../entry/level.ts';
import { THREAT_LEVELS, type LevelScale } from '../../../entry/level-scales.ts';
import { LEVEL_WORDS } from '../../../entry/level-words.ts';
import type { Codec } from '../../../text/codec.ts';
import type { Warning } from '../../../warning.ts';
import type { KeyedFormat, LevelRule } from '../../definition/format.ts';
import type { SampleLine } from '../../definition/sample-line.ts';
import { compileLevelRule } from '../../parse/core/level-rule.ts';
import { cursorFor } from '../../parse/syntax/keyed-syntax.ts';
import { distinctCount, shareOf } from '../sample/tally.ts';
import { DEFAULT_SCALES, chooseLevelScale } from './choose-level-scale.ts';

type Values = Map<string, string>;

export interface LevelFit {
  format: KeyedFormat;
  warnings: Warning[];
}

const MAX_VALUE_BYTES = 200;
const INTEGER = /^-?\d{1,5}$/;
/** Tested on a key in lower case, without separators. */
const LEVEL_NAME =
  /(?:level|lvl|severity|priority|^(?:log)?(?:sev|prio|pri|lev|lv|l|s|tags))(?:name|text|label|str|string|code|value)?$/;
/** Keys that often hold a level, and just as often something else. */
const KIND_NAME = /(?:type|kind|status|category|class|tag)$/;
/** Many things have a numeric level, severity or priority, so the number counts only under a key that is the log's. */
const NUMBER_NAME =
  /^(?:log|logging|logger|record|meta|metadata|fields|event)?(?:level|lvl|severity|severitylevel|sev)(?:num|number|code|id|value|int)?$/;
const SCALE_NAMES: [RegExp, LevelScale][] = [
  [/levelno$/, 'python'],
  [/severitynumber$/, 'opentelemetry'],
  [/syslog(?:severity|priority|pri|level)(?:code|value)?$/, 'syslog'],
];
/** Beside these, a priority is syslog's. `fw` marks the WELF format of firewalls. */
const SYSLOG_KEY = /facility|syslog|^fw$/i;
const STATUS_NAME = /^(?:http|response|res|resp|httpresponse|downstream)?(?:status|statuscode)$|^responsecode$/;
const REQUEST_NAME = /method$|^(?:request|req|requestline)$/;
const HTTP_METHOD = /^(?:GET|POST|PUT|DELETE|HEAD|PATCH|OPTIONS|CONNECT)\b/;
/** Below this many records, the choice of a scale is not worth a warning. */
const MIN_RECORDS_TO_WARN = 5;

const simplified = (key: string): string => key.toLowerCase().replace(/[^a-z\d]/g, '');
const lastPart = (key: string): string => key.slice(key.lastIndexOf('.') + 1);
const isLevelName = (key: string): boolean => [key, lastPart(key)].some((name) => LEVEL_NAME.test(simplified(name)));
const valuesOf = (records: readonly Values[], key: string): string[] => records.flatMap((each) => each.get(key) || []);

function recordsIn(format: KeyedFormat, lines: readonly SampleLine[], codec: Codec, wanted?: string[]): Values[] {
  const cursor = cursorFor(format, codec);
  return lines.flatMap(({ bytes }) => {
    if (!cursor.open(bytes, 0, bytes.length)) return [];
    const values: Values = new Map();
    while (values.size !== wanted?.length && cursor.next()) {
      const name = cursor.name();
      const end = Math.min(cursor.valueEnd, cursor.valueStart + MAX_VALUE_BYTES);
      if (!values.has(name) && wanted?.includes(name) !== false)
        values.set(name, codec.decode(bytes, cursor.valueStart, end));
    }
    return [values];
  });
}

/** Reads a level's name as the parser would. A number is not a name. */
function nameReader(rule: LevelRule, codec: Codec): (text?: string) => Level | null {
  const read = compileLevelRule(rule, codec);
  return (text = '') => {
    const bytes = codec.encode(text);
    return levelOfCode(text === '' || INTEGER.test(text) ? NO_LEVEL : read(bytes, 0, bytes.length));
  };
}

/** The key whose values are the names of levels. A key that is not named like a level must show more of that. */
function keyWithNames(records: readonly Values[], keys: readonly string[], codec: Codec): string | undefined {
  const levelOf = nameReader({}, codec);
  const candidates = keys.flatMap((key) => {
    const values = valuesOf(records, key);
    const isNamed = isLevelName(key);
    if (values.length < (isNamed ? 1 / 3 : 0.8) * records.length || !values.slice(0, 5).some(levelOf)) return [];
    const levels = values.flatMap((value) => levelOf(value) ?? []);
    const varies = distinctCount(levels) > 1;
    // An outcome is `success` or `error` too, and a grade may be a letter, but only a level is ever `info`.
    const isTypical = values.some((value) => /(?:^|[._:"])(?:inf|debug|dbg|warn|wrn|notice)|^[IW]$/i.test(value));
    const areWords = shareOf(values, (value) => LEVEL_WORDS.includes(value.toLowerCase())) >= 0.9;
    const isLevel = isNamed
      ? levels.length >= 0.75 * values.length && (isTypical || areWords)
      : areWords && isTypical && (varies || KIND_NAME.test(simplified(key)));
    // A constant may be a setting, such as the level that the program was told to log at.
    const score = levels.length / records.length + Number(varies) + Number(isNamed) - key.split('.').length / 10;
    return isLevel ? [{ key, score }] : [];
  });
  return candidates.toSorted((a, b) => b.score - a.score)[0]?.key;
}

function keyWithGrades(records: readonly Values[], keys: readonly string[]): string | undefined {
  const isGrade = (value: string): boolean => Object.hasOwn(THREAT_LEVELS, value.toLowerCase());
  return keys.find(
    (key) => /severity$/i.test(key) && shareOf(records, (values) => isGrade(values.get(key) ?? '')) >= 1 / 3,
  );
}

function keyWithNumbers(records: readonly Values[], keys: readonly string[]): string | undefined {
  const isSyslog = keys.some((key) => SYSLOG_KEY.test(key));
  return keys.find((key) => {
    const name = simplified(key);
    const isNamed =
      NUMBER_NAME.test(name) ||
      SCALE_NAMES.some(([named]) => named.test(name)) ||
      (isSyslog && /^pri(?:ority)?$/.test(name));
    return isNamed && shareOf(records, (values) => INTEGER.test(values.get(key) ?? '')) >= 0.8;
  });
}

/** The key of the status, if the records are those of an access log. */
function keyWithStatus(records: readonly Values[], keys: readonly string[]): string | undefined {
  const holding = (name: RegExp, value: RegExp): string | undefined =>
    keys.find(
      (key) => name.test(simplified(key)) && shareOf(records, (each) => value.test(each.get(key) ?? '')) >= 0.8,
    );
  return holding(REQUEST_NAME, HTTP_METHOD) && holding(STATUS_NAME, /^[1-5]\d\d$/);
}

/** A key that is not the format's own also stays a field, since the user may know it as one. */
function withKey(format: KeyedFormat, key: string, isFirst: boolean, rule: LevelRule = {}): KeyedFormat {
  const own = format.keys.level;
  const level = [...new Set(isFirst ? [key, ...own] : [...own, key])];
  return { ...format, keys: { ...format.keys, level }, level: { ...format.level, from: key, ...rule } };
}

function fitScale(format: KeyedFormat, key: string, records: readonly Values[], keys: string[]): LevelFit | null {
  const withScale = (scale: LevelScale): KeyedFormat => ({ ...format, level: { ...format.level, scale } });
  const name = simplified(key);
  const named = name.startsWith('pri') ? 'syslog' : SCALE_NAMES.find(([each]) => each.test(name))?.[1];
  if (named && (named !== 'syslog' || keys.some((other) => SYSLOG_KEY.test(other))))
    return { format: withScale(named), warnings: [] };

  const numbered = records
    .filter((values) => INTEGER.test(values.get(key) ?? ''))
    .map((values) => ({
      number: Number(values.get(key)),
      message: format.keys.message.map((each) => values.get(each)).find(Boolean) ?? '',
    }));
  const choice = chooseLevelScale(numbered, keys);
  if (!choice) return null;
  const { scale, rival } = choice;
  const warnings: Warning[] = [];
  if (rival !== null && numbered.length >= MIN_RECORDS_TO_WARN) {
    const message = `The numbers in ${key} were read as ${scale} levels, but may be ${rival} levels. A custom format can set level.scale.`;
    warnings.push({ code: 'level-scale-ambiguous', message, data: { key, scale, alternative: rival } });
  }
  return { format: DEFAULT_SCALES.includes(scale) ? format : withScale(scale), warnings };
}

/** Whether the format's first level key names the level throughout, as in most logs. It spares reading whole records. */
function hasNamedLevels(format: KeyedFormat, lines: readonly SampleLine[], codec: Codec): boolean {
  const wanted = format.keys.level.slice(0, 1);
  const levelOf = nameReader(format.level ?? {}, codec);
  return shareOf(recordsIn(format, lines, codec, wanted), (values) => levelOf(values.get(wanted[0]!))) >= 0.9;
}

/** A product that writes numbers does so on one scale. One that writes names may share its keys with other programs. */
function hasOwnScale(format: KeyedFormat, key: string, codec: Codec): boolean {
  if (!format.evidence) return false;
  const samples = format.samples.map(({ text }) => ({ offset: 0, bytes: codec.encode(text), text }));
  return valuesOf(recordsIn(format, samples, codec), key).some((value) => INTEGER.test(value));
}

export function fitLevelKey(format: KeyedFormat, lines: readonly SampleLine[], codec: Codec): LevelFit {
  const unchanged = { format, warnings: [] };
  // A format that has a rule for its levels knows where they are.
  if (format.level !== undefined || hasNamedLevels(format, lines, codec)) return unchanged;
  const records = recordsIn(format, lines, codec);
  const keys = [...new Set(records.flatMap((values) => [...values.keys()]))];
  const own = format.keys.level.filter((key) => keys.includes(key));
  const others = keys.filter((key) => !own.includes(key) && !format.keys.message.includes(key));
  const numberKey = own.find((key) => shareOf(valuesOf(records, key), (value) => INTEGER.test(value)) > 1 / 2);
  if (numberKey !== undefined && hasOwnScale(format, numberKey, codec)) return unchanged;

  const levelOf = nameReader({}, codec);
  const unnamed = records.filter((values) => !own.some((key) => levelOf(values.get(key))));
  const hasNames = unnamed.length < records.length;
  if (unnamed.length <= 0.1 * records.length) return unchanged;
  const nameKey = keyWithNames(unnamed, hasNames || numberKey ? others.filter(isLevelName) : others, codec);
  if (nameKey !== undefined) return { format: withKey(format, nameKey, !hasNames), warnings: [] };
  if (numberKey !== undefined) return fitScale(format, numberKey, records, keys) ?? unchanged;

  const gradeKey = keyWithGrades(records, keys);
  if (gradeKey !== undefined)
    return { format: withKey(format, gradeKey, !hasNames, { names: THREAT_LEVELS }), warnings: [] };
  if (hasNames) return unchanged;
  const otherKey = keyWithNumbers(records, others);
  const scaled = otherKey === undefined ? null : fitScale(withKey(format, otherKey, true), otherKey, records, keys);
  if (scaled) return scaled;
  const statusKey = keyWithStatus(records, others);
  return statusKey === undefined
    ? unchanged
    : { format: withKey(format, statusKey, true, { scale: 'http' }), warnings: [] };
}
