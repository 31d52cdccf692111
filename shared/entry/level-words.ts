import { NO_LEVEL, codeOfLevel, levelOfCode, type Level, type LevelCode } from './level.ts';

const WORDS: Record<Level, string> = {
  trace: 'trace trc trce finest finer verbose vrb silly',
  debug: 'debug dbg dbug debu fine',
  info: 'info inf information informational config success',
  notice: 'notice ntc',
  warn: 'warn warning wrn warni',
  error: 'error err erro eror severe',
  fatal: 'fatal ftl fata crit critical alert emerg emergency panic dpanic',
};

/**
 * These count as a level only in a position that the format reserves for one: elsewhere they are too likely to be plain
 * text. Java translates its levels, hence the German, French and Spanish.
 */
const AMBIGUOUS_WORDS: Record<Level, string> = {
  trace: 't v feiner',
  debug: 'd fein debugging',
  info: 'i log http default infos konfiguration',
  notice: 'n note notification noti',
  warn: 'w warnung avertissement advertencia',
  error: 'e fail schwerwiegend grave',
  fatal: 'f c a assert fault fatl crt',
};

export const LEVEL_WORDS: readonly string[] = Object.values(WORDS).flatMap((words) => words.split(' '));

// A case-insensitive trie of level words. Row `state` has one slot for each letter, and slot 0 holds the level of the
// word that ends there. State 0 means no match.
const ROW = 32;
const ROOT = 1;
const AMBIGUOUS = 0x10;
const trie = new Uint16Array(ROW * 352);
let stateCount = ROOT + 1;

/** Exported for the native addon, which uses the same trie. */
export const LEVEL_TRIE: Uint16Array = trie;

function addWords(table: Record<Level, string>, flag: number): void {
  for (const [level, words] of Object.entries(table) as [Level, string][]) {
    for (const word of words.split(' ')) {
      let state = ROOT;
      for (let i = 0; i < word.length; i++) state = trie[state * ROW + (word.charCodeAt(i) & 31)] ||= stateCount++;
      trie[state * ROW] = codeOfLevel(level) | flag;
    }
  }
}
addWords(WORDS, 0);
addWords(AMBIGUOUS_WORDS, AMBIGUOUS);

const isLetter = (byte: number): boolean => ((byte | 32) - 97) >>> 0 < 26;

/** The level that the word in `bytes[start, end)` names. */
export function levelOfWord(bytes: Uint8Array, start: number, end: number): LevelCode {
  let state = ROOT;
  for (let i = start; i < end; i++) {
    const byte = bytes[i]!;
    if (isLetter(byte)) state = trie[state * ROW + (byte & 31)]!;
    else if (byte !== 32) return NO_LEVEL;
  }
  return trie[state * ROW]! & ~AMBIGUOUS;
}

/**
 * If the word at `start` is an unambiguous level name, returns its end index times 8 plus the level's code; else -1.
 */
export function readLevelWord(bytes: Uint8Array, start: number, end: number): number {
  let state = ROOT;
  let i = start;
  for (; i < end && state !== 0 && isLetter(bytes[i]!); i++) state = trie[state * ROW + (bytes[i]! & 31)]!;
  const code = trie[state * ROW]!;
  return code === NO_LEVEL || code >= AMBIGUOUS ? -1 : i * 8 + code;
}

export function levelNamed(word: string): Level | null {
  let state = ROOT;
  for (let i = 0; i < word.length && state !== 0; i++) {
    const code = word.charCodeAt(i);
    if (isLetter(code)) state = trie[state * ROW + (code & 31)]!;
    else if (code !== 32) return null;
  }
  return levelOfCode(trie[state * ROW]! & ~AMBIGUOUS);
}
