// What a query that matches nothing may have been meant to say: other tools' syntax, and other spellings of a field.
import { joinTerms, splitTerms } from './edit-terms.ts';
import { nearestField } from './nearest-field.ts';
import { parseQuery, spansOf, type QuerySpan } from './parse-query.ts';
import type { FieldTerm, Query } from './query.ts';
import { quoted, writeFieldName, writeValue } from './write-query.ts';

export interface LikelyQuery {
  query: string;
  /** How it differs from what was typed. */
  reason: string;
  /** It asks for less than was typed, so it is worth offering only if no other reading matches. */
  isLooser?: boolean;
}

const MAX_FIELDS_TRIED = 3;
const MAX_QUERIES = 16;
const REGEX_SYNTAX = /\.[*+?]|\\[dwsb.]|\[.+\]|^\^|\$$|\|/;
const OPERATORS: Record<string, string> = {
  '|': 'OR',
  '||': 'OR',
  or: 'OR',
  '&&': 'AND',
  and: 'AND',
  '!': 'NOT',
  not: 'NOT',
};

function parseOrNull(text: string): Query | null {
  try {
    return parseQuery(text);
  } catch {
    return null;
  }
}

const asRegex = (source: string): string =>
  `/${source.replace(/\\.|\//g, (found) => (found === '/' ? '\\/' : found))}/`;

/** Anchored at each end that has no star. */
function regexOfGlob(glob: string, isWhole: boolean): string {
  const pieces = glob.replace(/^\*+|\*+$/g, '').split(/\*+/);
  const body = pieces.map((piece) => piece.replace(/[\\^$.+?()[\]{}|]/g, '\\$&')).join('.*');
  return asRegex(`${isWhole && !glob.startsWith('*') ? '^' : ''}${body}${isWhole && !glob.endsWith('*') ? '$' : ''}`);
}

const hasWildcard = (text: string): boolean => text.includes('*') && /[^*]/.test(text);

