import type { Codec } from '../text/codec.ts';
import { detectFormat } from './detect-format.ts';
import type { Format } from './format.ts';
import type { SampleLine } from './sample-line.ts';

export const withLayout = <F extends Format>(format: F, layout: string): F => ({
  ...format,
  time: { ...format.time, format: layout },
});

/** The known format that fits best when its timestamps are read with the user's layout. */
export function formatWithLayout(
  layout: string,
  sample: readonly SampleLine[],
  candidates: readonly Format[],
  codec: Codec,
): Format {
  const withUserLayout = candidates.map((format) => (format.time ? withLayout(format, layout) : format));
  const known = detectFormat(sample, withUserLayout, codec);
  // Fitting a format to its keys may have added layouts.
  return known.time ? withLayout(known, layout) : known;
}
