// Searches for text and regular expressions in SQL, as far as ClickHouse and Kerf agree on them.
import { regexLiterals } from '../../../../../shared/regex/regex-literals.ts';
import { isAscii } from '../../../../../shared/text/codec.ts';
import { foldCase } from '../../../../../shared/text/fold-case.ts';
import { SPECIAL_CHARACTERS } from '../../../io/clickhouse/kerf-table.ts';
import { and, FALSE, literal, matches, not, or, TRUE } from '../../../io/clickhouse/sql-text.ts';
import { exactly, type Condition } from './condition.ts';
import { re2Character, toRe2 } from './re2-pattern.ts';

/** Gives the condition for one text. `isPlain`: it is known to have no `SPECIAL_CHARACTERS`. */
export type TextSearch = (text: string, isPlain?: boolean) => Condition;

const LAST_CASED_CODE = 0x1e943;
const COMBINING_DOT = '\u0307';
const ESCAPE = "'\\x1b'";

const classOf = (chars: readonly string[]): string =>
  `[${chars.map((char) => re2Character(char.codePointAt(0)!)).join('')}]`;

let foldings: [char: string, folded: string][] | undefined;

/** The characters that folding changes. */
function listFoldings(): [char: string, folded: string][] {
  const all: [string, string][] = [];
  const cased = /\p{Changes_When_Casemapped}/u;
  for (let code = 0; code <= LAST_CASED_CODE; code++) {
    const char = String.fromCodePoint(code);
    if (cased.test(char) && foldCase(char) !== char) all.push([char, foldCase(char)]);
  }
  return all;
}

/** Where `doubt` holds, the server's answer is not to be trusted either way. */
const unless = (doubt: string, { must, may }: Condition): Condition => ({
  must: and(must, not(doubt)),
  may: or(may, doubt),
});

/** Kerf searches text without its escape sequences. */
export const ignoringAnsi =
  (search: TextSearch): TextSearch =>
  (text, isPlain) =>
    unless(isPlain ? FALSE : `position(${text}, ${ESCAPE}) > 0`, search(text, isPlain));

export function textSearch(typed: string): TextSearch {
  const folded = foldCase(typed);
  if (folded === '') return () => exactly(TRUE);
  const chars = Array.from(folded);
  const related = (foldings ??= listFoldings()).filter(([, to]) => chars.some((char) => to.includes(char)));
  const variantsOf = (char: string): string[] => related.filter(([, to]) => to === char).map(([from]) => from);
  // These can match in a way that the search below does not find.
  const hiding = related
    .filter(([from, to]) => Array.from(to).length > 1 || (isAscii(folded) && !isAscii(from)))
    .map(([from]) => from);
  if (folded.includes('i')) hiding.push(COMBINING_DOT);
  const pattern = chars.map((char) => classOf([char, ...variantsOf(char)])).join('');

  return (text, isPlain) => {
    const must = isAscii(folded) ? `positionCaseInsensitive(${text}, ${literal(folded)}) > 0` : matches(text, pattern);
    const isSure = hiding.length === 0 || (isPlain && isAscii(folded));
    const condition = { must, may: isSure ? must : or(must, matches(text, classOf(hiding))) };
    // Folding drops the dots after an i.
    return folded.includes(COMBINING_DOT) ? { ...condition, must: FALSE } : condition;
  };
}

const SPECIAL_CLASS = `[${SPECIAL_CHARACTERS.replace(/[^-]/g, (char) => re2Character(char.charCodeAt(0)))}]`;

export function regexSearch(regex: RegExp): TextSearch {
  const { pattern, isExact } = toRe2(regex);
  const literals = regex.ignoreCase ? null : regexLiterals(regex)?.filter(isAscii);
  const required = literals?.length === regexLiterals(regex)?.length ? literals : null;
  const mayDiffer = regex.ignoreCase || /[$^]/.test(regex.source);
  return (text, isPlain) => {
    const found = matches(text, pattern);
    const special = mayDiffer && !isPlain ? matches(text, SPECIAL_CLASS) : FALSE;
    const doubt = or(special, regex.unicode ? FALSE : `length(${text}) != lengthUTF8(${text})`);
    const holdsLiteral = required ? or(...required.map((each) => `position(${text}, ${literal(each)}) > 0`)) : TRUE;
    return unless(and(doubt, doubt === FALSE ? TRUE : holdsLiteral), { must: isExact ? found : FALSE, may: found });
  };
}
