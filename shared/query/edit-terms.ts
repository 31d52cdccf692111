// Takes a query apart into the terms that must all hold, and puts it together again. Each stays as it was typed.
import { parseQuery, spansOf } from './parse-query.ts';
import { fieldTerm } from './write-query.ts';

/** Alternatives joined by OR are one term. Throws on a syntax error. */
export function splitTerms(query: string): string[] {
  if (parseQuery(query)?.kind === 'or') return [query.trim()];
  return spansOf(query)
    .filter(({ depth }) => depth === 0)
    .map(({ start, end }) => query.slice(start, end));
}

const isBareOr = (term: string): boolean => spansOf(term).filter(({ depth }) => depth === 0).length > 1;

const asOperand = (term: string): string => (isBareOr(term) ? `(${term})` : term);

export function joinTerms(terms: readonly string[]): string {
  if (terms.length === 1) return terms[0]!;
  const operands = terms.map(asOperand);
  try {
    if (splitTerms(operands.join(' ')).length === terms.length) return operands.join(' ');
  } catch {
    // Neighbours such as `a` and `=b` read as one term unless AND stands between them.
  }
  return operands.join(' AND ');
}

export const isNegated = (term: string): boolean => parseQuery(term)?.kind === 'not';

/** The term that matches exactly the other entries. */
export function negateTerm(term: string): string {
  const query = parseQuery(term)!;
  const positive = query.kind === 'not' ? query.part : query;
  const prefix = query.kind === 'not' ? /^(?:NOT(?=[\s("])\s*|-)/.exec(term) : null;
  if (prefix) return term.slice(prefix[0].length);
  if (positive.kind === 'equals' && positive.values.length === 1)
    return fieldTerm(positive.field, positive.values[0]!, query.kind !== 'not');
  if (positive.kind === 'matches' && query.kind === 'not' && /^[^\s"(]+!~/.test(term)) return term.replace('!~', '~');
  // After a dash, a second one or `>` would make it part of a word.
  return `${/^[->]/.test(term) && !isBareOr(term) ? 'NOT ' : '-'}${asOperand(term)}`;
}
