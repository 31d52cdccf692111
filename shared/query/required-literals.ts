// What a block is searched for before any of its entries is parsed.
import type { HidingMark } from '../format/structure/structure.ts';
import type { Spelling } from '../format/syntax.ts';
import { PATTERN_FIELD, fixedWordsOf } from '../patterns/placeholders.ts';
import { NUMBER, type FieldTerm, type Query } from './query.ts';
import { regexLiterals } from './regex-literals.ts';

export interface Literal {
  text: string;
  /** For ASCII letters only. */
  caseBlind: boolean;
  /** False for a hit that is to be passed over. */
  counts?: HidingMark['counts'];
}

/** An entry that matches holds one of `literals`. A higher `worth` promises fewer false hits. */
interface Requirement {
  literals: Literal[];
  worth: number;
}

/** What a format's `Parser` tells about how text occurs in its raw bytes. */
export interface Traits {
  readonly escapesText: boolean;
  readonly hidingMarks: readonly HidingMark[];
  spelling(field: string): Spelling;
}

const MOST_LITERALS = 32;
const NEVER_VERBATIM = /[\r\n\0\ufffd\ud800-\udfff]/;
const MAY_BE_ESCAPED = /[\0-\x1f"\\/\]\ufffd\ud800-\udfff]/;
/** Any character may hide behind this in JSON. */
const UNICODE_ESCAPE: Literal = { text: '\\u', caseBlind: false };

const longest = (texts: string[]): string =>
  texts.reduce((best, text) => (text.length > best.length ? text : best), '');

function casesOf(letter: string): string[] {
  if (letter < '\x80') return [letter];
  if ('σςΣ'.includes(letter)) return [...'σςΣ'];
  return [...new Set([letter, letter.toLowerCase(), letter.toUpperCase()])].filter((form) => form.length === 1);
}

/** The kernels fold ASCII alone: take a stretch without other cased letters, or else spell out a short one's cases. */
function caseBlindForms(text: string): string[] {
  const plain = longest(
    [...text]
      .map((letter) => (casesOf(letter).length > 1 ? '\n' : letter))
      .join('')
      .split('\n'),
  );
  if (plain.length >= Math.min(3, text.length)) return [plain];
  const combine = (forms: string[], letter: string): string[] =>
    forms.flatMap((form) => casesOf(letter).map((next) => form + next));
  return text.split('', 3).reduce(combine, ['']);
}

function ofText(text: string, caseBlind: boolean, mayBeEscaped: boolean): Requirement | null {
  const piece = longest(text.split(mayBeEscaped ? MAY_BE_ESCAPED : NEVER_VERBATIM));
  if (piece === '') return null;
  const forms = caseBlind ? caseBlindForms(piece) : [piece];
  return { literals: forms.map((form) => ({ text: form, caseBlind })), worth: forms[0]!.length };
}

function anyOf(options: (Requirement | null)[]): Requirement | null {
  if (!options.every((option) => option !== null)) return null;
  const literals = options.flatMap((option) => option.literals);
  if (literals.length > MOST_LITERALS) return null;
  return { literals, worth: Math.min(...options.map((option) => option.worth)) / options.length };
}

const best = (options: (Requirement | null)[]): Requirement | null =>
  options.reduce((kept, option) => (option && option.worth > (kept?.worth ?? 0) ? option : kept), null);

function ofRegex(regex: RegExp, mayBeEscaped: boolean): Requirement | null {
  const texts = regexLiterals(regex);
  return texts && anyOf(texts.map((text) => ofText(text, regex.ignoreCase, mayBeEscaped)));
}

/** A number equals itself however it is spelled (`1200`, `1200.0`, `1.2e3`); only these digits are in every form. */
function ofNumber(text: string): Requirement | null {
  const digits = /^-?[1-9](\d*?)0*$/.exec(text)?.[1];
  return digits ? ofText(digits, false, false) : null;
}

function ofValue(term: FieldTerm, traits: Traits): Requirement | null {
  if (term.kind === 'contains') return ofText(term.text, true, true);
  if (term.kind === 'matches') return ofRegex(term.regex, true);
  if (term.kind !== 'equals') return null;
  const hasManySpellings = (value: string): boolean =>
    NUMBER.test(value) && (traits.escapesText || String(Number(value)) !== value);
  return anyOf(term.values.map((value) => (hasManySpellings(value) ? ofNumber(value) : ofText(value, false, true))));
}

/** What the writers of JSON and XML may escape, as they may have done inside a message. */
const ESCAPED_IN_DATA = /[&<>'+=`\u0080-\uffff]/g;

/** The term with line breaks, which no literal spans, in place of those characters. */
function withoutEscapable(term: FieldTerm): FieldTerm {
  const broken = (text: string): string => text.replace(ESCAPED_IN_DATA, '\n');
  if (term.kind === 'contains') return { ...term, text: broken(term.text) };
  if (term.kind === 'equals')
    return { ...term, values: term.values.map((value) => (NUMBER.test(value) ? value : broken(value))) };
  const isVerbatim = term.kind !== 'matches' || !regexLiterals(term.regex)?.some((text) => broken(text) !== text);
  return isVerbatim ? term : { kind: 'exists', field: term.field };
}

/** Each fixed word of a pattern stands in the message. */
function ofPattern(pattern: string, traits: Traits): Requirement | null {
  const words = fixedWordsOf(pattern).flatMap((word) => word.split(ESCAPED_IN_DATA));
  return ofField({ kind: 'contains', field: 'message', text: longest(words), typed: '' }, traits);
}

function ofField(term: FieldTerm, traits: Traits): Requirement | null {
  if (term.field === 'level' || term.field === 'source') return null;
  if (term.field === PATTERN_FIELD && term.kind === 'equals')
    return anyOf(term.values.map((pattern) => (NUMBER.test(pattern) ? null : ofPattern(pattern, traits))));
  const spelling = traits.spelling(term.field);
  if (spelling === 'nothing') return null;
  const isNamed = spelling === 'name and value' && term.field !== 'message';
  const name = isNamed ? ofText(term.field.split('.').at(-1)!, true, true) : null;
  // A name is likely to stand in every entry, so any value beats it.
  return best([
    ofValue(isNamed || spelling === 'escapable value' ? withoutEscapable(term) : term, traits),
    name && { ...name, worth: 1 },
  ]);
}

function requirementOf(query: Query, traits: Traits): Requirement | null {
  switch (query.kind) {
    case 'and':
      return best(query.parts.map((part) => requirementOf(part, traits)));
    case 'or':
      return anyOf(query.parts.map((part) => requirementOf(part, traits)));
    case 'not':
    case 'unmatched':
      return null;
    case 'text':
      return ofText(query.text, true, traits.escapesText);
    case 'regex':
      return ofRegex(query.regex, traits.escapesText);
    default:
      return ofField(query, traits);
  }
}

export const hidingLiterals = ({ hidingMarks }: Traits): Literal[] =>
  hidingMarks.map((mark) => ({ ...mark, caseBlind: false }));

/** Every entry without ANSI codes that matches the query holds one of these; null if nothing is sure to be there. */
export function requiredLiterals(query: Query, traits: Traits): Literal[] | null {
  const literals = requirementOf(query, traits)?.literals;
  if (!literals) return null;
  return [...literals, ...(traits.escapesText ? [UNICODE_ESCAPE] : []), ...hidingLiterals(traits)];
}
