// A table's rows as the window gets them.
import type { EntryDetail, Row } from '../../../../../shared/api/model.ts';
import type { Highlight } from '../../../../../shared/api/workspace-model.ts';
import { toErrorData } from '../../../../../shared/errors.ts';
import { entryOfRow } from '../../../../../shared/format/parse/records/database-rows.ts';
import { parseQuery } from '../../../../../shared/query/parse-query.ts';
import type { Query } from '../../../../../shared/query/query.ts';
import { messageStyles } from '../../../../../shared/text/ansi-styles.ts';
import { createWarning } from '../../../../../shared/warning.ts';
import { markWords } from '../../../features/workspace/highlight-rows.ts';
import { DETAIL, ROW, truncate } from '../../../query/log/entry-text.ts';
import { markRows } from '../../../query/view/read-page.ts';
import { keyBelow } from '../../../sources/clickhouse/row-key.ts';
import { compileRowTest, type TableRow } from '../../../sources/clickhouse/row-test.ts';
import type { TableLog } from './table-log.ts';

function shownParts(row: TableRow, limits: typeof ROW) {
  const parts = truncate(entryOfRow(row, row.time), limits);
  const coloured = [row.raw, ...row.texts].find((text) => text.includes('\x1b') || text.includes('\\u001'));
  const styles = coloured ? messageStyles(coloured, parts.message) : [];
  return { source: 0, offset: 0, end: 0, sortKey: row.key, line: null, ...parts, ...(styles.length > 0 && { styles }) };
}

export function detailOf(row: TableRow): EntryDetail {
  const parts = shownParts(row, DETAIL);
  return { ...parts, raw: row.raw.slice(0, DETAIL.parsedBytes), cut: parts.cut || row.raw.length > DETAIL.parsedBytes };
}

function applyRule(
  log: TableLog,
  rows: (TableRow & { shown: Row })[],
  { query: text, colour, words }: Highlight,
): void {
  const topic = `rule ${text}`;
  try {
    const query = log.hasWarning(topic) ? null : parseQuery(text);
    if (!query) return;
    const matching = compileRowTest(query, log.table.parser)(rows).map(({ shown }) => shown);
    if (words) markWords(matching, query, colour);
    else for (const row of matching) row.highlight ??= colour;
  } catch (error) {
    const message = `The highlight rule ${text} is switched off here. ${toErrorData(error).message}`;
    log.warn(topic, createWarning('highlight-rule-failed', message, { query: text }));
  }
}

export function windowRows(
  log: TableLog,
  rows: TableRow[],
  marked: (Query | null)[],
  rules: readonly Highlight[],
): Row[] {
  const both = rows.map((row) => {
    const lineCount = row.message.split('\n').length;
    const shown: Row = { ...shownParts(row, ROW), endSortKey: keyBelow(row.key), lineCount, marks: [] };
    return { ...row, shown };
  });
  const shown = both.map((row) => row.shown);
  markRows(
    shown,
    marked.filter((query) => query !== null),
  );
  for (const rule of rules) if (!rule.disabled) applyRule(log, both, rule);
  return shown;
}
