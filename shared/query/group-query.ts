// Queries on groups of entries (requests). A term is true for a group if it is true for any of its entries. So each
// entry is tested against the single terms, on any thread, and AND, OR and NOT are evaluated once the group is
// complete.
import { KerfError } from '../errors.ts';
import { UserExpression } from '../regex/user-expression.ts';
import type { Query } from './query.ts';
import { compileValueTest } from './value-test.ts';
import { GROUP_FIELDS, type GroupFacts } from '../groups/grouping.ts';

const MAX_TERMS = 32;

/** Bit `n` of `terms` is set if an entry of the group matches term `n`. `facts` returns null for an ungrouped entry. */
export type GroupTest = (terms: number, facts: () => GroupFacts | null) => boolean;

const isOfGroup = (query: Query): boolean => 'field' in query && GROUP_FIELDS.has(query.field);

/** Terms joined by OR count as one, since it makes no difference which entries match them. */
const isOneTerm = (query: Query): boolean =>
  query.kind === 'or'
    ? query.parts.every(isOneTerm)
    : query.kind !== 'and' && query.kind !== 'not' && !isOfGroup(query);

export function splitQuery(whole: Query | null, isGrouped: boolean): { terms: Query[]; passes: GroupTest } {
  const terms: Query[] = [];
  function compile(query: Query): GroupTest {
    if (!isGrouped || isOneTerm(query)) {
      const bit = 1 << (terms.push(query) - 1);
      return (matched) => (matched & bit) !== 0;
    }
    if ('parts' in query) {
      const tests = query.parts.map(compile);
      const decisive = query.kind === 'or';
      return (matched, facts) => tests.some((test) => test(matched, facts) === decisive) === decisive;
    }
    if (query.kind === 'not') {
      const test = compile(query.part);
      return (matched, facts) => !test(matched, facts);
    }
    if (!('field' in query)) throw new Error(`A ${query.kind} term was left over.`);
    const read = GROUP_FIELDS.get(query.field)!;
    const passes = compileValueTest(query);
    return (_matched, facts) => {
      const known = facts();
      const value = known ? read(known) : undefined;
      return value !== undefined && passes(value);
    };
  }
  const passes = whole === null ? () => true : compile(whole);
  if (terms.length > MAX_TERMS)
    throw new KerfError('usage', `A query on requests can have ${MAX_TERMS} terms. Join some with "in (a, b)" or OR.`);
  return { terms, passes };
}

/** The query for a group's first or last entry. Like field extraction, it matches the message or the whole text. */
export function boundaryQuery(written: string): Query {
  const { regex } = new UserExpression(written, (match) => match());
  return {
    kind: 'or',
    parts: [
      { kind: 'regex', regex },
      { kind: 'matches', field: 'message', regex },
    ],
  };
}
