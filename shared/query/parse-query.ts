// query  = all { "OR" all }
// all    = factor { ["AND"] factor }
// factor = ("NOT" | "-") factor | "(" query ")" | term
import { LEVELS } from '../entry/level.ts';
import { levelNamed } from '../entry/level-words.ts';
import { BARE_FIELD_NAME, NUMBER, type Comparison, type Query } from './query.ts';
import { QueryScanner } from './query-scanner.ts';
import { readQuantity } from './units.ts';

const OR = /OR(?=[\s("]|$)/y;
const AND = /AND(?=[\s("]|$)/y;
const NOT = /NOT(?=[\s("]|$)|-(?=[^\s)>-])/y;
const FIELD_NAME = new RegExp(BARE_FIELD_NAME.source, 'y');
const OPERATOR = /\s*(!=|==?(?!>)|<=|>=|!?~(?=\s*\/))\s*|(<(?!\S*>)|>)\s*|\s+([<>])\s+|(:)(?=[^\s)])|\s+(in|IN)\s*\(/y;
const MAX_DEPTH = 200;

/** Null for a blank query. A syntax error throws a `usage` error that names its column. */
export function parseQuery(text: string): Query | null {
  if (text.trim() === '') return null;
  const scanner = new QueryScanner(text);
  const query = parseAny(scanner, 0);
  if (scanner.next !== undefined) scanner.fail('this ) closes nothing. Remove it, or put the text in quotes.');
  return query;
}

/** A part of a query's text: a term, a negation, or a query in brackets. */
export interface QuerySpan {
  start: number;
  end: number;
  /** The negations and brackets around it. */
  depth: number;
  isTerm: boolean;
  query: Query;
}

class SpanScanner extends QueryScanner {
  readonly spans: QuerySpan[] = [];
}

/** The parts of a valid query, in the order in which they end. */
export function spansOf(text: string): QuerySpan[] {
  const scanner = new SpanScanner(text);
  if (text.trim() !== '') parseAny(scanner, 0);
  return scanner.spans;
}

const joined = (kind: 'and' | 'or', parts: Query[]): Query => (parts.length === 1 ? parts[0]! : { kind, parts });

function parseAny(scanner: QueryScanner, depth: number): Query {
  const parts = [parseAll(scanner, depth)];
  while (scanner.take(OR)) parts.push(parseAll(scanner, depth));
  return joined('or', parts);
}

function parseAll(scanner: QueryScanner, depth: number): Query {
  const parts = [parseFactor(scanner, depth)];
  for (;;) {
    scanner.skipSpace();
    if (scanner.next === undefined || scanner.next === ')' || scanner.sees(OR)) return joined('and', parts);
    scanner.take(AND);
    parts.push(parseFactor(scanner, depth));
  }
}

function parseFactor(scanner: QueryScanner, depth: number): Query {
  scanner.skipSpace();
  const start = scanner.at;
  const isTerm = scanner.next !== '(' && !scanner.sees(NOT);
  const query = readFactor(scanner, depth);
  if (scanner instanceof SpanScanner) scanner.spans.push({ start, end: scanner.at, depth, isTerm, query });
  return query;
}

function readFactor(scanner: QueryScanner, depth: number): Query {
  if (depth > MAX_DEPTH) scanner.fail(`the query is nested more than ${MAX_DEPTH} deep. Simplify it.`);
  if (scanner.next === undefined || scanner.next === ')') scanner.fail('something to search for is missing here.');
  if (scanner.sees(OR) || scanner.sees(AND)) {
    scanner.fail('AND and OR stand between two terms. Put the word in quotes to search for it.');
  }
  if (scanner.take(NOT)) return { kind: 'not', part: parseFactor(scanner, depth + 1) };
  const start = scanner.at;
  if (!scanner.take(/\(/y)) return parseTerm(scanner);
  const group = parseAny(scanner, depth + 1);
  if (!scanner.take(/\)/y)) scanner.fail('this ( is never closed. Add a ), or put the text in quotes.', start);
  return group;
}

function parseTerm(scanner: QueryScanner): Query {
  const start = scanner.at;
  const regex = scanner.regex('m');
  if (regex) return { kind: 'regex', regex };

  if (scanner.take(/is:unmatched(?=[\s)]|$)/y)) return { kind: 'unmatched' };

  const quoted = scanner.quoted();
  const field = quoted ?? scanner.take(FIELD_NAME)?.[0];
  const operator = field === undefined ? undefined : scanner.take(OPERATOR)?.slice(1).find(Boolean);
  if (field !== undefined && operator !== undefined) return parseFieldTerm(scanner, field, operator, start);
  if (quoted !== null) return { kind: 'text', text: quoted };

  scanner.at = start;
  const word = scanner.word();
  if (/^\/[^/]*[\\([^|*+][^/]*$/.test(word)) {
    scanner.fail('this regular expression is never closed. End it with /, or put the text in quotes.', start);
  }
  return { kind: 'text', text: word };
}

function parseFieldTerm(scanner: QueryScanner, field: string, operator: string, start: number): Query {
  switch (operator) {
    case '=':
    case '==':
      return { kind: 'equals', field, values: [parseValue(scanner)] };
    case '!=':
      return { kind: 'not', part: { kind: 'equals', field, values: [parseValue(scanner)] } };
    case 'in':
    case 'IN':
      return { kind: 'equals', field, values: parseList(scanner) };
    case ':': {
      if (scanner.take(/\*(?=[\s)]|$)/y)) return { kind: 'exists', field };
      const text = parseValue(scanner);
      return { kind: 'contains', field, text, typed: scanner.text.slice(start, scanner.at) };
    }
    case '~':
    case '!~': {
      const regex =
        scanner.regex('') ?? scanner.fail(`${operator} needs a regular expression between slashes, as in /^GET/.`);
      const term: Query = { kind: 'matches', field, regex };
      return operator === '~' ? term : { kind: 'not', part: term };
    }
    default:
      return parseComparison(scanner, field, operator as Comparison);
  }
}

function parseValue(scanner: QueryScanner, stops = ''): string {
  return (
    scanner.quoted() ?? (scanner.word(stops) || scanner.fail('a value is missing here. Write "" for an empty one.'))
  );
}

function parseList(scanner: QueryScanner): string[] {
  const opening = scanner.at - 1;
  const values: string[] = [];
  do {
    scanner.skipSpace();
    values.push(parseValue(scanner, ','));
    scanner.skipSpace();
  } while (scanner.take(/,/y));
  if (scanner.next === undefined) scanner.fail('this list is never closed. Add a ) after its last value.', opening);
  if (!scanner.take(/\)/y)) scanner.fail('the values of a list are separated by commas.');
  return values;
}

function parseComparison(scanner: QueryScanner, field: string, comparison: Comparison): Query {
  const start = scanner.at;
  const value = parseValue(scanner);
  if (field === 'level' && levelNamed(value) === null) {
    scanner.fail(`"${value}" is not a level. Use one of ${LEVELS.join(', ')}.`, start);
  }
  if (field !== 'level' && !NUMBER.test(value) && !readQuantity(value)) {
    const advice =
      field === 'time' ? 'Times are chosen with a range.' : 'Put the term in quotes to search for the text.';
    scanner.fail(
      `${comparison} compares numbers, durations (1.5s) and sizes (2MB), and "${value}" is none of these. ${advice}`,
      start,
    );
  }
  return { kind: 'compares', field, comparison, value };
}
