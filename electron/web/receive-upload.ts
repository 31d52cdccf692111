import { createWriteStream } from 'node:fs';
import { rm, rmdir, statfs, utimes } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { dirname } from 'node:path';
import { finished } from 'node:stream/promises';
import { describeCount } from '../../shared/text/describe-count.ts';
import type { PrivateFolder } from './private-folder.ts';
import { HttpError } from './http-error.ts';

/** Left free, so that an upload never fills the disk of a server that is already short of space. */
const MIN_FREE_BYTES = 100e6;

const WRITE_BUFFER_BYTES = 1 << 20;

const megabytes = (bytes: number): string => `${describeCount(Math.ceil(bytes / 1e6))} MB`;

const noSpace = (folder: PrivateFolder, name: string, detail: string): HttpError =>
  new HttpError(
    507,
    `There is no room for a copy of ${name} in ${folder.parent}: ${detail}. ` +
      'Use Open, which needs no copy, or start Kerf with TMPDIR set to a larger disk.',
  );

export async function requireFreeSpace(folder: PrivateFolder, name: string, bytes: number): Promise<void> {
  // If the free space is unknown, a full disk shows up as a failed write.
  const disk = await statfs(folder.parent).catch(() => null);
  if (!disk) return;
  const usable = Math.max(0, disk.bavail * disk.bsize - MIN_FREE_BYTES);
  if (bytes > usable)
    throw noSpace(folder, name, `it takes ${megabytes(bytes)}, and ${megabytes(usable)} can be spared`);
}

/** Not `pipeline`, which on a failed write would destroy the request, and with it the socket that the reply needs. */
async function writeBody(request: IncomingMessage, path: string): Promise<void> {
  const file = createWriteStream(path, { flags: 'wx', mode: 0o600, highWaterMark: WRITE_BUFFER_BYTES });
  finished(request).catch((error) => file.destroy(error));
  await finished(request.pipe(file));
}

/**
 * Streams the request's body to a file and returns its path. The file keeps its modification time, from which
 * timestamps without a year take theirs. A cancelled or failed upload leaves nothing.
 */
export async function receiveUpload(
  request: IncomingMessage,
  folder: PrivateFolder,
  { name, modified, batch, folders }: { name: string; modified: Date; batch?: string | null; folders?: string[] },
): Promise<string> {
  await requireFreeSpace(folder, name, Number(request.headers['content-length'] ?? 0));
  const path = folder.newPath(name, batch, folders);
  try {
    await writeBody(request, path);
    await utimes(path, new Date(), modified);
    return path;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'EEXIST') await rm(path, { force: true });
    // This fails while the folder holds other files of the batch.
    await rmdir(dirname(path)).catch(() => {});
    // A browser reads the reply only once the rest of its upload has been consumed.
    await finished(request.resume());
    throw code === 'ENOSPC' || code === 'EDQUOT' ? noSpace(folder, name, 'the disk filled up') : error;
  }
}
