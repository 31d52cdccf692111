import type { OutputFormat } from '../../../../shared/api/export-model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import type { Batches } from '../../query/select/batch.ts';
import type { Sink } from '../writers/output.ts';
import { saveFile } from './save-file.ts';
import { writeSlice, type WriteOptions } from '../writers/write-slice.ts';
import type { Source } from '../../core/source/source.ts';

export interface SaveOptions extends WriteOptions {
  format: OutputFormat;
  /** All that are open. None of them is ever written. */
  sources: readonly Source[];
  /** The entries may never end, so the file is written in place. */
  follows?: boolean;
  signal: AbortSignal;
}

export interface Saved {
  entries: number;
  /** Of the file. */
  bytes: number;
  /** For a database: how many of the entries it did not hold yet. */
  added?: number;
}

const isGzipName = (path: string): boolean => /\.gz$/i.test(path);

/** Refuses what cannot work, before anything is read. */
export function checkOutput(format: OutputFormat, path: string | undefined, follows = false): void {
  if (format === 'sqlite' && path === undefined)
    throw new KerfError('usage', 'A database needs a file. Name one with --out, as in --out slice.db.');
  if (format === 'sqlite' && isGzipName(path!))
    throw new KerfError('usage', 'SQLite cannot open a compressed database. Choose a name without .gz.');
  if (format === 'parquet' && path === undefined)
    throw new KerfError('usage', 'Parquet needs a file. Name one with --out, as in --out slice.parquet.');
  if (format === 'parquet' && isGzipName(path!))
    throw new KerfError('usage', 'Parquet is compressed already. Choose a name without .gz.');
  if (follows && format === 'parquet')
    throw new KerfError('usage', 'Parquet cannot be followed: its columns must be known first. Use -o jsonl.');
  if (follows && format === 'csv')
    throw new KerfError('usage', 'CSV cannot be followed: its header must name every field first. Use -o jsonl.');
  if (follows && format === 'sqlite')
    throw new KerfError('usage', 'A database cannot be followed. Run the export again to add what is new.');
}

/** Like `saveFile`, and compresses if the name ends in `.gz`. */
export async function saveBytes<T>(
  path: string,
  { sources, follows }: Pick<SaveOptions, 'sources' | 'follows'>,
  write: (sink: Sink) => Promise<T>,
): Promise<{ result: T; bytes: number }> {
  const gzip = isGzipName(path) && (await import('./gzip-sink.ts'));
  let bytes = 0;
  function fill(toFile: Sink): Promise<T> {
    const sink: Sink = (piece) => {
      bytes += piece.length;
      return toFile(piece);
    };
    if (!gzip) return write(sink);
    return follows ? write(gzip.gzipEachWrite(sink)) : gzip.throughGzip(sink, write);
  }
  return { result: await saveFile(path, sources, fill, follows), bytes };
}

/** A failed or cancelled save leaves `path` as it was. */
export async function saveSlice(batches: Batches, path: string, options: SaveOptions): Promise<Saved> {
  const { format, signal } = options;
  checkOutput(format, path, options.follows);
  if (format === 'sqlite') return (await import('./save-database.ts')).saveDatabase(batches, path, options);
  const { result, bytes } = await saveBytes(path, options, (sink) =>
    writeSlice(batches, format, sink, signal, options),
  );
  return { entries: result.entries, bytes };
}
