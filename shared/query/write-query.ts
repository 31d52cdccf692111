import type { FieldValue } from '../entry/entry.ts';
import { parseQuery } from './parse-query.ts';
import { BARE_FIELD_NAME } from './query.ts';

const WHOLE_BARE_NAME = new RegExp(`^(?!(?:AND|OR|NOT)$)${BARE_FIELD_NAME.source}$`);

export const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

export const writeFieldName = (name: string): string => (WHOLE_BARE_NAME.test(name) ? name : quoted(name));

export const writeValue = (value: string): string => (/^[^\s"(),=>][^\s"(),]*$/.test(value) ? value : quoted(value));

/** The term that keeps, or with `negated` removes, the entries whose field has exactly this value. */
export function fieldTerm(name: string, value: FieldValue, negated = false): string {
  return `${writeFieldName(name)}${negated ? '!=' : '='}${writeValue(String(value))}`;
}

/** `query` narrowed by `term`. */
export function andAlso(query: string, term: string): string {
  const trimmed = query.trim();
  if (trimmed === '') return term;
  try {
    if (parseQuery(trimmed)?.kind === 'or') return `(${trimmed}) ${term}`;
  } catch {
    // An incomplete query is kept as typed, error included.
  }
  return `${trimmed} ${term}`;
}

/** A quoted text, a regular expression or a name, and the operator that makes it a field if one follows. */
const TOKEN = new RegExp(
  String.raw`("(?:\\.|[^"\\])*"|/(?:\\.|[^/\\])+/(?=i?(?:[\s)]|$))|${BARE_FIELD_NAME.source})(\s*(?:!?[=~]|[<>])|:|\s+(?:in|IN)\s*\()?`,
  'g',
);

/** `query` with its terms on one field moved to another, and otherwise as it was typed. */
export function withFieldRenamed(query: string, from: string, to: string): string {
  return query.replace(TOKEN, (token, name: string, operator: string | undefined, at: number) => {
    const startsTerm = /(?:^|[\s(])-?$/.test(query.slice(0, at));
    return operator && startsTerm && (name === from || name === quoted(from)) ? writeFieldName(to) + operator : token;
  });
}
