import { realpathSync, rmSync, type Stats } from 'node:fs';
import { open, rename, type FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { KerfError } from '../../../../shared/errors.ts';
import { describeFileError } from '../../io/system/file-errors.ts';
import { isSameFile, statsAt, statsIfAny } from '../../io/system/file-identity.ts';
import type { Source } from '../../core/source/source.ts';
import type { Sink } from '../writers/output.ts';

/** Knows a source by its identity, whatever link or spelling leads to it, and by whatever now has its name. */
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

/** Has `fill` make an empty neighbour into the new file, which then takes the name; after a failure nothing is left. */
export async function replaceFile<T>(
  path: string,
  existing: Stats | undefined,
  fill: (neighbour: string, sink: Sink) => Promise<T>,
): Promise<T> {
  const target = existing ? realpathSync(path) : path;
  const neighbour = join(dirname(target), `.kerf-${process.pid}-${Math.random().toString(36).slice(2)}.part`);
  const file = await open(neighbour, 'wx', existing ? (existing.mode & 0o777) | 0o600 : 0o666);
  try {
    const result = await writeTo(file, async (sink) => {
      const filled = await fill(neighbour, sink);
      await file.sync();
      return filled;
    });
    await rename(neighbour, target);
    return result;
  } catch (error) {
    rmSync(neighbour, { force: true });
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
    return await replaceFile(path, existing, (_neighbour, sink) => write(sink));
  } catch (error) {
    throw describeFileError(error, 'write', path);
  }
}
