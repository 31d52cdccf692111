import type { ByteReader, Chunks } from './byte-reader.ts';
import type { CheckpointQueue } from './checkpoint-queue.ts';
import { ChecksumMismatch, Corruption, Damage, trailingBytes } from './damage.ts';
import { VERIFIED } from './layer.ts';
import { detectContainer, SIGNATURE_BYTES, type Compression } from './detect-container.ts';

type ReadStream = (input: ByteReader, checkpoints?: CheckpointQueue) => Chunks;

const DECODERS: Record<Compression, () => Promise<{ readStream: ReadStream }>> = {
  gzip: () => import('./gzip.ts'),
  bzip2: () => import('./bzip2.ts'),
  xz: () => import('./xz.ts'),
  zstd: () => import('./zstd.ts'),
  lz4: () => import('./lz4.ts'),
};

/** A tar record. Tools that pad their output go no further. */
const MAX_PADDING_BYTES = 10_240;

async function hasNextStream(input: ByteReader, checkpoints?: CheckpointQueue): Promise<boolean> {
  const start = input.position;
  if (await input.skipPadding()) {
    // A span's decoder expects each stream to follow the last at once.
    if (checkpoints && input.position > start) checkpoints.isStopped = true;
    return true;
  }
  if (input.position - start <= MAX_PADDING_BYTES) return false;
  throw new Damage('may be incomplete: it ends in a long run of NULs, as a crash leaves.', 'What it holds is shown.');
}

/** Each of the formats but brotli allows several streams in a row, as `cat` and parallel compressors make them. */
export async function* decompress(
  input: ByteReader,
  compression: Compression | 'brotli',
  checkpoints?: CheckpointQueue,
): Chunks {
  if (compression === 'brotli') return yield* (await import('./brotli.ts')).decompressBrotli(input);
  const { readStream } = await DECODERS[compression]();
  let mismatch: ChecksumMismatch | undefined;
  try {
    do {
      if (detectContainer(await input.peek(SIGNATURE_BYTES)) !== compression) throw trailingBytes(compression);
      try {
        // Streams after a wrong checksum are decoded for salvage. Their own checksums say nothing of what came before.
        for await (const chunk of readStream(input, checkpoints)) {
          if (checkpoints) checkpoints.decodedBytes += chunk.length;
          if (!mismatch || chunk !== VERIFIED) yield chunk;
        }
      } catch (error) {
        if (!(error instanceof ChecksumMismatch)) throw error;
        mismatch ??= error;
        if (checkpoints) checkpoints.isStopped = true;
      }
    } while (await hasNextStream(input, checkpoints));
  } catch (error) {
    if (!mismatch || !(error instanceof Damage)) throw error;
    throw error === mismatch ? error : new Corruption(`${mismatch.message} It also ${error.message}`);
  }
  if (mismatch) throw mismatch;
}
