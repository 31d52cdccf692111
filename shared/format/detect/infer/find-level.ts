// Finds the column of a header that holds the level.
import type { Level } from '../../../entry/level.ts';
import { LEVEL_WORDS, levelNamed } from '../../../entry/level-words.ts';
import { columnSignature } from './span-pattern.ts';
import { distinctCount, groupBy, shareOf } from '../sample/tally.ts';

/** The text of a line before and after its timestamp. */
export interface Header {
  before: string;
  after: string;
}

/** One line's level, and the rest of the text on its side of the timestamp. */
export interface LevelHit {
  header: Header;
  side: keyof Header;
  left: string;
  word: string;
  right: string;
}

export interface LevelColumn {
  side: keyof Header;
  hits: LevelHit[];
  /** Matches the level itself, as the group `level`. */
  source: string;
  /** As in `level=warn`. */
  key: string | null;
  names?: Record<string, Level>;
}

/** Level names in other languages, as Java prints them, and a few rare English ones. */
// prettier-ignore
const FOREIGN_NAMES: Record<string, Level>[] = [
  { failure: 'error', failed: 'error', exception: 'error' },
  { schwerwiegend: 'error', fehler: 'error', warnung: 'warn', hinweis: 'notice', informationen: 'info', fein: 'debug' },
  { grave: 'error', erreur: 'error', avertissement: 'warn', infos: 'info' },
  { grave: 'error', advertencia: 'warn', aviso: 'warn', errore: 'error', avvertenza: 'warn', informazioni: 'info' },
];

