import type { Handlers } from './handlers.ts';
import type { Session } from './session.ts';
import type { SqlResults } from './sql-results.ts';

export function sqlHandlers(session: Session) {
  let loading: Promise<SqlResults> | undefined;
  const results = () => (loading ??= import('./sql-results.ts').then(({ SqlResults }) => new SqlResults(session)));
  return {
    listSqlColumns: async ({ view }, context) => (await results()).listColumns(view, context),
    runSql: async ({ view, sql }, context) => (await results()).run(view, sql, context),
    readSqlRows: async ({ result, from, count }) => (await results()).readRows(result, from, count),
    saveSqlResult: async ({ result, ...target }, context) => (await results()).save(result, target, context),
    closeSqlResult: async ({ result }) => (await results()).close(result),
  } satisfies Partial<Handlers>;
}
