// A query tests one entry at a time. That can tell whether the entry matches a given pattern, but not which pattern it
// is clustered into. So a term such as `pattern:login` is first tested on the log's patterns, and replaced with the
// list of those that pass.
import { termsOf, type FieldTerm, type Query, type Term } from './query.ts';
import { compileValueTest } from './value-test.ts';
import { quoted, writeFieldName } from './write-query.ts';
import { PATTERN_FIELD } from '../patterns/placeholders.ts';

const ALWAYS = '""';

const isOnPattern = (term: Term): term is FieldTerm => 'field' in term && term.field === PATTERN_FIELD;

export const asksForPattern = (query: Query | null): boolean =>
  query !== null && termsOf(query).some(({ term }) => isOnPattern(term));

export const needsPatterns = (query: Query): boolean =>
  termsOf(query).some(({ term }) => isOnPattern(term) && term.kind !== 'equals');

const writeRegex = ({ source, ignoreCase }: RegExp): string => `/${source}/${ignoreCase ? 'i' : ''}`;

function writeTerm(term: Term): string {
  switch (term.kind) {
    case 'unmatched':
      return 'is:unmatched';
    case 'text':
      return quoted(term.text);
    case 'regex':
      return writeRegex(term.regex);
    case 'contains':
      return term.typed;
    case 'exists':
      return `${writeFieldName(term.field)}:*`;
    case 'matches':
      return `${writeFieldName(term.field)}~${writeRegex(term.regex)}`;
    case 'compares':
      return `${writeFieldName(term.field)}${term.comparison}${quoted(term.value)}`;
    case 'equals':
      return `${writeFieldName(term.field)} in (${term.values.map(quoted).join(', ')})`;
  }
}

function resolveTerm(term: Term, patterns: readonly string[]): string {
  if (!isOnPattern(term) || term.kind === 'equals') return writeTerm(term);
  if (term.kind === 'exists') return ALWAYS;
  const values = patterns.filter(compileValueTest(term));
  return values.length > 0 ? writeTerm({ kind: 'equals', field: PATTERN_FIELD, values }) : `NOT ${ALWAYS}`;
}

/** Rewrites `query` so that each term on the `pattern` field lists its patterns explicitly. */
export function resolvePatternTerms(query: Query, patterns: readonly string[]): string {
  if (query.kind === 'not') return `NOT ${resolvePatternTerms(query.part, patterns)}`;
  if (!('parts' in query)) return resolveTerm(query, patterns);
  return `(${query.parts.map((part) => resolvePatternTerms(part, patterns)).join(query.kind === 'or' ? ' OR ' : ' AND ')})`;
}
