import type { OutputFormat } from '../../../../shared/api/export-model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { isRemoteAddress, parseRemoteAddress } from '../../../../shared/source/remote-address.ts';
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

/** Of other machines, only S3 is written to. */
export function checkOutputPath(path: string | undefined, follows = false): void {
  const address = path === undefined ? null : parseRemoteAddress(path);
  if (!address) return;
  if (address.scheme !== 's3')
    throw new KerfError(
      'usage',
      `Kerf cannot save to ${address.scheme}://. Name a file or an s3:// address, or send the entries with --to.`,
    );
  if (address.path.endsWith('/'))
    throw new KerfError('usage', 'The address names no object. Add a name, as in s3://bucket/slice.log.');
  if (follows)
    throw new KerfError(
      'usage',
      'An object appears only when it is complete, so it cannot be followed. Save to a file.',
    );
}

/** Refuses what cannot work, before anything is read. */
export function checkOutput(format: OutputFormat, path: string | undefined, follows = false): void {
  checkOutputPath(path, follows);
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

/** Like `saveFile`, also for an s3:// address, and compresses if the name ends in `.gz`. */
export async function saveBytes<T>(
  path: string,
  { sources, follows, signal }: Pick<SaveOptions, 'sources' | 'follows'> & { signal?: AbortSignal },
  write: (sink: Sink) => Promise<T>,
): Promise<{ result: T; bytes: number }> {
  checkOutputPath(path, follows);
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
  const result = isRemoteAddress(path)
    ? await (await import('./save-object.ts')).saveObject(path, { sources, signal }, fill)
    : await saveFile(path, sources, fill, follows);
  return { result, bytes };
}

/** A failed or cancelled save leaves `path` as it was. */
export async function saveSlice(batches: Batches, path: string, options: SaveOptions): Promise<Saved> {
  const { format, signal } = options;
  checkOutput(format, path, options.follows);
  if (format === 'sqlite') {
    const { saveDatabase } = await import('./save-database.ts');
    const save = (file: string): Promise<Saved> => saveDatabase(batches, file, options);
    return isRemoteAddress(path) ? (await import('./save-object.ts')).updateObject(path, options, save) : save(path);
  }
  const { result, bytes } = await saveBytes(path, options, (sink) =>
    writeSlice(batches, format, sink, signal, options),
  );
  return { entries: result.entries, bytes };
}
