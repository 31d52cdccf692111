// Splits a shape or pattern into words and punctuation, and finds the token ranges that one `<*>` can match.
import { WILDCARD, PUNCTUATION, VALUE_PLACEHOLDER } from './placeholders.ts';

const ENDS_WORD = ` ${PUNCTUATION.replace(/[[\]]/g, '\\$&')}\\u0800-\\uffff`;
const TOKEN = new RegExp(`<[#*]>|[^${ENDS_WORD}]*[^${ENDS_WORD}.]|[\\u3040-\\ud7ff]+|.`, 'gs');

const CLOSERS = new Map(['()', '[]', '{}', '""', "''"].map((pair) => [pair[0]!, pair[1]!]));
const ENDS_PAIR = new Set(' ,;&|)]}');
const JOINS_VALUE = new Set(':#');

export const tokensOf = (text: string): string[] => text.match(TOKEN) ?? [];

export const isPlaceholder = (token: string): boolean => token === VALUE_PLACEHOLDER || token === WILDCARD;

export const isWord = (token: string): boolean => token.length > 1 || !(token === ' ' || PUNCTUATION.includes(token));

/** The index of the token that closes the bracket or quote at `open`; -1 if there is none. */
function closerOf(tokens: readonly string[], open: number): number {
  const opener = tokens[open]!;
  const closer = CLOSERS.get(opener);
  if (closer === undefined) return -1;
  // A quote that follows a word closes something, or is an apostrophe.
  if (closer === opener && open > 0 && isWord(tokens[open - 1]!)) return -1;
  for (let at = open + 1, depth = 1; at < tokens.length; at++) {
    if (tokens[at] === closer && --depth === 0) return at;
    if (tokens[at] === opener) depth++;
  }
  return -1;
}

function endOfPair(tokens: readonly string[], start: number): number {
  let at = start;
  while (at < tokens.length && !ENDS_PAIR.has(tokens[at]!)) at = Math.max(at, closerOf(tokens, at)) + 1;
  return at;
}

/** The possible ends of a slot that begins at `start`: after a word, a key's value, or the contents of brackets. */
export function slotEnds(tokens: readonly string[], start: number): number[] {
  const ends = start < tokens.length && isWord(tokens[start]!) ? [start + 1] : [];
  if (start === 0 || tokens[start - 1] === ' ') return ends;
  const end = tokens[start - 1] === '=' ? endOfPair(tokens, start) : closerOf(tokens, start - 1);
  if (end >= 0 && end !== ends[0]) ends.push(end);
  return ends;
}

/** Whether the value at `start` is followed by another in brackets, as a size by its share or an address by its name. */
const hasBracketedValue = (tokens: readonly string[], start: number): boolean =>
  tokens[start + 1] === ' ' &&
  tokens[start] === VALUE_PLACEHOLDER &&
  tokens[start + 3] === VALUE_PLACEHOLDER &&
  closerOf(tokens, start + 2) === start + 4;

/** The ends of a compound value that begins at `start`, such as `intranet:<#>` or `<#> (<#>)`. */
export function compoundEnds(tokens: readonly string[], start: number): number[] {
  if (hasBracketedValue(tokens, start)) return [start + 5];
  const ends: number[] = [];
  if (start >= tokens.length || !isWord(tokens[start]!)) return ends;
  let hasValue = isPlaceholder(tokens[start]!);
  for (let at = start + 2; at < tokens.length && JOINS_VALUE.has(tokens[at - 1]!) && isWord(tokens[at]!); at += 2) {
    hasValue ||= isPlaceholder(tokens[at]!);
    if (hasValue) ends.push(at + 1);
  }
  return ends;
}

/** The ends of everything that a wildcard at `start` can match. An end may be listed twice. */
export function wildcardEnds(tokens: readonly string[], start: number): number[] {
  const ends = slotEnds(tokens, start);
  const isCompound = JOINS_VALUE.has(tokens[start + 1]!) || hasBracketedValue(tokens, start);
  return isCompound ? [...ends, ...compoundEnds(tokens, start)] : ends;
}
