// The entries go into a copy of the database, which then replaces it. So a failure, a cancellation or a crash leaves
// it as it was, and nothing depends on locks, which this build of SQLite does not share with others.
import { hash } from 'node:crypto';
import { closeSync, constants, openSync, readSync, realpathSync, statSync, type Stats } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';
import sqlite, { type Database } from 'node-sqlite3-wasm';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { describeFileError } from '../../io/system/file-errors.ts';
import type { Batch, Batches } from '../../query/select/batch.ts';
import { refuseSource, replaceFile } from './save-file.ts';
import type { SliceEntry } from '../../query/select/read-entries.ts';
import { drainBatches, readerFor } from '../writers/write-slice.ts';
import { statsAt, statsIfAny } from '../../io/system/file-identity.ts';
import { EntryIdentities } from './entry-identities.ts';
import { EntryTable } from './entry-table.ts';
import { secretDigest } from '../redaction/redaction.ts';
import type { Saved, SaveOptions } from './save-slice.ts';

const MAGIC = 'SQLite format 3\0';
/** The byte of the header that is 2 in a database with a write-ahead log. */
const WRITE_VERSION = 18;
/** The export yields this often, so that the engine can answer other calls and see a cancellation. */
const ENTRIES_PER_YIELD = 1000;
/** Each addition to the search index is a segment of its own, which has to be merged with others later. */
const ENTRIES_PER_INDEXING = 8000;

const plainDigest = (text: string): string => hash('sha256', text);

const refusal = (path: string, cause: string): KerfError =>
  new KerfError('failure', `Cannot add to ${path}: ${cause}.`);

function headerOf(path: string): Buffer {
  const header = Buffer.alloc(100);
  const fd = openSync(path, 'r+');
  try {
    return header.subarray(0, readSync(fd, header));
  } finally {
    closeSync(fd);
  }
}

/** A WAL or journal beside the file holds changes that a copy would lose, or be corrupted by. */
function refuseInUse(path: string): void {
  const real = realpathSync(path);
  if (statsAt(`${real}-wal`) || statsAt(`${real}-journal`)?.size)
    throw refusal(path, 'another program has it open, or crashed while it had. Open and close it there first');
}

function refuseChanged(path: string, before: Stats | undefined): void {
  const now = statsAt(path);
  if (now?.ino !== before?.ino || now?.size !== before?.size || now?.mtimeMs !== before?.mtimeMs)
    throw refusal(path, 'another program changed it meanwhile. Export again');
  if (now) refuseInUse(path);
}

async function fill(database: Database, path: string, batches: Batches, options: SaveOptions) {
  const { redact = false, redactionRules, steps = [], signal } = options;
  // The text before masking, of the entries that have been read but not yet written.
  const texts = new Map<SliceEntry, string>();
  const keepText = (entry: SliceEntry): void => void texts.set(entry, entry.raw + entry.lineBreak);
  const entriesOf = await readerFor({ redact, redactionRules, steps: [keepText, ...steps] });
  const identities = new EntryIdentities();
  const table = new EntryTable(database, path, redact ? secretDigest() : plainDigest, redact);
  let count = 0;
  async function write(batch: Batch): Promise<void> {
    for (const entry of entriesOf(batch)) {
      table.put(entry, {
        identity: identities.identityOf(batch.spec, entry.offset, entry.rowKey),
        text: texts.get(entry)!,
      });
      texts.delete(entry);
      if (++count % ENTRIES_PER_YIELD !== 0) continue;
      if (count % ENTRIES_PER_INDEXING === 0) table.index();
      await setImmediate();
      throwIfCancelled(signal);
    }
  }
  try {
    const entries = await drainBatches(batches, write, async () => {});
    table.index();
    return { entries, added: table.added };
  } finally {
    table.close();
  }
}

async function update(copy: string, path: string, hasWal: boolean, batches: Batches, options: SaveOptions) {
  const database = new sqlite.Database(copy);
  try {
    // A copy needs no journal, but a database that keeps a write-ahead log must stay one.
    database.exec(`PRAGMA page_size = 16384; PRAGMA locking_mode = EXCLUSIVE; ${hasWal ? '' : 'PRAGMA journal_mode = OFF;'}
      PRAGMA synchronous = OFF; PRAGMA cache_size = -32000; BEGIN`);
    const counts = await fill(database, path, batches, options);
    database.exec('COMMIT');
    return counts;
  } catch (error) {
    if (!(error instanceof sqlite.SQLite3Error)) throw error;
    // The library gives SQLite's message but not its result code.
    const remedy = /disk (?:I\/O|is full)/.test(error.message)
      ? 'Check that the disk has free space'
      : 'Choose another file';
    throw refusal(path, `${error.message}. ${remedy}`);
  } finally {
    database.close();
  }
}

export async function saveDatabase(batches: Batches, path: string, options: SaveOptions): Promise<Saved> {
  try {
    const existing = statsIfAny(path);
    refuseSource(existing, path, options.sources);
    const header = existing?.isFile() ? headerOf(path) : Buffer.alloc(0);
    if (existing && (!existing.isFile() || (existing.size > 0 && header.toString('latin1', 0, MAGIC.length) !== MAGIC)))
      throw refusal(path, 'it is not a SQLite database. Choose another file');
    if (existing) refuseInUse(path);
    return await replaceFile(path, existing, async (copy) => {
      if (existing) await copyFile(path, copy, constants.COPYFILE_FICLONE);
      const counts = await update(copy, path, header[WRITE_VERSION] === 2, batches, options);
      throwIfCancelled(options.signal);
      refuseChanged(path, existing);
      return { ...counts, bytes: statSync(copy).size };
    });
  } catch (error) {
    throw describeFileError(error, 'write', path);
  }
}
