// Tells the words that say what happened, which a wildcard must not hide, from those that are probably values.
import { VALUE_PLACEHOLDER } from './placeholders.ts';

const anyOf = (words: string): string => `(?:${words.trim().split(/\s+/).join('|')})`;

const OUTCOMES = anyOf(`
  ok success(?:ful(?:ly)?)? succeeded fail(?:s|ed|ing|ures?)? errors? fatal panic crash(?:ed)? abort(?:ed)? timeout
  denied deny refused rejected invalid corrupt(?:ed)? lost dead down unhealthy unavailable unreachable`);
/** Negations, states and verbs that have no telling suffix. HTTP's methods are verbs too. */
const STATES_AND_VERBS = anyOf(`
  no not all never cannot up on off high low full empty busy idle slow stuck bad broken ready done hit miss
  start stop open close begin end allow block drop sent read write create update remove
  get put post head patch delete options`);

const OUTCOME = new RegExp(`^${OUTCOMES}$`, 'i');
const SIGNIFICANT_WORD = new RegExp(`^(?:${OUTCOMES}|${STATES_AND_VERBS})$`, 'i');
/** Probably a verb, though `billing` and `fred` are not. */
const PARTICIPLE = /^[a-z]{2,}(?:ed|ing)$/i;
/** As in `job_paused`, `not_found` and `java.io.IOException`. */
const SIGNIFICANT_PART = new RegExp(
  `[-_](?:[a-z]{3,}ed|${STATES_AND_VERBS})$|(?:^|[-_])(?:not?|${OUTCOMES})(?:$|[-_])|(?:exception|error|failed)$`,
  'i',
);
/** As in `event=login` and `exitStatus=clean`. */
const SIGNIFICANT_KEY = new RegExp(
  `${anyOf('status state result outcome reason cause err action event op operation method level msg message')}$`,
  'i',
);
const AFTER_KEY = new Set(' =:"\'');
const NAME_LABEL = /^(?:user|username|account|host|hostname|named?)$/i;
/** In a sentence most of these may be followed by any word, but as keys they have a name for their value. */
const NAME_KEY = /(?:user|account|host|name|database|db|table|client|server|node|namespace|topic|queue|tenant|app)$/i;
/** Rules out most words faster than `IDENTIFIER` does. */
const SEPARATOR = /[-_.@/]/;
const IDENTIFIER = /\p{L}[-_.@/]\p{L}/u;
const HAS_LETTER = /\p{L}/u;
const HAS_LOWER_CASE = /\p{Ll}/u;

export const isFixedWord = (token: string): boolean => token !== ' ' && HAS_LETTER.test(token);

const isSurelySignificant = (token: string): boolean =>
  token === '=' || (token.length > 1 && (SIGNIFICANT_WORD.test(token) || SIGNIFICANT_PART.test(token)));

/** Whether a token identifies the kind of message. A `key=` inside a slot does too. */
export const isSignificant = (token: string): boolean => isSurelySignificant(token) || PARTICIPLE.test(token);

/** Whether the token at `start` is the value of a key that identifies the kind of message, as in `state: in_sync`. */
export function followsSignificantKey(tokens: readonly string[], start: number): boolean {
  let at = start - 1;
  while (at >= 0 && AFTER_KEY.has(tokens[at]!)) at--;
  return at >= 0 && (SIGNIFICANT_KEY.test(tokens[at]!) || (tokens[at + 1] === '=' && OUTCOME.test(tokens[at]!)));
}

/** A name such as `example.org` or `line_items`. One in capitals is more likely an error code. */
export const isIdentifier = (token: string): boolean =>
  SEPARATOR.test(token) && IDENTIFIER.test(token) && HAS_LOWER_CASE.test(token);

/** Whether a word like "user", or a key like `database=`, precedes the token at `start`. */
export function followsNameLabel(tokens: readonly string[], start: number): boolean {
  const before = tokens[start - 1];
  return (before === ' ' || before === '=') && (before === '=' ? NAME_KEY : NAME_LABEL).test(tokens[start - 2] ?? '');
}

export const isQuoted = (tokens: readonly string[], at: number): boolean =>
  (tokens[at - 1] === '"' || tokens[at - 1] === "'") && tokens[at + 1] === tokens[at - 1];

/** Like `isSignificant`, but a word where a name is expected is not judged by its suffix, as in `db=billing` and `staging:8080`. */
export function isSignificantAt(tokens: readonly string[], at: number): boolean {
  if (tokens[at]!.length === 1) return tokens[at] === '=';
  if (isSurelySignificant(tokens[at]!)) return true;
  if (!PARTICIPLE.test(tokens[at]!)) return false;
  if (tokens[at - 1] === '=') return followsSignificantKey(tokens, at);
  const hasPort = tokens[at + 1] === ':' && tokens[at + 2] === VALUE_PLACEHOLDER;
  return !hasPort && !isQuoted(tokens, at) && !followsNameLabel(tokens, at);
}

// A pattern that covers another and has a lower count of these has replaced one with a wildcard.

export const countSignificant = (tokens: readonly string[]): number =>
  tokens.filter((_, at) => isSignificantAt(tokens, at)).length;

/** Counts the words that say that something succeeded or failed. */
export const countOutcomes = (tokens: readonly string[]): number =>
  tokens.filter((token) => OUTCOME.test(token)).length;
