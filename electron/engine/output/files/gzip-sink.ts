import { promisify } from 'node:util';
import { pipeline } from 'node:stream/promises';
import { createGzip, gzip } from 'node:zlib';
import type { Sink } from '../writers/output.ts';

/** Each write is a gzip member of its own, so the file is whole at every moment, as following needs. */
export const gzipEachWrite =
  (sink: Sink): Sink =>
  async (bytes) =>
    sink(await promisify(gzip)(bytes));

/** Gives `write` a sink that compresses into `sink`. */
export async function throughGzip<T>(sink: Sink, write: (sink: Sink) => Promise<T>): Promise<T> {
  const stream = createGzip({ chunkSize: 128 * 1024 });
  const drained = pipeline(stream, async (pieces: AsyncIterable<Buffer>) => {
    for await (const piece of pieces) await sink(piece);
  });
  let onFailure = (_error: unknown): void => {};
  let failure: unknown;
  // A write is not called back once the disk has failed.
  drained.catch((error: unknown) => onFailure((failure = error)));
  const compress: Sink = (bytes) =>
    new Promise((resolve, reject) => {
      onFailure = reject;
      if (failure) reject(failure);
      else stream.write(bytes, (error) => error || resolve());
    });
  try {
    const result = await write(compress);
    stream.end();
    await drained;
    return result;
  } finally {
    stream.destroy();
    await drained.catch(() => {});
  }
}
