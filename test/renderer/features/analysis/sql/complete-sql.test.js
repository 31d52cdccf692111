import { expect, test } from 'vitest';
import { completeSql } from '../../../../../renderer/features/analysis/sql/complete-sql.ts';

const COLUMNS = ['http.status', 'order', 'took'].map((name) => ({ name, type: 'BIGINT' }));

/** `|` is the caret. */
function completed(marked) {
  const sql = marked.replace('|', '');
  const [first] = completeSql(sql, marked.indexOf('|'), COLUMNS);
  return first ? sql.slice(0, first.start) + first.text + sql.slice(first.end) : null;
}

test.each([
  ['SELECT to| FROM log', 'SELECT took FROM log'],
  ['SELECT http.s|', 'SELECT "http.status"'],
  ['SELECT "ht|" FROM log', 'SELECT "http.status" FROM log'],
  ['SELECT ord|', 'SELECT "order"'],
  ['SELECT quant|', 'SELECT quantile_cont('],
  ['SELECT took|', null],
  ["SELECT 'a to|", null],
  ['SELECT 1 -- to|', null],
])('%s', (marked, expected) => expect(completed(marked)).toBe(expected));
