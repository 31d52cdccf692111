// Names the fields of a query that no row has.
import { PATTERN_FIELD } from '../../../../shared/patterns/placeholders.ts';
import { nearestField } from '../../../../shared/query/nearest-field.ts';
import { termsOf, type Query } from '../../../../shared/query/query.ts';
import { printable } from '../../../../shared/text/printable.ts';
import { createWarning, type Warning } from '../../../../shared/warning.ts';
import type { Source } from '../../core/source/source.ts';
import { FALSE } from '../../io/clickhouse/sql-text.ts';
import { sampledFieldNames, suggestField } from '../../query/log/query-check.ts';
import { sampleForFields } from '../../sources/clickhouse/sample-rows.ts';
import { where, type Table } from '../../sources/clickhouse/table.ts';

const BUILT_IN = ['message', 'level', 'source', PATTERN_FIELD];

export interface KnownSources {
  tables: readonly Table[];
  sources: readonly Source[];
}

async function hasField(table: Table, name: string, signal: AbortSignal): Promise<boolean> {
  if (table.extracted.has(name)) return true;
  const { has } = table.layout.field(name);
  return has !== FALSE && (await table.connection.selectAll([has], `${where(has)} LIMIT 1`, signal)).length > 0;
}

/** Null if some entry has the field. Of files, only a sample is looked at. */
export async function checkField(
  field: string,
  { tables, sources }: KnownSources,
  signal: AbortSignal,
): Promise<Warning | null> {
  if (BUILT_IN.includes(field)) return null;
  for (const table of tables) if (await hasField(table, field, signal)) return null;
  const names = await sampledFieldNames(sources, signal);
  if (names.includes(field)) return null;
  for (const table of tables) for (const row of await sampleForFields(table, signal)) names.push(...row.fields.keys());
  const distinct = [...new Set(names)];
  const noEntry = sources.length > 0 ? 'No row or sampled entry' : 'No entry';
  const message = `${noEntry} has the field ${printable(field)}. ${suggestField(field, distinct)}`;
  return createWarning('field-unknown', message, { field, nearest: nearestField(field, distinct)?.name });
}

export async function checkFields(query: Query | null, known: KnownSources, signal: AbortSignal): Promise<Warning[]> {
  // Without its field, `a:b` is a search for that text.
  const terms = (query ? termsOf(query) : []).map(({ term }) => term).filter(({ kind }) => kind !== 'contains');
  const fields = new Set(terms.flatMap((term) => ('field' in term ? term.field : [])));
  const warnings = await Promise.all([...fields].map((field) => checkField(field, known, signal)));
  return warnings.filter((warning) => warning !== null);
}
