// Sorts a table's rows on the server, in the order of shared/api/sort-model.ts.
import type { Sort } from '../../../../shared/api/sort-model.ts';
import { NO_TIME } from '../../io/clickhouse/kerf-table.ts';
import { and, isIn, literal, or, TRUE } from '../../io/clickhouse/sql-text.ts';
import { isNumeric, mayBeQuantity, numberIn } from '../../sources/clickhouse/query/value-condition.ts';
import type { TableRow } from '../../sources/clickhouse/row-test.ts';
import { rowHash } from '../../sources/clickhouse/sample-rows.ts';
import { numberRepeats } from '../../sources/clickhouse/scan-rows.ts';
import { where, type Table, type TableFilter } from '../../sources/clickhouse/table.ts';
import { NumberReader } from '../stats/number-reader.ts';
import { countedField } from './field-sql.ts';

/** So many rows or values can be listed in a query. */
export const MAX_LISTED = 2000;

const [NUMERIC, TEXTUAL, MISSING] = [0, 1, 2];

/** `kind` is one of the three above. */
interface SortKey {
  kind: string;
  values: string[];
}

/** The filter with the rows that Kerf has decided listed in it. Null if they are too many. */
async function exactCondition(table: Table, filter: TableFilter, signal: AbortSignal): Promise<string | null> {
  const hashes: string[] = [];
  for await (const rows of table.decide(filter, [`toString(${rowHash(table)})`], signal))
    if (hashes.push(...rows.map(String)) > MAX_LISTED) return null;
  return or(filter.must, and(filter.may, isIn(rowHash(table), hashes)));
}

/** Only Kerf knows units, so it converts each value that may have one. Null if they are too many. */
async function sortKeyOf(table: Table, name: string, condition: string, signal: AbortSignal): Promise<SortKey | null> {
  const { micros, level } = table.layout;
  if (name === 'time') return { kind: `if(${table.hasTime}, ${NUMERIC}, ${MISSING})`, values: [micros] };
  if (name === 'level') return { kind: `if(${level} > 0, ${NUMERIC}, ${MISSING})`, values: [level] };
  const { has, text, tag, integer } = countedField(table, name);
  if (integer) return { kind: `materialize(${NUMERIC})`, values: [integer] };
  const rest = `${where(and(condition, has, mayBeQuantity(text)))} GROUP BY _k0 LIMIT ${MAX_LISTED + 1}`;
  const texts = (await table.connection.selectAll([text], rest, signal)).map(String);
  if (texts.length > MAX_LISTED) return null;
  const reader = new NumberReader(name);
  const quantities = texts.filter((each) => !Number.isNaN(reader.read(each)));
  const listed = `[${quantities.map(literal).join(', ')}]`;
  const amounts = `[${quantities.map((each) => reader.read(each).toExponential()).join(', ')}]`;
  const number =
    quantities.length > 0 ? `transform(${text}, ${listed}, ${amounts}, ${numberIn(text)})` : numberIn(text);
  const isNumber = or(isNumeric(text), quantities.length > 0 ? `has(${listed}, ${text})` : '0');
  const kind = `materialize(multiIf(NOT (${has}) OR (${tag} = 'j' AND ${text} = 'null'), ${MISSING}, ${isNumber}, ${NUMERIC}, ${TEXTUAL}))`;
  // The digits of a huge integer keep neighbouring ids apart.
  const isByText = `${kind} = ${TEXTUAL} OR (${kind} = ${NUMERIC} AND ${number} > ${Number.MAX_SAFE_INTEGER})`;
  return { kind, values: [`if(${kind} = ${NUMERIC}, ${number}, 0)`, `if(${isByText}, ${text}, '')`] };
}

/** The rows of a filter by rank. Rows with later times than the table had when it was made are left out. */
export class TableSort {
  readonly total: number;
  readonly numbers: number;
  readonly missing: number;

  readonly #table: Table;
  readonly #condition: string;
  readonly #order: string;

  /** Null if the server cannot sort exactly. */
  static async open(table: Table, filter: TableFilter, sort: Sort, signal: AbortSignal): Promise<TableSort | null> {
    if (table.extracted.has(sort.field)) return null;
    const { span } = await table.measure(signal);
    const exact = await exactCondition(table, filter, signal);
    if (exact === null) return null;
    const condition = and(exact, span ? table.between(null, span.until) : TRUE);
    const key = await sortKeyOf(table, sort.field, condition, signal);
    if (!key) return null;
    const counts = [0, 0, 0];
    for (const [kind, count] of await table.connection.selectAll(
      [key.kind, 'count()'],
      `${where(condition)} GROUP BY _k0`,
      signal,
    ))
      counts[Number(kind)] = Number(count);
    const { micros, ties } = table.layout;
    const values = key.values.map((value) => (sort.descending ? `${value} DESC` : value));
    const inLogOrder = [...(sort.field === 'time' ? [] : [micros]), ...ties.map(({ sql }) => sql)];
    return new TableSort(table, condition, [key.kind, ...values, ...inLogOrder].join(', '), counts);
  }

  private constructor(table: Table, condition: string, order: string, counts: number[]) {
    this.#table = table;
    this.#condition = condition;
    this.#order = order;
    this.total = counts.reduce((sum, count) => sum + count);
    this.numbers = counts[NUMERIC]!;
    this.missing = counts[MISSING]!;
  }

  /** At most `MAX_LISTED` rows. Only their keys are sorted, which spares the server's memory. */
  async read(from: number, count: number, signal: AbortSignal): Promise<TableRow[]> {
    const table = this.#table;
    const { connection, layout } = table;
    const hash = `toString(${rowHash(table)})`;
    const rest = `${where(this.#condition)} ORDER BY ${this.#order} LIMIT ${from}, ${count}`;
    const ranked = count > 0 ? await connection.selectAll([hash, layout.micros], rest, signal) : [];
    if (ranked.length === 0) return [];
    const times = ranked.map(([, time]) => Math.max(NO_TIME, Number(time)));
    const chosen = and(
      table.between(Math.min(...times), Math.max(...times) + 1),
      isIn(layout.micros, [...new Set(times)]),
      isIn(rowHash(table), [...new Set(ranked.map(([each]) => String(each)))]),
    );
    const found = await connection.selectAll([hash, ...table.rowColumns], `${where(chosen)} LIMIT 1 BY _k0`, signal);
    const byHash = new Map(found.map(([each, ...cells]) => [each, cells]));
    const rows = ranked.flatMap(([each]) => (byHash.has(each) ? table.rowOf(byHash.get(each)!) : []));
    numberRepeats(rows);
    return rows;
  }
}
