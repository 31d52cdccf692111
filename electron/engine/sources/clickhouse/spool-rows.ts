// Makes a table's rows into a source, for the work that only the engine can do.
import { toErrorData } from '../../../../shared/errors.ts';
import { encodeDatabaseRow } from '../../../../shared/format/parse/records/database-rows.ts';
import type { Warning } from '../../../../shared/warning.ts';
import type { Pool } from '../../core/pool/pool.ts';
import { inPlace } from '../../core/source/origin.ts';
import { Source } from '../../core/source/source.ts';
import { SpoolQuota } from '../../io/spool/spool-quota.ts';
import { Spool } from '../../io/spool/spool.ts';
import type { SourceSet } from '../source-set/source-set.ts';
import { Stream, type Feed } from '../streams/stream.ts';
import { followRows } from './follow-rows.ts';
import type { TableRow } from './row-test.ts';
import type { Table, TableFilter } from './table.ts';

export type Pages = AsyncIterable<TableRow[]> | Iterable<TableRow[]>;

const overridesOf = ({ extract }: Table) => ({ holdsRows: true, extract });
const bytesOf = (rows: TableRow[]): Buffer => Buffer.from(rows.map((row) => encodeDatabaseRow(row, row.time)).join(''));

/** The caller closes the source. */
export async function spoolRows(table: Table, pages: Pages, pool: Pool): Promise<{ source: Source; entries: number }> {
  const spool = new Spool(table.url, new SpoolQuota(table.url));
  let entries = 0;
  try {
    for await (const rows of pages) {
      spool.append(bytesOf(rows));
      entries += rows.length;
    }
    spool.file.refresh();
  } catch (error) {
    spool.close();
    throw error;
  }
  return {
    source: new Source(inPlace(table.url, spool.file), { ...overridesOf(table), name: table.name }, pool),
    entries,
  };
}

/**
 * Adds the rows to a source set as a stream, once they have ended or `read` says that it has caught up. Until then,
 * a failure rejects the call; later it ends the stream.
 */
export async function addRowStream(
  sourceSet: SourceSet,
  table: Table,
  read: (onCaughtUp: () => void, signal: AbortSignal) => Pages,
  signal: AbortSignal,
): Promise<Stream> {
  let isCaughtUp = false;
  let failure: unknown;
  const feed: Feed = ({ onBytes, onEnd }) => {
    const stopping = new AbortController();
    function onCaughtUp(): void {
      isCaughtUp = true;
      stream.changes.emit();
    }
    async function pump(): Promise<void> {
      for await (const rows of read(onCaughtUp, stopping.signal)) if (rows.length > 0) onBytes(bytesOf(rows));
    }
    pump().then(
      () => onEnd(null),
      (error: unknown) => onEnd(toErrorData((failure = error)).message.replace(/\.$/, '')),
    );
    return () => stopping.abort();
  };
  const stream = new Stream(table.name, feed, null);
  try {
    await stream.changes.until(() => isCaughtUp || !stream.isRunning, signal);
    if (failure) throw failure;
    stream.throwIfFailed();
  } catch (error) {
    stream.close();
    throw error;
  }
  stream.spool.file.refresh();
  await sourceSet.addStream(stream, overridesOf(table), signal);
  return stream;
}

export const addFollowedTable = (
  sourceSet: SourceSet,
  table: Table,
  filter: TableFilter,
  options: { tail?: number; onWarning(warning: Warning): void },
  signal: AbortSignal,
): Promise<Stream> =>
  addRowStream(
    sourceSet,
    table,
    (onCaughtUp, own) => followRows(table, filter, { ...options, onCaughtUp }, own),
    signal,
  );
