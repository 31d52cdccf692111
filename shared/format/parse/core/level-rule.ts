import { NO_LEVEL, codeOfLevel, type Level, type LevelCode } from '../../../entry/level.ts';
import { levelOfWord } from '../../../entry/level-words.ts';
import type { Codec } from '../../../text/codec.ts';
import { plainInteger } from './field-values.ts';
import type { LevelRule } from '../../definition/format.ts';

export type LevelReader = (bytes: Uint8Array, start: number, end: number) => LevelCode;

const codes = (...levels: Level[]): LevelCode[] => levels.map(codeOfLevel);
const SYSLOG = codes('fatal', 'fatal', 'fatal', 'error', 'warn', 'notice', 'info', 'debug');
const BY_TENS = codes('trace', 'trace', 'debug', 'info', 'warn', 'error', 'fatal');
const BY_HUNDREDS = codes('debug', 'debug', 'info', 'warn', 'error', 'fatal', 'fatal');
const BY_FOURS = codes('trace', 'debug', 'info', 'warn', 'error', 'fatal');
const HTTP = codes('info', 'info', 'info', 'info', 'warn', 'error');

function levelOfNumber(number: number, scale: LevelRule['scale']): LevelCode {
  if (scale === 'http') return number >= 100 && number < 600 ? HTTP[(number / 100) | 0]! : NO_LEVEL;
  if (scale === 'opentelemetry') return BY_FOURS[(number - 1) >> 2] ?? NO_LEVEL;
  if (scale === 'syslog' || number < 8) return SYSLOG[number & 7]!;
  if (number < 70) return BY_TENS[(number / 10) | 0]!;
  if (number === 250) return codeOfLevel('notice');
  return number >= 100 && number < 700 ? BY_HUNDREDS[(number / 100) | 0]! : NO_LEVEL;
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

export function compileLevelRule({ scale, names = {} }: LevelRule, codec: Codec): LevelReader {
  const own = Object.entries(names).map(([word, level]) => ({ word: codec.encode(word), code: codeOfLevel(level) }));
  return (bytes, start, end) => {
    for (let i = 0; i < own.length; i++) if (equalsIgnoringCase(bytes, start, end, own[i]!.word)) return own[i]!.code;
    if (bytes[start]! > 57) return levelOfWord(bytes, start, end);
    const number = plainInteger(bytes, start, end);
    return number < 0 ? levelOfWord(bytes, start, end) : levelOfNumber(number, scale);
  };
}
