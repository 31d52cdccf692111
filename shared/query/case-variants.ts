// The byte searches fold ASCII letters only. This says what they must look for to find all that `foldCase` matches.
import { foldCase } from '../text/fold-case.ts';

/**
 * A text that contains the folded text in any case contains one of `spellings`, in any ASCII case, or one of
 * `variants`.
 */
export interface CaseSpellings {
  spellings: string[];
  /** Single non-ASCII characters, such as `ß` for `ss`. */
  variants: string[];
}

/**
 * The characters that fold to several, or to one whose capital is another character. Final sigma counts as a spelling.
 */
// prettier-ignore
const IRREGULAR_RANGES: readonly [first: number, last?: number][] = [
  [0xb5], [0xdf], [0x130, 0x131], [0x149], [0x17f], [0x1c5], [0x1c8], [0x1cb], [0x1f0], [0x1f2], [0x345], [0x390],
  [0x3b0], [0x3d0, 0x3d1], [0x3d5, 0x3d6], [0x3f0, 0x3f1], [0x3f4, 0x3f5], [0x587], [0x1c80, 0x1c88], [0x1e96, 0x1e9b],
  [0x1e9e], [0x1f50], [0x1f52], [0x1f54], [0x1f56], [0x1f80, 0x1faf], [0x1fb2, 0x1fb4], [0x1fb6, 0x1fb7], [0x1fbc],
  [0x1fbe], [0x1fc2, 0x1fc4], [0x1fc6, 0x1fc7], [0x1fcc], [0x1fd2, 0x1fd3], [0x1fd6, 0x1fd7], [0x1fe2, 0x1fe4],
  [0x1fe6, 0x1fe7], [0x1ff2, 0x1ff4], [0x1ff6, 0x1ff7], [0x1ffc], [0x2126], [0x212a, 0x212b], [0xfb00, 0xfb06],
  [0xfb13, 0xfb17],
];
/** Folding drops it after an `i`. */
const DOT_ABOVE = '\u0307';

/** This many letters are searched for in every combination of cases. */
const SPELLED_LETTERS = 3;
/** How far into a text the letters with the fewest spellings are looked for. */
const MAX_START = 8;

let irregular: { character: string; folded: string }[] | undefined;

function listIrregular(): NonNullable<typeof irregular> {
  return IRREGULAR_RANGES.flatMap(([first, last = first]) =>
    Array.from({ length: last - first + 1 }, (_, index) => {
      const character = String.fromCharCode(first + index);
      return { character, folded: foldCase(character) };
    }),
  );
}

/** Whether `part` can lie across some of `text[start, end)`. It may reach beyond either end of the text. */
function canOverlap(part: string, text: string, start: number, end: number): boolean {
  for (let at = start - part.length + 1; at < end; at++) {
    let agreeing = 0;
    while (agreeing < part.length && (text[at + agreeing] ?? part[agreeing]) === part[agreeing]) agreeing++;
    if (agreeing === part.length) return true;
  }
  return false;
}

/** The irregular characters that may stand for some of `folded[start, end)` where the whole is matched. */
export function caseVariants(folded: string, start = 0, end = folded.length): string[] {
  irregular ??= listIrregular();
  const variants = irregular
    .filter((each) => canOverlap(each.folded, folded, start, end))
    .map((each) => each.character);
  return folded.slice(start, end - 1).includes('i') ? [...variants, DOT_ABOVE] : variants;
}

function casesOfLetter(letter: string): string[] {
  if (letter === 'σ') return [...'σςΣ'];
  const capital = letter.toUpperCase();
  return letter < '\x80' || capital === letter ? [letter] : [letter, capital];
}

function spellingsOf(folded: string, start: number, end: number): CaseSpellings {
  let spellings = [''];
  for (const letter of folded.slice(start, end))
    spellings = spellings.flatMap((spelling) => casesOfLetter(letter).map((next) => spelling + next));
  return { spellings, variants: caseVariants(folded, start, end) };
}

/** The longest run of characters that have one form each. */
function longestSimpleRun(folded: string): { start: number; end: number } {
  let longest = { start: 0, end: 0 };
  for (let start = 0, at = 0; at < folded.length; at++) {
    if (casesOfLetter(folded[at]!).length > 1) start = at + 1;
    else if (at + 1 - start > longest.end - longest.start) longest = { start, end: at + 1 };
  }
  return longest;
}

const countOf = ({ spellings, variants }: CaseSpellings): number => spellings.length + variants.length;

/** For a text that is not empty and has no surrogates. */
export function caseSpellings(text: string): CaseSpellings {
  const folded = foldCase(text);
  const length = Math.min(SPELLED_LETTERS, folded.length);
  const run = longestSimpleRun(folded);
  if (run.end - run.start >= length) return spellingsOf(folded, run.start, run.end);
  const starts = Math.min(MAX_START, folded.length - length) + 1;
  const choices = Array.from({ length: starts }, (_, start) => spellingsOf(folded, start, start + length));
  return choices.reduce((best, choice) => (countOf(choice) < countOf(best) ? choice : best));
}
