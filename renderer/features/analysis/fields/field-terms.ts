// The query terms behind a click on a value or a bin.
import { andAlso, fieldTerm, writeFieldName, writeValue } from '../../../../shared/query/write-query.ts';
import type { ValueCount } from '../../../../shared/api/stats-model.ts';

/** A truncated value is only a prefix, so its term matches values that contain that prefix. */
export function valueTerm(name: string, { value, cut }: ValueCount, negated: boolean): string {
  return cut
    ? `${negated ? 'NOT ' : ''}${writeFieldName(name)}:${writeValue(String(value))}`
    : fieldTerm(name, value, negated);
}

export const binTerm = (name: string, from: number, until: number, unit = ''): string =>
  `${writeFieldName(name)}>=${from}${unit} ${writeFieldName(name)}<${until}${unit}`;

/** Removes a term that `andAlso` appended. Returns null if the query does not end with it. */
export function withoutTerm(query: string, term: string): string | null {
  if (!query.endsWith(term)) return null;
  const rest = query.slice(0, -term.length).trim();
  return andAlso(rest, term) === query && !/(?:^|[\s(])(?:AND|OR|NOT)$/.test(rest) ? rest : null;
}

/** Adds the term, or removes it if it was the last one added. */
export const toggleTerm = (query: string, term: string): string =>
  withoutTerm(query.trim(), term) ?? andAlso(query, term);
