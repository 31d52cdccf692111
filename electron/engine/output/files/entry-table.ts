import type { Database, Statement } from 'node-sqlite3-wasm';
import { KerfError } from '../../../../shared/errors.ts';
import type { Digest } from '../../../../shared/redact/redactor.ts';
import { toIso, type Micros } from '../../../../shared/time/micros.ts';
import type { SliceEntry } from '../../query/select/read-entries.ts';
import { fieldsAsJson } from '../writers/write-jsonl.ts';

const VERSION = 2;

// The search index has no trigger for new rows, which are added to it in bulk.
const SCHEMA = `
  CREATE TABLE kerf_export (version INTEGER NOT NULL, masking TEXT);
  CREATE TABLE entries (
    id INTEGER PRIMARY KEY, time TEXT, level TEXT, source TEXT NOT NULL, offset INTEGER NOT NULL,
    message TEXT NOT NULL, fields TEXT NOT NULL, raw TEXT NOT NULL,
    place_digest BLOB, text_digest BLOB, text_length INTEGER
  );
  CREATE INDEX entries_by_time ON entries (time);
  CREATE INDEX entries_by_place ON entries (offset, place_digest);
  CREATE VIRTUAL TABLE entries_fts USING fts5 (message, raw, content = entries, content_rowid = id);
  CREATE TRIGGER entries_deleted AFTER DELETE ON entries BEGIN
    INSERT INTO entries_fts (entries_fts, rowid, message, raw) VALUES ('delete', old.id, old.message, old.raw);
  END;
  CREATE TRIGGER entries_updated AFTER UPDATE OF message, raw ON entries BEGIN
    INSERT INTO entries_fts (entries_fts, rowid, message, raw) VALUES ('delete', old.id, old.message, old.raw);
    INSERT INTO entries_fts (rowid, message, raw) VALUES (new.id, new.message, new.raw);
  END;`;

/** Version 1 wrote three digits of fraction where they sufficed, and `.699Z` sorts after `.699900Z`. */
const MIGRATE_FROM_1 = `
  UPDATE entries SET time = substr(time, 1, length(time) - 1) || '000Z' WHERE time GLOB '*:[0-9][0-9].[0-9][0-9][0-9]Z';
  UPDATE kerf_export SET version = 2;`;

const CONTENT = 'time, level, message, fields, raw, text_digest, text_length';
const CONTENT_VALUES = '?, ?, CAST(? AS TEXT), ?, CAST(? AS TEXT), unhex(?), ?';
const DIGEST_DIGITS = 16;

/** The library ends a string at its first NUL, and writes half a surrogate pair as bytes that are not UTF-8. */
const losslessText = (text: string): string | Buffer => (/[\0\p{Cs}]/u.test(text) ? Buffer.from(text) : text);

/** Always with six digits of fraction, so that the order of the texts is that of the times. */
const sortableTime = (time: Micros): string =>
  toIso(time).replace(/(\.\d{3})Z$/, (_all, milliseconds: string) => `${milliseconds}000Z`);

/** An entry before any masking: its identity (see entry-identities.ts), and its text with the final line break. */
export interface Original {
  identity: string;
  text: string;
}

function checkSchema(database: Database, path: string, masking: string | null): void {
  const has = (name: string): boolean => database.get('SELECT 1 FROM sqlite_schema WHERE name = ?', name) !== null;
  const refuse = (cause: string): never => {
    throw new KerfError('failure', `Cannot add to ${path}: ${cause}. Choose another file.`);
  };
  if (!has('kerf_export')) {
    if (has('entries') || has('entries_fts')) refuse('it has a table named entries that Kerf did not make');
    database.exec(SCHEMA);
    database.run('INSERT INTO kerf_export VALUES (?, ?)', [VERSION, masking]);
  }
  if (database.get('SELECT version FROM kerf_export')?.version === 1) database.exec(MIGRATE_FROM_1);
  const stored = database.get('SELECT * FROM kerf_export');
  if (stored?.version !== VERSION) return refuse('another release of Kerf wrote it');
  if (stored.masking === masking) return;
  if (stored.masking === null) refuse('it holds entries that are not redacted, so it would not be safe to share');
  refuse(masking === null ? 'it holds redacted entries, and these are not' : 'it was redacted with another key');
}

/** The table `entries`, which holds each entry of a log once. */
export class EntryTable {
  added = 0;

  readonly #digest: Digest;
  readonly #statements: Record<'find' | 'insert' | 'update' | 'index', Statement>;
  /** The first row that the search index lacks. */
  #unindexed: number | bigint | null = null;
  /** No row has a larger offset, so an entry beyond it need not be looked for. */
  #furthest: number;

  /** For redacted entries the digest must be the secret one, or the stored digests would let guesses be checked. */
  constructor(database: Database, path: string, digest: Digest, isRedacted: boolean) {
    this.#digest = (text) => digest(text).slice(0, DIGEST_DIGITS);
    checkSchema(database, path, isRedacted ? this.#digest('') : null);
    this.#furthest = Number(database.get('SELECT max(offset) AS furthest FROM entries')!.furthest ?? -1);
    this.#statements = {
      find: database.prepare(
        'SELECT id, lower(hex(text_digest)) AS digest, text_length AS length FROM entries WHERE offset = ? AND place_digest = unhex(?)',
      ),
      insert: database.prepare(
        `INSERT INTO entries (${CONTENT}, source, offset, place_digest) VALUES (${CONTENT_VALUES}, ?, ?, unhex(?))`,
      ),
      update: database.prepare(`UPDATE entries SET (${CONTENT}) = (${CONTENT_VALUES}) WHERE id = ?`),
      index: database.prepare(
        'INSERT INTO entries_fts (rowid, message, raw) SELECT id, message, raw FROM entries WHERE id >= ?',
      ),
    };
  }

  /** An entry that is there already stays; one that has gained lines since is brought up to date. */
  put(entry: SliceEntry, { identity, text }: Original): void {
    const { find, insert, update } = this.#statements;
    const identityDigest = this.#digest(identity);
    const rows = entry.offset > this.#furthest ? [] : find.all([entry.offset, identityDigest]);
    this.#furthest = Math.max(this.#furthest, entry.offset);
    const earlier = rows.find(({ digest, length }) => digest === this.#digest(text.slice(0, length as number)));
    if (earlier?.length === text.length) return;
    const time = entry.time === null ? null : sortableTime(entry.time);
    const raw = entry.wholeText ? [...entry.wholeText()].join('') : entry.raw;
    const content = [time, entry.level, losslessText(entry.message), fieldsAsJson(entry), losslessText(raw)];
    const values = [...content, this.#digest(text), text.length];
    if (earlier) {
      this.index();
      update.run([...values, earlier.id as number]);
      return;
    }
    const { lastInsertRowid } = insert.run([...values, entry.source, entry.offset, identityDigest]);
    this.#unindexed ??= lastInsertRowid;
    this.added++;
  }

  index(): void {
    if (this.#unindexed !== null) this.#statements.index.run([this.#unindexed]);
    this.#unindexed = null;
  }

  close(): void {
    for (const statement of Object.values(this.#statements)) {
      try {
        statement.finalize();
      } catch {
        // It repeats the error of its last run, which has been thrown.
      }
    }
  }
}
