import { and, FALSE, not, or, TRUE } from '../../../io/clickhouse/sql-text.ts';

/** A test in SQL. Rows that pass `must` surely match, those that fail `may` surely do not, and Kerf decides the rest. */
export interface Condition {
  must: string;
  may: string;
}

export const exactly = (sql: string): Condition => ({ must: sql, may: sql });
export const UNDECIDED: Condition = { must: FALSE, may: TRUE };

const combine =
  (join: typeof and) =>
  (...conditions: Condition[]): Condition => ({
    must: join(...conditions.map(({ must }) => must)),
    may: join(...conditions.map(({ may }) => may)),
  });

export const allOf = combine(and);
export const anyOf = combine(or);
export const negated = ({ must, may }: Condition): Condition => ({ must: not(may), may: not(must) });

/** `test` is exact. */
export const choose = (test: string, then: Condition, otherwise: Condition): Condition =>
  anyOf(allOf(exactly(test), then), allOf(exactly(not(test)), otherwise));
