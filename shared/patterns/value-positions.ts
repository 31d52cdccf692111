// Syntax often shows where a message has a value: after `key=`, in quotes, or in a word spelled like `line_items`.
// Comparing patterns by the text around those positions merges them even when they differ in several at once.
import type { CountedPattern } from './outliers.ts';
import { WILDCARD } from './placeholders.ts';
import { compoundEnds, isPlaceholder, isWord, slotEnds } from './tokens.ts';
import { MIN_CONTEXT, MIN_VALUES } from './wildcard-rules.ts';
import {
  followsNameLabel,
  isFixedWord,
  isIdentifier,
  isQuoted,
  isSignificantAt,
  followsSignificantKey,
} from './word-kinds.ts';

/** A pattern as its possible values and the fixed text around them. */
interface SplitPattern {
  /** One more than there are values. */
  fixed: string[];
  /** `isCertain` is false for a plain word, which may as well be one of a few that say what happened. */
  values: { text: string; isCertain: boolean }[];
  /** The number of words in the fixed text. */
  context: number;
}

const HOST_OR_FILE_NAME = /^[a-z-]+\.[a-z]+$/;

/** The end of the value that begins at `start`, or -1 if nothing shows that one does. */
function valueEnd(tokens: readonly string[], start: number): number {
  const token = tokens[start]!;
  if (tokens[start - 1] === '=' && !followsSignificantKey(tokens, start)) {
    const end = slotEnds(tokens, start).at(-1)!;
    if (end > start && !tokens.slice(start, end).includes(' ')) return end;
  }
  if (!isWord(token)) return -1;
  if (isPlaceholder(token) || (token.includes('.') && HOST_OR_FILE_NAME.test(token))) {
    const end = compoundEnds(tokens, start).at(-1);
    if (end !== undefined || isPlaceholder(token)) return end ?? start + 1;
  }
  // A word at the start names a component; one before `(`, `=` or `:` is a function or a key.
  const after = tokens[start + 1];
  if (start === 0 || tokens[start - 1] === '=' || after === '(' || after === '=' || after === ':') return -1;
  const isName = isIdentifier(token) || isQuoted(tokens, start) || followsNameLabel(tokens, start);
  return isName && !followsSignificantKey(tokens, start) ? start + 1 : -1;
}

function split(tokens: readonly string[]): SplitPattern {
  const parts: SplitPattern = { fixed: [], values: [], context: 0 };
  let fixed = '';
  for (let at = 0; at < tokens.length;) {
    const start = at;
    const end = tokens[at] === ' ' ? -1 : valueEnd(tokens, at);
    const value = end < 0 ? null : tokens.slice(at, end);
    if (value && !value.some((_, offset) => isSignificantAt(tokens, start + offset))) {
      const isCertain = value.some((token) => isPlaceholder(token) || isIdentifier(token));
      parts.values.push({ text: value.join(''), isCertain: isCertain || followsNameLabel(tokens, at) });
      parts.fixed.push(fixed);
      fixed = '';
      at = end;
    } else {
      if (isFixedWord(tokens[at]!)) parts.context++;
      fixed += tokens[at++]!;
    }
  }
  parts.fixed.push(fixed);
  return parts;
}

/** The groups of two or more patterns that have the same key. */
function groupsOf(patterns: readonly SplitPattern[], keyOf: (pattern: SplitPattern) => string[]): SplitPattern[][] {
  const groups = new Map<string, SplitPattern[]>();
  for (const pattern of patterns) {
    const key = keyOf(pattern).join('\n');
    (groups.get(key) ?? groups.set(key, []).get(key)!).push(pattern);
  }
  return [...groups.values()].filter((group) => group.length > 1);
}

const distinctValuesAt = (group: readonly SplitPattern[], position: number): number =>
  new Set(group.map(({ values }) => values[position]!.text)).size;

/** Merges patterns that have the same fixed text. Those that differ in one of a few plain words stay apart. */
function merge(group: readonly SplitPattern[]): string[] {
  const { fixed, values, context } = group[0]!;
  if (context === 0 || (context < MIN_CONTEXT && group.length < MIN_VALUES)) return [];
  const isVariable = values.map(
    (_, position) =>
      group.some((pattern) => pattern.values[position]!.isCertain) || distinctValuesAt(group, position) >= MIN_VALUES,
  );
  const plainWordsOf = (pattern: SplitPattern): string[] =>
    pattern.values.filter((_, position) => !isVariable[position]).map(({ text }) => text);
  return groupsOf(group, plainWordsOf).map((similar) => {
    const merged = similar[0]!.values.map(({ text }, at) => (distinctValuesAt(similar, at) > 1 ? WILDCARD : text));
    return fixed.map((text, at) => text + (merged[at] ?? '')).join('');
  });
}

/** Candidate patterns that each cover patterns which differ only in their values. */
export function proposeForValuePositions(patterns: readonly CountedPattern[]): string[] {
  const splitPatterns = patterns.map(({ tokens }) => split(tokens)).filter(({ values }) => values.length > 0);
  return [...new Set(groupsOf(splitPatterns, ({ fixed }) => fixed).flatMap(merge))];
}
