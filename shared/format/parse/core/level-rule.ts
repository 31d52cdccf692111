import { NO_LEVEL, codeOfLevel, type LevelCode } from '../../../entry/level.ts';
import { compileScale } from '../../../entry/level-scales.ts';
import { LEVEL_WORDS, levelNamed, levelOfWord } from '../../../entry/level-words.ts';
import type { Codec } from '../../../text/codec.ts';
import { decodeValue, plainInteger } from './field-values.ts';
import type { KeyedFormat, LevelRule } from '../../definition/format.ts';

export type LevelReader = (bytes: Uint8Array, start: number, end: number) => LevelCode;

const MINUS = 45;
const LESS_THAN = 60;
const GREATER_THAN = 62;
const MAX_DECORATED_BYTES = 160;
const COLOURS_AND_BRACKETS = /\\u001b\[[\d;]*m|[[\] ]/gi;
/** A level's name with the name of its type or facility before it, or a sublevel after it: `LOG_ERR`, `DEBUG2`. */
const QUALIFIED =
  /^(?:\w*(?:log|level|severity|severity_number)[._]|(?:kern|user|mail|daemon|auth|authpriv|cron|local\d)\.|:)?([a-z]{3,})(?:[+_-]?\d)?$/i;

const levelOfSeverity = compileScale('syslog');

function compileNumberReader(scale: LevelRule['scale']): (number: number) => LevelCode {
  // A syslog priority has the facility in its higher bits.
  if (scale === 'syslog') return (number) => (number < 0 ? NO_LEVEL : levelOfSeverity(number & 7));
  if (scale !== undefined) return compileScale(scale);
  // These three scales do not overlap.
  const [pino, monolog] = [compileScale('pino'), compileScale('monolog')];
  return (number) => levelOfSeverity(number) || pino(number) || monolog(number);
}

/** The level in the `<189>` that a line begins with, if it does. */
export function levelOfPriority(bytes: Uint8Array, start: number, end: number): LevelCode {
  if (bytes[start] !== LESS_THAN) return NO_LEVEL;
  let at = start + 1;
  while (at < end && at < start + 4 && bytes[at] !== GREATER_THAN) at++;
  const priority = at < end && bytes[at] === GREATER_THAN ? plainInteger(bytes, start + 1, at) : -1;
  return priority < 0 ? NO_LEVEL : levelOfSeverity(priority & 7);
}

/** Also reads a name that is qualified, coloured, in brackets, or one of a JSON array's tags. */
function levelOfText(bytes: Uint8Array, start: number, end: number, codec: Codec): LevelCode {
  const code = levelOfWord(bytes, start, end);
  if (code !== NO_LEVEL || end - start > MAX_DECORATED_BYTES || end - start < 4) return code;
  const text = decodeValue(bytes, start, end, codec);
  const word = text.startsWith('["')
    ? text.split('"').find((tag) => LEVEL_WORDS.includes(tag))
    : QUALIFIED.exec(text.replace(COLOURS_AND_BRACKETS, ''))?.[1];
  const level = word === undefined ? null : levelNamed(word);
  return level === null ? NO_LEVEL : codeOfLevel(level);
}

function equalsIgnoringCase(bytes: Uint8Array, start: number, end: number, word: Uint8Array): boolean {
  if (end - start !== word.length) return false;
  for (let i = 0; i < word.length; i++) if ((bytes[start + i]! | 32) !== (word[i]! | 32)) return false;
  return true;
}

/** The group of a pattern that holds the level, and the rule to read it by. */
export function levelGroupOf(pattern: string, rule: LevelRule = {}): { group: string; rule: LevelRule } {
  const has = (group: string): boolean => pattern.includes(`(?<${group}>`);
  if (rule.from !== undefined && has(rule.from)) return { group: rule.from, rule };
  if (has('level') || !has('priority')) return { group: 'level', rule };
  return { group: 'priority', rule: { scale: 'syslog' } };
}

/** The keys that may hold a record's level, in order of preference. */
export const levelKeysOf = ({ keys, level }: KeyedFormat): string[] =>
  level?.from === undefined ? keys.level : [...new Set([...keys.level, level.from])];

export function compileLevelRule({ scale, names = {} }: LevelRule, codec: Codec): LevelReader {
  const own = Object.entries(names).map(([word, level]) => ({ word: codec.encode(word), code: codeOfLevel(level) }));
  const levelOfNumber = compileNumberReader(scale);
  return (bytes, start, end) => {
    for (let i = 0; i < own.length; i++) if (equalsIgnoringCase(bytes, start, end, own[i]!.word)) return own[i]!.code;
    if (bytes[start]! > 57) return levelOfText(bytes, start, end, codec);
    const isNegative = bytes[start] === MINUS && end > start;
    const number = plainInteger(bytes, isNegative ? start + 1 : start, end);
    return number < 0 ? levelOfWord(bytes, start, end) : levelOfNumber(isNegative ? -number : number);
  };
}
