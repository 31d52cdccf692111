import type { ByteReader, Chunks } from './byte-reader.ts';
import { Damage, Doubt, trailingBytes } from './damage.ts';
import { packingOf, TELLING_BYTES, type Compression } from './packing.ts';

const DECODERS = {
  gzip: () => import('./gzip.ts'),
  bzip2: () => import('./bzip2.ts'),
  xz: () => import('./xz.ts'),
  zstd: () => import('./zstd.ts'),
};

/** Each of the formats allows several streams in a row, as `cat` and parallel compressors make them. */
export async function* decompress(input: ByteReader, compression: Compression): Chunks {
  const { readStream } = await DECODERS[compression]();
  let doubt: Doubt | undefined;
  try {
    do {
      if (packingOf(await input.peek(TELLING_BYTES)) !== compression) throw trailingBytes(compression);
      try {
        yield* readStream(input);
      } catch (error) {
        if (!(error instanceof Doubt)) throw error;
        doubt ??= error;
      }
    } while (await input.skipPadding());
  } catch (error) {
    if (!doubt || !(error instanceof Damage)) throw error;
    throw new Damage(
      `${doubt.message} It also ${error.message}`,
      `${error.outcome} Some of its text may be wrong.`.trim(),
    );
  }
  if (doubt) throw doubt;
}
