import { createWriteStream } from 'node:fs';
import { rm, rmdir, statfs, utimes } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { dirname } from 'node:path';
import { finished } from 'node:stream/promises';
import { describeCount } from '../../shared/text/describe-count.ts';
import type { PrivateFolder } from './private-folder.ts';
import { Refusal } from './refusal.ts';

/** The machine may be a server in trouble: an upload must never be what fills its disk. */
const SPARE_BYTES = 100e6;

const WRITE_BUFFER_BYTES = 1 << 20;

const megabytes = (bytes: number): string => `${describeCount(Math.ceil(bytes / 1e6))} MB`;

const noRoom = (folder: PrivateFolder, name: string, detail: string): Refusal =>
  new Refusal(
    507,
    `There is no room for a copy of ${name} in ${folder.parent}: ${detail}. ` +
      'Use Open, which needs no copy, or start Kerf with TMPDIR set to a larger disk.',
  );

export async function requireRoom(folder: PrivateFolder, name: string, bytes: number): Promise<void> {
  // Where the system cannot tell, the write itself will.
  const disk = await statfs(folder.parent).catch(() => null);
  if (!disk) return;
  const usable = Math.max(0, disk.bavail * disk.bsize - SPARE_BYTES);
  if (bytes > usable)
    throw noRoom(folder, name, `it takes ${megabytes(bytes)}, and ${megabytes(usable)} can be spared`);
}

/** Not `pipeline`, which on a failed write would destroy the request, and with it the socket that the reply needs. */
async function writeBody(request: IncomingMessage, path: string): Promise<void> {
  const file = createWriteStream(path, { flags: 'wx', mode: 0o600, highWaterMark: WRITE_BUFFER_BYTES });
  finished(request).catch((error) => file.destroy(error));
  await finished(request.pipe(file));
}

/**
 * Streams the request's body to a file and returns its path. The file keeps its time of modification, from which
 * timestamps without a year take theirs. A cancelled or failed upload leaves nothing.
 */
export async function receiveUpload(
  request: IncomingMessage,
  folder: PrivateFolder,
  { name, modified, batch, folders }: { name: string; modified: Date; batch?: string | null; folders?: string[] },
): Promise<string> {
  await requireRoom(folder, name, Number(request.headers['content-length'] ?? 0));
  const path = folder.newPath(name, batch, folders);
  try {
    await writeBody(request, path);
    await utimes(path, new Date(), modified);
    return path;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'EEXIST') await rm(path, { force: true });
    // It stays while it holds others of the batch.
    await rmdir(dirname(path)).catch(() => {});
    // A browser looks at the reply only once the rest of its upload has been taken.
    await finished(request.resume());
    throw code === 'ENOSPC' || code === 'EDQUOT' ? noRoom(folder, name, 'the disk filled up') : error;
  }
}
