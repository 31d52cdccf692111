// What a block is searched for before any of its entries is parsed.
import type { DecodeMarker } from '../format/parse/core/structure.ts';
import type { VerbatimParts } from '../format/parse/core/syntax.ts';
import { PATTERN_FIELD, fixedWordsOf } from '../patterns/placeholders.ts';
import type { Codec } from '../text/codec.ts';
import { caseSpellings } from './case-variants.ts';
import { NUMBER, type FieldTerm, type Query } from './query.ts';
import { convertedValues } from './value-test.ts';
import { regexLiterals } from '../regex/regex-literals.ts';

export interface Literal {
  text: string;
  /** For ASCII letters only. */
  caseBlind: boolean;
  /** False for a hit that is to be passed over. */
  counts?: DecodeMarker['counts'];
  unlessAfter?: DecodeMarker['unlessAfter'];
}

/** An entry that matches contains one of `literals` or `variants`. A higher `selectivity` means fewer false hits. */
interface Requirement {
  literals: Literal[];
  /** Rare spellings of the literals' letters. Queries share them, and ASCII text is not searched for them. */
  variants: string[];
  selectivity: number;
}

/** What a format's `Parser` tells about how text occurs in its raw bytes. */
export interface Traits {
  readonly escapesText: boolean;
  readonly decodeMarkers: readonly DecodeMarker[];
  /** Unknown until the encoding has been detected. */
  readonly codec?: Codec;
  verbatimParts(field: string): VerbatimParts;
}

const MAX_LITERALS = 32;
const MAX_VARIANTS = 24;
const NEVER_VERBATIM = /[\r\n\0\ufffd\ud800-\udfff]/;
const MAY_BE_ESCAPED = /[\0-\x1f"\\/\]\ufffd\ud800-\udfff]/;
/** Any character may hide behind this in JSON. */
const UNICODE_ESCAPE: Literal = { text: '\\u', caseBlind: false };
/** How JSON and XML begin the escape of a non-ASCII character. */
const CHARACTER_ESCAPES: Literal[] = [UNICODE_ESCAPE, { text: '&#', caseBlind: false }];

const longest = (texts: string[]): string =>
  texts.reduce((best, text) => (text.length > best.length ? text : best), '');

function ofText(text: string, caseBlind: boolean, mayBeEscaped: boolean): Requirement | null {
  const piece = longest(text.split(mayBeEscaped ? MAY_BE_ESCAPED : NEVER_VERBATIM));
  if (piece === '') return null;
  const { spellings, variants } = caseBlind ? caseSpellings(piece) : { spellings: [piece], variants: [] };
  if (variants.length > MAX_VARIANTS) return null;
  return {
    literals: spellings.map((spelling) => ({ text: spelling, caseBlind })),
    variants,
    selectivity: spellings[0]!.length,
  };
}

function anyOf(options: (Requirement | null)[]): Requirement | null {
  if (!options.every((option) => option !== null)) return null;
  const literals = [...new Set(options.flatMap((option) => option.literals))];
  const variants = [...new Set(options.flatMap((option) => option.variants))];
  if (literals.length > MAX_LITERALS || variants.length > MAX_VARIANTS) return null;
  return { literals, variants, selectivity: Math.min(...options.map((option) => option.selectivity)) / options.length };
}

const best = (options: (Requirement | null)[]): Requirement | null =>
  options.reduce((kept, option) => (option && option.selectivity > (kept?.selectivity ?? 0) ? option : kept), null);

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

/** A variant is not ASCII, so where a value may be escaped, an escape may hide one. */
function ofEscapableValue(term: FieldTerm, traits: Traits): Requirement | null {
  const requirement = ofValue(withoutEscapable(term), traits);
  if (!requirement?.variants.length) return requirement;
  const escapes = CHARACTER_ESCAPES.filter((escape) => escape !== UNICODE_ESCAPE || !traits.escapesText);
  return { ...requirement, literals: [...requirement.literals, ...escapes] };
}

/** The text as it is written, but for the case of ASCII letters. */
function ofAsciiCases(text: string): Requirement | null {
  const exact = ofText(text, false, true);
  return exact && { ...exact, literals: exact.literals.map((literal) => ({ ...literal, caseBlind: true })) };
}

/** Each fixed word of a pattern appears in the message. */
function ofPattern(pattern: string, traits: Traits): Requirement | null {
  if (traits.verbatimParts('message') === 'nothing') return null;
  return ofAsciiCases(longest(fixedWordsOf(pattern).flatMap((word) => word.split(ESCAPED_IN_DATA))));
}

function ofName(term: FieldTerm): Requirement | null {
  const name = term.field.split('.').at(-1)!;
  // Where an entry lacks the field, `a:b` is a search for text.
  const requirement = term.kind === 'contains' ? ofText(name, true, true) : ofAsciiCases(name);
  // A field's name probably appears in every entry, so any value is more selective.
  return requirement && { ...requirement, selectivity: 1 };
}

function ofField(term: FieldTerm, traits: Traits): Requirement | null {
  if (term.field === 'level' || term.field === 'source') return null;
  if (term.field === PATTERN_FIELD && term.kind === 'equals')
    return anyOf(term.values.map((pattern) => (NUMBER.test(pattern) ? null : ofPattern(pattern, traits))));
  const verbatimParts = traits.verbatimParts(term.field);
  if (verbatimParts === 'nothing') return null;
  const isNamed = verbatimParts === 'name and value' && term.field !== 'message';
  // A value that is converted to the field's unit is not in the bytes as it was typed.
  if (term.kind === 'equals' && convertedValues(term).length > 0) return isNamed ? ofName(term) : null;
  const value = isNamed || verbatimParts === 'escapable value' ? ofEscapableValue(term, traits) : ofValue(term, traits);
  return best([value, isNamed ? ofName(term) : null]);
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

/** The markers of what may keep one of `texts` from standing verbatim. */
export const hidingLiterals = ({ decodeMarkers }: Traits, texts: readonly string[]): Literal[] =>
  decodeMarkers
    .filter(({ onlyFor }) => onlyFor === undefined || texts.some((text) => text.includes(onlyFor)))
    .map((mark) => ({ ...mark, caseBlind: false }));

/** Those that the encoding has: a code page encodes any other as NUL. */
export const variantLiterals = (variants: readonly string[], { codec }: Traits): Literal[] =>
  variants.filter((text) => !codec?.encode(text).includes(0)).map((text) => ({ text, caseBlind: false }));

/** Every entry without ANSI codes that matches the query holds one of these; null if nothing is sure to be there. */
export function requiredLiterals(query: Query, traits: Traits): Literal[] | null {
  const requirement = requirementOf(query, traits);
  if (!requirement) return null;
  return [
    ...requirement.literals,
    ...variantLiterals(requirement.variants, traits),
    ...(traits.escapesText ? [UNICODE_ESCAPE] : []),
    ...hidingLiterals(
      traits,
      requirement.literals.map(({ text }) => text),
    ),
  ];
}
