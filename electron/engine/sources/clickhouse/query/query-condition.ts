// A query in SQL. It mirrors shared/query/compile-query.ts, which decides the rows that this leaves open.
import { LEVEL_CODES } from '../../../../../shared/entry/level.ts';
import { PATTERN_FIELD } from '../../../../../shared/patterns/placeholders.ts';
import { isDecidedByCode, levelsPassing } from '../../../../../shared/query/level-sets.ts';
import type { FieldTerm, Query } from '../../../../../shared/query/query.ts';
import { FALSE, isIn, matches, TRUE } from '../../../io/clickhouse/sql-text.ts';
import type { FieldSql, TableLayout } from '../layout/layout.ts';
import { allOf, anyOf, choose, exactly, negated, UNDECIDED, type Condition } from './condition.ts';
import { ignoringAnsi, regexSearch, textSearch, type TextSearch } from './text-search.ts';
import { valueCondition } from './value-condition.ts';

export const textField = (text: string): FieldSql => ({ has: TRUE, text, tag: "'t'" });

/** Another program's message may have what Kerf takes out of one. */
export const isUntidy = (layout: TableLayout): string =>
  layout.searched.plain ? FALSE : matches(layout.message, '[\\x1b\\r]|\\n$');

function inEntry(search: TextSearch, { searched: { columns, arrays, plain } }: TableLayout): Condition {
  const inText = ignoringAnsi(search);
  // An empty column is a field that the row lacks. The first is the message, which every row has.
  const inField = (text: string): Condition => allOf(exactly(`notEmpty(${text})`), inText(text));
  function inArray(array: string): Condition {
    const { must, may } = plain ? inText('_text') : inField('_text');
    const exists = (test: string): string =>
      test === FALSE ? FALSE : test === TRUE ? `notEmpty(${array})` : `arrayExists(_text -> ${test}, ${array})`;
    return { must: exists(must), may: exists(may) };
  }
  const inColumns = columns.map((column, index) => (index === 0 ? inText(column) : inField(column)));
  const anywhere = anyOf(...inColumns, ...arrays.map(inArray));
  return plain ? anyOf(allOf(exactly(plain.when), inText(plain.text, true)), anywhere) : anywhere;
}

function fieldCondition(term: FieldTerm, layout: TableLayout): Condition {
  if (term.field === 'message')
    return choose(isUntidy(layout), UNDECIDED, valueCondition(term, textField(layout.message)));
  if (term.field === PATTERN_FIELD && term.kind === 'equals') return UNDECIDED;
  const field = layout.field(term.field);
  const passes = valueCondition(term, field);
  if (term.field === 'source')
    return anyOf(valueCondition(term, textField(layout.source)), allOf(exactly(field.has), passes));
  const own = choose(
    field.has,
    passes,
    term.kind === 'contains' ? inEntry(textSearch(term.typed), layout) : exactly(FALSE),
  );
  if (term.field !== 'level') return own;

  const levels = levelsPassing(term);
  const codes = Array.from({ length: LEVEL_CODES }, (_, code) => code).filter((code) => (levels >> code) & 1);
  const byCode = exactly(isIn(layout.level, codes));
  return isDecidedByCode(term) ? byCode : choose(`${layout.level} = 0`, own, byCode);
}

/** `extracted` names the fields that Kerf computes, which the server knows nothing of. */
export function queryCondition(query: Query, layout: TableLayout, extracted: ReadonlySet<string>): Condition {
  switch (query.kind) {
    case 'and':
    case 'or':
      return (query.kind === 'and' ? allOf : anyOf)(
        ...query.parts.map((part) => queryCondition(part, layout, extracted)),
      );
    case 'not':
      return negated(queryCondition(query.part, layout, extracted));
    case 'text':
      return inEntry(textSearch(query.text), layout);
    case 'regex':
      return inEntry(regexSearch(query.regex), layout);
    case 'unmatched':
      return exactly(FALSE);
    default:
      return extracted.has(query.field) ? UNDECIDED : fieldCondition(query, layout);
  }
}