const MAX_LEVEL_OFFSET = 200;
const WORD = /(?<![A-Za-z\d_$\\]|\/(?![A-Z]{4}))[A-Za-z]{1,14}(?![A-Za-z\d_$=]|[.-][a-z])/g;
const LEVEL_KEY = /\b((?:log_?)?level|lvl|severity|sev|priority|pri)["']?(?:=|: ?)["']?$/i;
const USUAL_WORD = /^(?:trace|debug|info|notice|warn|err|fatal|crit|severe|dbg|inf|wrn|[DIWE]$)/i;
/** Words of a sentence, which no header has as the name of a host or a component. */
export const FUNCTION_WORD = /^(?:an?|the|no|not|any|of|to|in|on|with|without|is|was|has|had|got|found)$/i;
const LETTERS = 'TVDINWECFA';

const foreignLevel = (word: string): Level | undefined =>
  FOREIGN_NAMES.find((names) => Object.hasOwn(names, word.toLowerCase()))?.[word.toLowerCase()];
const isUnambiguous = (word: string): boolean => LEVEL_WORDS.includes(word.toLowerCase());

function hitsIn(header: Header, side: keyof Header): LevelHit[] {
  const text = header[side];
  return [...text.slice(0, MAX_LEVEL_OFFSET).matchAll(WORD)]
    .filter(([word]) => (word.length === 1 ? LETTERS.includes(word) : (levelNamed(word) ?? foreignLevel(word))))
    .map(({ 0: word, index }) => ({
      header,
      side,
      word,
      left: text.slice(0, index),
      right: text.slice(index + word.length),
    }));
}

/** The punctuation character before a level, ignoring padding. */
export const openerOf = ({ left }: LevelHit): string => /(?:[[(<|] *|[^\w\s])$/.exec(left)?.[0][0] ?? '';

/** A grouping key: the words of one column have the same letter case and follow the same punctuation. */
function styleOf(hit: LevelHit): string {
  const { side, word } = hit;
  const letterCase =
    word.length === 1 ? 'letter' : /^[A-Z]+$/.test(word) ? 'upper' : word[0]! < 'a' ? 'title' : 'lower';
  return `${side} ${letterCase} ${openerOf(hit)} ${LEVEL_KEY.exec(hit.left)?.[1] ?? ''}`;
}

/** Whether these are a column's values, and not words that the messages happen to hold. */
function isColumn(hits: readonly LevelHit[], lineCount: number): boolean {
  const [first] = hits as [LevelHit];
  const words = hits.map(({ word }) => word);
  const share = hits.length / lineCount;
  const isLetter = first.word.length === 1;
  const leads = shareOf(hits, ({ left }) => !/\w/.test(left)) > 0.9;
  if (share < (isLetter ? 0.9 : 0.6)) return false;
  if (
    !words.some(
      (word) => USUAL_WORD.test(word) || (leads && !isLetter && (isUnambiguous(word) || /^[A-Z]+$/.test(word))),
    )
  )
    return false;
  if (LEVEL_KEY.test(first.left)) return true;
  if (
    shareOf(hits, ({ left, right }) => FUNCTION_WORD.test(/(\w+) $/.exec(left)?.[1] ?? '') && /^ [a-z]/.test(right)) >
    0.5
  )
    return false;
  if (/[^\s=]=["']?$/.test(first.left)) return false;

  const varies = distinctCount(words.map((word) => levelNamed(word) ?? foreignLevel(word))) > 1;
  const isCapitals = !isLetter && /^[A-Z]+$/.test(first.word);
  const isDelimited =
    /[[(<|]/.test(openerOf(first)) || shareOf(hits, ({ right }) => /^(?: *[\]|:,/]|\t| {2})/.test(right)) > 0.9;
  const isRegular = groupBy(hits, ({ left }) => columnSignature(left))[0]!.length > 0.9 * hits.length;
  const followsProse = shareOf(hits, ({ left }) => /(?:^|\s)[A-Za-z]+ $/.test(left)) > 0.5;
  if (isLetter) return isRegular && (varies || (!followsProse && (isDelimited || !leads || first.side === 'before')));
  if (followsProse)
    return isCapitals ? hits.length >= (varies ? 2 : 5) && (isRegular || varies) : isRegular && varies && share > 0.9;
  if (leads) return isCapitals || isDelimited || varies || words.every((word) => /^(?:info|debug)/i.test(word));
  return isCapitals || ((isDelimited || varies) && (isRegular || share > 0.9));
}

function sourceFor(words: readonly string[]): Pick<LevelColumn, 'source' | 'names'> {
  if (words[0]!.length === 1) return { source: `(?<level>[${LETTERS}])(?![A-Za-z])` };
  if (words.every(isUnambiguous)) return { source: '(?<level>)' };
  const tables = FOREIGN_NAMES.filter((names) => words.some((word) => Object.hasOwn(names, word.toLowerCase())));
  const source = '(?<level>[A-Za-z]{2,})';
  return tables.length > 0 ? { source, names: Object.assign({}, ...tables) } : { source };
}

export function findLevel(headers: readonly Header[], sides: readonly (keyof Header)[]): LevelColumn | null {
  const firstOfEachStyle = headers.flatMap((header) => {
    const hits = sides.flatMap((side) => hitsIn(header, side));
    return groupBy(hits, styleOf).map(([hit]) => hit!);
  });
  // Among columns found in about as many lines, take the one nearest the timestamp, and prefer a word to a single
  // letter.
  const distance = ([hit]: LevelHit[]): number =>
    (hit!.side === 'before' ? 0 : 1 + hit!.left.length) + (hit!.word.length === 1 ? MAX_LEVEL_OFFSET : 0);
  const columns = groupBy(firstOfEachStyle, styleOf).filter((group) => isColumn(group, headers.length));
  const [hits] = columns
    .filter((column) => column.length >= columns[0]!.length - 0.05 * headers.length)
    .toSorted((a, b) => distance(a) - distance(b));
  if (!hits) return null;
  const [{ side, left }] = hits as [LevelHit];
  return { side, hits, key: LEVEL_KEY.exec(left)?.[0] ?? null, ...sourceFor(hits.map(({ word }) => word)) };
}
