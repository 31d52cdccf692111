import type { Parser } from '../../../../shared/format/parse/parser.ts';
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import type { TimeSpan } from '../../../../shared/stats/time-grid.ts';
import type { Micros, Range } from '../../../../shared/time/micros.ts';
import { parseTableAddress } from '../../io/clickhouse/address.ts';
import { Connection, type Cells } from '../../io/clickhouse/connection.ts';
import { isKerfTable, NO_TIME } from '../../io/clickhouse/kerf-table.ts';
import { and, FALSE, not, TRUE } from '../../io/clickhouse/sql-text.ts';
import { OWN_LAYOUT } from './layout/kerf-layout.ts';
import type { TableLayout } from './layout/layout.ts';
import { otherLayout } from './layout/other-layout.ts';
import { allOf, exactly, type Condition } from './query/condition.ts';
import { queryCondition } from './query/query-condition.ts';
import { keyOfRepeat, keyPrefix, tieColumns } from './row-key.ts';
import { compileRowTest, rowParser, type RowTest, type TableRow } from './row-test.ts';

/** The rows that pass a query and a range. The condition holds both. */
export interface TableFilter extends Condition {
  range: Range | null;
  /** Decides the rows that the condition leaves open. */
  test: RowTest;
}

export interface Extent {
  entries: number;
  /** Null if no row has a time. */
  span: TimeSpan | null;
}

/** A ClickHouse table, read as a log whose entries are in time order. */
export class Table {
  readonly connection: Connection;
  readonly layout: TableLayout;
  /** `database.table`. */
  readonly name: string;
  readonly extract: string[] | undefined;
  readonly parser: Parser;
  /** What `rowOf` takes. */
  readonly rowColumns: string[];
  /** As last measured. It only guides how much is asked for at a time, so it may be out of date. */
  extent: Extent | undefined;

  static async open(address: string, extract: string[] | undefined, signal: AbortSignal): Promise<Table> {
    const connection = new Connection(parseTableAddress(address), 'read');
    try {
      const columns = await connection.describe(signal);
      const layout = isKerfTable(columns) ? OWN_LAYOUT : await otherLayout(columns, connection, signal);
      return new Table(connection, layout, extract);
    } catch (error) {
      connection.close();
      throw error;
    }
  }

  private constructor(connection: Connection, layout: TableLayout, extract: string[] | undefined) {
    this.connection = connection;
    this.layout = layout;
    this.name = `${connection.address.database}.${connection.address.table}`;
    this.extract = extract;
    this.parser = rowParser(extract);
    this.rowColumns = [layout.micros, ...tieColumns(layout), ...layout.rowColumns];
  }

  get url(): string {
    return this.connection.address.url;
  }

  /** The fields that Kerf computes, and the server cannot. */
  get extracted(): ReadonlySet<string> {
    return this.parser.extraction?.names ?? new Set();
  }

  /** A syntax error is a `usage` error. */
  filter(queryText: string, range: Range | null): TableFilter {
    const query = parseQuery(queryText);
    const condition = query ? queryCondition(query, this.layout, this.extracted) : exactly(TRUE);
    const test: RowTest = query ? compileRowTest(query, this.parser) : (rows) => [...rows];
    const inRange = range ? and(this.between(range.from, range.until), this.hasTime) : TRUE;
    return narrowed({ ...condition, range, test }, inRange);
  }

  get hasTime(): string {
    return `${this.layout.micros} > ${NO_TIME}`;
  }

  /** From and including one time, up to another. Rows without a time come before every other. */
  between(from: Micros | null, until: Micros | null): string {
    const { micros, near } = this.layout;
    const lower = from === null || from <= NO_TIME ? null : from;
    // The column's own bounds would rule out a null.
    const isNullIncluded = lower === null && micros.startsWith('ifNull');
    return and(
      isNullIncluded ? TRUE : near(lower, until),
      lower === null ? TRUE : `${micros} >= ${lower}`,
      until === null ? TRUE : `${micros} < ${until}`,
    );
  }

  /** Its key is that of the first of the rows that are identical to it. */
  rowOf(cells: Cells): TableRow {
    const micros = Number(cells[0]);
    const time = micros <= NO_TIME ? null : micros;
    const tieCount = this.layout.ties.length;
    const key = keyOfRepeat(keyPrefix(this.layout, micros, cells.slice(1)), 0);
    return { ...this.layout.readRow(cells.slice(1 + tieCount), time), time, key };
  }

  async measure(signal: AbortSignal): Promise<Extent> {
    const { micros } = this.layout;
    const columns = ['count()', `minIf(${micros}, ${this.hasTime})`, `max(${micros})`];
    const [cells = []] = await this.connection.selectAll(columns, '', signal);
    const [entries = 0, first = 0, last = NO_TIME] = cells.map(Number);
    return (this.extent = { entries, span: entries > 0 && last > NO_TIME ? { from: first, until: last + 1 } : null });
  }

  /**
   * Counts the filter's rows by the values of some expressions. A group may be reported in several parts. `figures` are
   * further aggregates, each with what it is for a single row.
   */
  async countGroups(
    filter: TableFilter,
    { keys, figures = [] }: { keys: string[]; figures?: { ofGroup: string; ofRow: string }[] },
    onGroup: (keys: Cells, count: number, figures: Cells) => void,
    signal: AbortSignal,
  ): Promise<void> {
    const { must, may } = filter;
    if (may === FALSE) return;
    let hasUndecided = must === FALSE;
    if (must !== FALSE) {
      const grouping = must === may ? keys : [...keys, `toUInt8(${must})`];
      const groupBy =
        grouping.length > 0
          ? `GROUP BY ${[...new Set(grouping.map((key) => `_k${grouping.indexOf(key)}`))].join(', ')}`
          : '';
      const columns = [...grouping, 'count()', ...figures.map(({ ofGroup }) => ofGroup)];
      for await (const groups of this.connection.select(columns, `${where(may)} ${groupBy}`, signal)) {
        for (const cells of groups) {
          const count = Number(cells[grouping.length]);
          if (must !== may && cells[keys.length] === 0) hasUndecided = true;
          else if (count > 0) onGroup(cells.slice(0, keys.length), count, cells.slice(grouping.length + 1));
        }
      }
    }
    if (!hasUndecided) return;
    for await (const rows of this.decide(filter, [...keys, ...figures.map(({ ofRow }) => ofRow)], signal))
      for (const cells of rows) onGroup(cells.slice(0, keys.length), 1, cells.slice(keys.length));
  }

  /** Fetches the rows that the server cannot decide, and gives some expressions for those that match. */
  async *decide({ must, may, test }: TableFilter, expressions: string[], signal: AbortSignal): AsyncGenerator<Cells[]> {
    if (must === may) return;
    const columns = [...expressions, ...this.rowColumns];
    for await (const chunk of this.connection.select(columns, where(and(may, not(must))), signal)) {
      const rows = chunk.map((cells) => ({ ...this.rowOf(cells.slice(expressions.length)), cells }));
      yield test(rows).map(({ cells }) => cells.slice(0, expressions.length));
    }
  }

  async count(filter: TableFilter, signal: AbortSignal): Promise<number> {
    let total = 0;
    await this.countGroups(filter, { keys: [] }, (_, count) => (total += count), signal);
    return total;
  }

  close(): void {
    this.connection.close();
  }
}

export const where = (condition: string): string => (condition === TRUE ? '' : `WHERE ${condition}`);

export const narrowed = (filter: TableFilter, condition: string): TableFilter => ({
  ...filter,
  ...allOf(exactly(condition), filter),
});
