import { quoteName } from '../../../../../shared/api/sql-model.ts';
import { KerfError } from '../../../../../shared/errors.ts';
import { describeBytes } from '../../../../../shared/text/describe-bytes.ts';
import type { DatabaseSettings } from '../database/protocol.ts';
import { foldName, type Column } from '../table/columns.ts';

/** What DuckDB gives with the setting `errors_as_json`. */
interface ErrorDetails {
  exception_type: string;
  exception_message: string;
  position?: string;
}

function detailsOf({ message }: Error): ErrorDetails | null {
  try {
    return JSON.parse(message.slice(message.indexOf('{"exception_type"'))) as ErrorDetails;
  } catch {
    return null;
  }
}

/** The text before an error. The parser counts characters, and the later stages count bytes. */
function textBefore(sql: string, { exception_type: type, position }: ErrorDetails): string | null {
  if (position === undefined) return null;
  if (type === 'Parser') return [...sql].slice(0, Number(position)).join('');
  return Buffer.from(sql).toString('utf8', 0, Number(position));
}

function quotingHint(rest: string, columns: Column[]): string {
  const written = foldName(/^[\w.@-]+/.exec(rest)?.[0] ?? '');
  const column = /\W/.test(written) && columns.find(({ name }) => foldName(name) === written);
  return column ? `\nWrite this column's name in double quotes: ${quoteName(column.name)}` : '';
}

/** Turns DuckDB's error into one for the user. A mistake in `sql` is a `usage` error, with its index as the column. */
export function describeError(error: unknown, sql: string, columns: Column[], settings: DatabaseSettings): KerfError {
  if (error instanceof KerfError) return error;
  const details = detailsOf(error as Error);
  if (!details) return new KerfError('failure', (error as Error).message);
  const { exception_type: type, exception_message: text } = details;
  if (type === 'Out of Memory' && text.includes('max_temp_directory_size')) {
    const advice =
      'Narrow the query or range, raise KERF_SPOOL_LIMIT, or set KERF_SPOOL_DIR to a folder on a larger disk.';
    return new KerfError('failure', `The query ran out of room for its temporary files. ${advice}`);
  }
  if (type === 'Out of Memory') {
    const advice = 'Narrow the query or range, or set KERF_SQL_MEMORY higher.';
    return new KerfError(
      'failure',
      `The query needs more than ${describeBytes(settings.memoryBytes)} of memory. ${advice}`,
    );
  }
  if (type === 'Permission') return new KerfError('usage', 'SQL can read only the table log, and write nothing.');
  const message = `${type} Error: ${text.trim()}`;
  if (['IO', 'INTERNAL', 'FATAL'].includes(type)) return new KerfError('failure', message);
  const before = textBefore(sql, details);
  if (before === null) return new KerfError('usage', message);
  const lines = before.split('\n');
  const place = `At line ${lines.length}, column ${lines.at(-1)!.length + 1}.`;
  return new KerfError(
    'usage',
    `${message}${quotingHint(sql.slice(before.length), columns)}\n${place}`,
    before.length + 1,
  );
}
