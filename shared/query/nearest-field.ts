// Finds the field that a query most likely meant.
import { wordsOfName } from './units.ts';

/** From the closest. A `path` match differs only in case, separators or parent keys; a `word` match shares words. */
const LIKENESSES = ['path', 'typo', 'word'] as const;

export interface NearestField {
  name: string;
  likeness: (typeof LIKENESSES)[number];
}

const MAX_NAME_LENGTH = 100;

/** Insertions, deletions, replacements and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const above = rows[i - 1]!;
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(above[j]! + 1, row[j - 1]! + 1, above[j - 1]! + Number(a[i - 1] !== b[j - 1]));
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (isSwap) row[j] = Math.min(row[j]!, rows[i - 2]![j - 2]! + 1);
    }
  }
  return rows[a.length]![b.length]!;
}

const spellingOf = (name: string): string => wordsOfName(name).join('');

/** The spellings of `a.b.c`, `b.c` and `c`. */
const suffixesOf = (name: string): string[] =>
  name.split('.').map((_, index, keys) => spellingOf(keys.slice(index).join('.')));

function compare(typed: string, name: string): (NearestField & { distance: number }) | null {
  const spelling = spellingOf(typed);
  const suffixes = suffixesOf(name);
  if (suffixes.includes(spelling)) return { name, likeness: 'path', distance: suffixes.indexOf(spelling) };

  const edits = Math.min(...suffixes.map((suffix) => editDistance(spelling, suffix)));
  const maxEdits = spelling.length < 3 ? 0 : spelling.length < 7 ? 1 : 2;
  if (edits <= maxEdits) return { name, likeness: 'typo', distance: edits };

  const words = wordsOfName(name);
  const typedWords = wordsOfName(typed);
  const isAlike = (a: string, b: string): boolean =>
    a === b || (Math.min(a.length, b.length) >= 3 && (a.startsWith(b) || b.startsWith(a)));
  const common = typedWords.filter((word) => words.some((other) => isAlike(word, other)));
  if (!common.some((word) => word.length >= 3)) return null;
  return { name, likeness: 'word', distance: words.length + typedWords.length - 2 * common.length };
}

/** Null if none of `names` is alike. Of equally near names, the first wins. */
export function nearestField(typed: string, names: readonly string[]): NearestField | null {
  if (typed.length > MAX_NAME_LENGTH) return null;
  const [nearest] = names
    .flatMap((name) => (name === typed || name.length > MAX_NAME_LENGTH ? [] : (compare(typed, name) ?? [])))
    .sort((a, b) => LIKENESSES.indexOf(a.likeness) - LIKENESSES.indexOf(b.likeness) || a.distance - b.distance);
  return nearest ? { name: nearest.name, likeness: nearest.likeness } : null;
}
