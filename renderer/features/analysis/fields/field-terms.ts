// The query terms behind a click on a value or a bin.
import { andAlso, fieldTerm, writeFieldName, writeValue } from '../../../../shared/query/write-query.ts';
import type { ValueCount } from '../../../../shared/api/stats-model.ts';

/** Of a long text only the start is known, so the term asks for values that contain that. */
export function valueTerm(name: string, { value, cut }: ValueCount, negated: boolean): string {
  return cut
    ? `${negated ? 'NOT ' : ''}${writeFieldName(name)}:${writeValue(String(value))}`
    : fieldTerm(name, value, negated);
}

export const binTerm = (name: string, from: number, until: number): string =>
  `${writeFieldName(name)}>=${from} ${writeFieldName(name)}<${until}`;

/** The query without a term that `andAlso` added last; null if it does not end so. */
export function withoutTerm(query: string, term: string): string | null {
  if (!query.endsWith(term)) return null;
  const rest = query.slice(0, -term.length).trim();
  return andAlso(rest, term) === query && !/(?:^|[\s(])(?:AND|OR|NOT)$/.test(rest) ? rest : null;
}

/** A second click takes the term away again. */
export const toggleTerm = (query: string, term: string): string =>
  withoutTerm(query.trim(), term) ?? andAlso(query, term);
