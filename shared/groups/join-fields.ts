import type { FieldValue } from '../entry/entry.ts';
import { GROUP_FIELDS, type GroupFacts } from './grouping.ts';

/** A group's fields: the first value of each field among its entries, plus the `group.*` fields. */
export function joinFields(
  entries: readonly { fields: Iterable<readonly [string, FieldValue]> }[],
  facts: GroupFacts,
): Map<string, FieldValue> {
  const joined = new Map<string, FieldValue>();
  for (const { fields } of entries) for (const [name, value] of fields) if (!joined.has(name)) joined.set(name, value);
  for (const [name, read] of GROUP_FIELDS) {
    const value = read(facts);
    if (value !== undefined) joined.set(name, value);
  }
  return joined;
}
