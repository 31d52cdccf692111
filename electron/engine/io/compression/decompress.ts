import type { ByteReader, Chunks } from './byte-reader.ts';
import { ChecksumMismatch, Corruption, Damage, trailingBytes } from './damage.ts';
import { VERIFIED } from './layer.ts';
import { detectContainer, SIGNATURE_BYTES, type Compression } from './detect-container.ts';

const DECODERS = {
  gzip: () => import('./gzip.ts'),
  bzip2: () => import('./bzip2.ts'),
  xz: () => import('./xz.ts'),
  zstd: () => import('./zstd.ts'),
  lz4: () => import('./lz4.ts'),
};

/** A tar record. Tools that pad their output go no further. */
const MAX_PADDING_BYTES = 10_240;

async function hasNextStream(input: ByteReader): Promise<boolean> {
  const start = input.position;
  if (await input.skipPadding()) return true;
  if (input.position - start <= MAX_PADDING_BYTES) return false;
  throw new Damage('may be incomplete: it ends in a long run of NULs, as a crash leaves.', 'What it holds is shown.');
}

/** Each of the formats but brotli allows several streams in a row, as `cat` and parallel compressors make them. */
export async function* decompress(input: ByteReader, compression: Compression | 'brotli'): Chunks {
  if (compression === 'brotli') return yield* (await import('./brotli.ts')).decompressBrotli(input);
  const { readStream } = await DECODERS[compression]();
  let mismatch: ChecksumMismatch | undefined;
  try {
    do {
      if (detectContainer(await input.peek(SIGNATURE_BYTES)) !== compression) throw trailingBytes(compression);
      try {
        // Streams after a wrong checksum are decoded for salvage. Their own checksums say nothing of what came before.
        for await (const chunk of readStream(input)) if (!mismatch || chunk !== VERIFIED) yield chunk;
      } catch (error) {
        if (!(error instanceof ChecksumMismatch)) throw error;
        mismatch ??= error;
      }
    } while (await hasNextStream(input));
  } catch (error) {
    if (!mismatch || !(error instanceof Damage)) throw error;
    throw error === mismatch ? error : new Corruption(`${mismatch.message} It also ${error.message}`);
  }
  if (mismatch) throw mismatch;
}
