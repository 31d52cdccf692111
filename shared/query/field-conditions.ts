import { PATTERN_FIELD } from '../patterns/placeholders.ts';
import type { Query } from './query.ts';
import { compileValueTest, type ValueTest } from './value-test.ts';

/** An entry that has the field matches the query only if its value passes. */
export interface FieldCondition {
  name: string;
  passes: ValueTest;
}

/** These stand for more than a value in the entry's first line. */
const DERIVED = new Set(['message', 'level', 'source', PATTERN_FIELD]);

function conditionOf(query: Query): FieldCondition | null {
  if ('field' in query) return DERIVED.has(query.field) ? null : { name: query.field, passes: compileValueTest(query) };
  if (query.kind === 'not') {
    const inner = conditionOf(query.part);
    return inner && { name: inner.name, passes: (value) => !inner.passes(value) };
  }
  if (query.kind !== 'or') return null;
  const options = query.parts.map(conditionOf);
  const name = options[0]?.name;
  if (name === undefined || options.some((option) => option?.name !== name)) return null;
  return { name, passes: (value) => options.some((option) => option!.passes(value)) };
}

const conjunctsOf = (query: Query): Query[] => (query.kind === 'and' ? query.parts.flatMap(conjunctsOf) : [query]);

/** The parts of a query that each ask about one field. `isWhole` says that it has no others. */
export function fieldConditions(query: Query): { conditions: FieldCondition[]; isWhole: boolean } {
  const all = conjunctsOf(query).map(conditionOf);
  const conditions = all.filter((condition) => condition !== null);
  return { conditions, isWhole: conditions.length === all.length };
}