function readingsOfText(text: string, typed: string, fields: readonly string[]): LikelyQuery[] {
  const readings: LikelyQuery[] = [];
  const add = (query: string, reason: string) => readings.push({ query, reason });
  if (/^![^=]/.test(typed)) add(`-${typed.slice(1)}`, 'A dash excludes');
  if (/^\+./.test(typed)) add(typed.slice(1), 'Every term is required');
  if (/^\w[\w-]*(?:\|\|?\w[\w-]*)+$/.test(text)) add(text.split(/\|+/).join(' OR '), 'Either word');
  else if (REGEX_SYNTAX.test(text)) add(`${asRegex(text)}i`, 'As a regular expression');
  if (hasWildcard(text) && !text.includes('.*')) add(`${regexOfGlob(text, false)}i`, 'With * as a wildcard');

  // A name with a slash or a bracket in it is not read as a field.
  const [, name, rest] = /^([^"=!<>:~]+)((?:!?[=~]|[<>:]).+)$/s.exec(typed) ?? [];
  const field = name && (fields.includes(name) ? name : nearestField(name, fields)?.name);
  if (field) add(writeFieldName(field) + rest, field === name ? 'The name needs quotes' : `The field is ${field}`);
  return readings;
}

function readingsOfValue(term: FieldTerm): LikelyQuery[] {
  if (term.kind !== 'contains' && (term.kind !== 'equals' || term.values.length > 1)) return [];
  const value = term.kind === 'equals' ? term.values[0]! : term.text;
  const name = writeFieldName(term.field);
  const readings: LikelyQuery[] = [];
  const add = (rest: string, reason: string) => readings.push({ query: name + rest, reason });
  if (/^[<>]=?\d/.test(value)) add(value, 'As a comparison');
  if (/^\dxx$/i.test(value)) add(`~/^${value[0]}\\d\\d$/`, 'With x as any digit');
  if (/^\/.+\/i?$/.test(value)) add(`~${value}`, 'As a regular expression');
  if (/^[\w.-]+(?:[|,][\w.-]+)+$/.test(value)) add(` in (${value.split(/[|,]/).join(', ')})`, 'Any of these values');
  else if (REGEX_SYNTAX.test(value)) add(`~${asRegex(value.replace(/^~/, ''))}`, 'As a regular expression');
  if (hasWildcard(value) && !value.includes('.*'))
    add(`~${regexOfGlob(value, term.kind === 'equals')}`, 'With * as a wildcard');
  if (term.kind !== 'equals') return readings;
  if (value === '*') add(':*', 'The field exists');
  else if (value !== '' && readings.length === 0)
    readings.push({ query: `${name}:${writeValue(value)}`, reason: 'Part of the value, in any case', isLooser: true });
  return readings;
}

/** The nearest first. */
function fieldsLike(typed: string, fields: readonly string[]): string[] {
  const found: string[] = [];
  while (found.length < MAX_FIELDS_TRIED) {
    const others = fields.filter((name) => !found.includes(name));
    const nearest = nearestField(typed, others);
    // A field that exists is taken for another only if that is the same name, nested or spelt otherwise.
    const isFar = nearest?.likeness !== 'path' && (found.length > 0 || fields.includes(typed));
    if (!nearest || isFar) break;
    found.push(nearest.name);
  }
  return found;
}

function readingsOfField(term: FieldTerm, typed: string, fields: readonly string[]): LikelyQuery[] {
  const rest = typed.slice((typed.startsWith('"') ? quoted(term.field) : term.field).length);
  const renamed = fieldsLike(term.field, fields).flatMap((field) => {
    const reason = `The field is ${field}`;
    const alsoRead = readingsOfValue({ ...term, field }).map((reading) => ({
      ...reading,
      reason: `${reason}; ${reading.reason.toLowerCase()}`,
    }));
    // A value with a wildcard in it is seldom meant literally, so that reading comes first.
    return [...alsoRead, { query: writeFieldName(field) + rest, reason }];
  });
  if (fields.includes(term.field)) return [...readingsOfValue(term), ...renamed];
  return [...renamed, ...readingsOfValue(term), { query: quoted(typed), reason: 'As plain text', isLooser: true }];
}

function readingsOf(term: Query, typed: string, fields: readonly string[]): LikelyQuery[] {
  if (term.kind === 'text') return readingsOfText(term.text, typed, fields);
  const readings = 'field' in term ? readingsOfField(term, typed, fields) : [];
  if ('regex' in term && !term.regex.ignoreCase) readings.push({ query: `${typed}i`, reason: 'In any case' });
  return readings;
}

/** `edits` are in the query's order. */
function withEdits(query: string, edits: readonly (readonly [QuerySpan, string])[]): string {
  return edits.reduceRight((text, [{ start, end }, replacement]) => {
    const needsBrackets = parseOrNull(replacement)?.kind === 'or' && end - start < query.length;
    return text.slice(0, start) + (needsBrackets ? `(${replacement})` : replacement) + text.slice(end);
  }, query);
}

/** Mistakes that make several terms of what was meant as one, or a term of an operator. */
function readingsOfWhole(query: string, terms: readonly QuerySpan[], fields: readonly string[]): LikelyQuery[] {
  const operators = terms.flatMap((span) => {
    const word = query.slice(span.start, span.end);
    return Object.hasOwn(OPERATORS, word) ? [[span, OPERATORS[word]!] as const] : [];
  });
  const spaced = fields.filter((name) => /\s/.test(name) && query.includes(name) && !query.includes(quoted(name)));
  return [
    { query: withEdits(query, operators), reason: 'The operators are AND, OR and NOT' },
    {
      query: query.replace(/(^|[\s(=:-])'([^']+)'(?=[\s)]|$)/g, (_, lead: string, text: string) => lead + quoted(text)),
      reason: 'With double quotes',
    },
    ...spaced.map((name) => ({ query: query.replaceAll(name, () => quoted(name)), reason: 'The name needs quotes' })),
  ];
}

/** Valid queries, the likeliest first. `typed` must be valid too; `logFields` are the names that the log has. */
export function likelyQueries(typed: string, logFields: readonly string[]): LikelyQuery[] {
  const query = typed.trim();
  const fields = [...logFields, 'level', 'message', 'source'];
  const terms = spansOf(query).filter(({ isTerm }) => isTerm);
  const perTerm = terms.map((span) => ({
    span,
    readings: readingsOf(span.query, query.slice(span.start, span.end), fields),
  }));
  const singly = perTerm.flatMap(({ span, readings }) =>
    readings.map((reading) => ({ ...reading, query: withEdits(query, [[span, reading.query]]) })),
  );
  const corrections = perTerm.flatMap(({ span, readings }) => {
    const reading = readings.find(({ isLooser }) => !isLooser);
    return reading ? [[span, reading.query] as const] : [];
  });
  const required = splitTerms(query);
  const withoutOne = (required.length > 1 ? required : []).map((term, index) => ({
    query: joinTerms(required.toSpliced(index, 1)),
    reason: `Without ${term}`,
    isLooser: true,
  }));
  const all: LikelyQuery[] = [
    ...readingsOfWhole(query, terms, fields),
    ...singly.filter(({ isLooser }) => !isLooser),
    { query: withEdits(query, corrections), reason: 'With each term corrected' },
    ...singly.filter(({ isLooser }) => isLooser),
    ...withoutOne,
  ];
  const seen = new Set([query]);
  return all
    .filter((each) => !seen.has(each.query) && seen.add(each.query) && parseOrNull(each.query))
    .slice(0, MAX_QUERIES);
}
