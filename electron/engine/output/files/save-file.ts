import { realpathSync, rmSync, type Stats } from 'node:fs';
import { open, rename, type FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { KerfError } from '../../../../shared/errors.ts';
import { describeFileError } from '../../io/system/file-errors.ts';
import { isSameFile, statsAt, statsIfAny } from '../../io/system/file-identity.ts';
import type { Source } from '../../core/source/source.ts';
import type { Sink } from '../writers/output.ts';

/** Refuses to write to a source, whichever link or path leads to it, or to the file that now has a source's name. */
export function refuseSource(target: Stats | undefined, name: string, sources: readonly Source[]): void {
  const isTarget = ({ origin }: Source): boolean =>
    isSameFile(origin.stats, target) || isSameFile(statsAt(origin.path), target);
  const source = sources.find(isTarget);
  if (source)
    throw new KerfError(
      'failure',
      `Cannot write ${name}: it is the log being read (${source.path}). Choose another file.`,
    );
}

function sinkOf(file: FileHandle): Sink {
  return async (bytes) => {
    for (let done = 0; done < bytes.length;) done += (await file.write(bytes, done)).bytesWritten;
  };
}

async function writeTo<T>(file: FileHandle, write: (sink: Sink) => Promise<T>): Promise<T> {
  try {
    return await write(sinkOf(file));
  } finally {
    await file.close();
  }
}

/** `fill` writes a temporary file in the same folder, which is then renamed to `path`, or removed after a failure. */
export async function replaceFile<T>(
  path: string,
  existing: Stats | undefined,
  fill: (temporary: string, sink: Sink) => Promise<T>,
): Promise<T> {
  const target = existing ? realpathSync(path) : path;
  const temporary = join(dirname(target), `.kerf-${process.pid}-${Math.random().toString(36).slice(2)}.part`);
  const file = await open(temporary, 'wx', existing ? (existing.mode & 0o777) | 0o600 : 0o666);
  try {
    const result = await writeTo(file, async (sink) => {
      const filled = await fill(temporary, sink);
      await file.sync();
      return filled;
    });
    await rename(temporary, target);
    return result;
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/** Writes a file whole or not at all. A device or pipe, and with `inPlace` any file, is written directly. */
export async function saveFile<T>(
  path: string,
  sources: readonly Source[],
  write: (sink: Sink) => Promise<T>,
  inPlace = false,
): Promise<T> {
  try {
    const existing = statsIfAny(path);
    refuseSource(existing, path, sources);
    if (inPlace || (existing && !existing.isFile())) return await writeTo(await open(path, 'w'), write);
    return await replaceFile(path, existing, (_temporary, sink) => write(sink));
  } catch (error) {
    throw describeFileError(error, 'write', path);
  }
}
