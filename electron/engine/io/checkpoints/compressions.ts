import { addon } from '../bytes/addon.ts';
import type { SpanDecoder } from '../compression/span.ts';

/** The compressions that have checkpoints. The first spans are spooled too: more of them, the slower the decoder. */
export const COMPRESSIONS = {
  gzip: { spooledSpans: 1, load: () => import('../compression/gzip.ts') },
  zstd: { spooledSpans: 4, load: () => import('../compression/zstd-wasm.ts') },
  xz: { spooledSpans: 32, load: () => import('../compression/xz.ts') },
  bzip2: { spooledSpans: 32, load: () => import('../compression/bzip2.ts') },
};

export type SeekableCompression = keyof typeof COMPRESSIONS;

/** Only the addon can start inside a gzip member. */
export const hasCheckpoints = (format: string): format is SeekableCompression =>
  format in COMPRESSIONS && (format !== 'gzip' || addon() !== null);

const decoders = new Map<SeekableCompression, Promise<SpanDecoder>>();

export function spanDecoderFor(compression: SeekableCompression): Promise<SpanDecoder> {
  const decoder =
    decoders.get(compression) ?? COMPRESSIONS[compression].load().then((module) => module.loadSpanDecoder());
  decoders.set(compression, decoder);
  return decoder;
}
