// Saves to an s3:// address.
import { createReadStream } from 'node:fs';
import { appendFile, mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { KerfError, isCancelled } from '../../../../shared/errors.ts';
import { parseRemoteAddress } from '../../../../shared/source/remote-address.ts';
import type { Source } from '../../core/source/source.ts';
import type { RemoteStat } from '../../io/remote/base/transport.ts';
import { Bucket } from '../../io/remote/s3/bucket.ts';
import { readObject, statObject } from '../../io/remote/s3/read-objects.ts';
import { uploadObject } from '../../io/remote/s3/upload.ts';
import { spoolFolder } from '../../io/spool/spool-folder.ts';
import { describeFileError } from '../../io/system/file-errors.ts';
import type { Sink } from '../writers/output.ts';

const CHUNK_BYTES = 8 * 1024 * 1024;
const CHANGED = 'another program changed it meanwhile. Export again';

interface ObjectOptions {
  /** None of them is ever written. */
  sources: readonly Source[];
  signal?: AbortSignal;
}

async function withObject<T>(
  address: string,
  sources: readonly Source[],
  work: (bucket: Bucket, key: string) => Promise<T>,
): Promise<T> {
  const { authority, path } = parseRemoteAddress(address)!;
  const bucket = await Bucket.open(authority, 'write');
  try {
    if (sources.some(({ origin }) => origin.path === address))
      throw bucket.failure(path.slice(1), 'it is the log being read. Choose another key');
    return await work(bucket, path.slice(1));
  } finally {
    bucket.close();
  }
}

export const saveObject = <T>(
  address: string,
  { sources, signal }: ObjectOptions,
  write: (sink: Sink) => Promise<T>,
): Promise<T> => withObject(address, sources, (bucket, key) => uploadObject(bucket, key, write, signal));

/** S3 replaces an object without asking, which a window must not. */
export function refuseExistingObject(address: string, signal: AbortSignal): Promise<void> {
  return withObject(address, [], async (bucket, key) => {
    if (await statObject(bucket, key, signal))
      throw bucket.failure(key, 'it exists already. Choose another name, or choose to replace it');
  });
}

async function download(
  bucket: Bucket,
  key: string,
  { size, version }: RemoteStat,
  path: string,
  signal?: AbortSignal,
) {
  for (let offset = 0; offset < size; offset += CHUNK_BYTES) {
    const length = Math.min(CHUNK_BYTES, size - offset);
    const bytes = await readObject(bucket, key, { offset, length, version }, signal);
    if (bytes.length < length) throw bucket.failure(key, CHANGED);
    await appendFile(path, bytes);
  }
}

/** For output that needs a file: `update` changes a private copy of the object, or creates it, and that is uploaded. */
export function updateObject<T>(
  address: string,
  { sources, signal }: ObjectOptions,
  update: (path: string) => Promise<T>,
): Promise<T> {
  return withObject(address, sources, async (bucket, key) => {
    const before = await statObject(bucket, key, signal);
    let folder: string | undefined;
    try {
      folder = await mkdtemp(join(spoolFolder(), 'kerf-upload-'));
      const path = join(folder, 'copy');
      if (before) await download(bucket, key, before, path, signal);
      const result = await update(path).catch((error: unknown) => {
        if (!(error instanceof KerfError) || isCancelled(error)) throw error;
        throw new KerfError(
          error.kind,
          error.message.replace(path, () => address),
        );
      });
      async function send(sink: Sink): Promise<void> {
        for await (const chunk of createReadStream(path)) await sink(chunk as Buffer);
        if ((await statObject(bucket, key, signal))?.version !== before?.version) throw bucket.failure(key, CHANGED);
      }
      await uploadObject(bucket, key, send, signal);
      return result;
    } catch (error) {
      throw describeFileError(error, 'write', `a copy of ${address} in ${spoolFolder()}`);
    } finally {
      if (folder) await rm(folder, { recursive: true, force: true });
    }
  });
}
