import type { Source } from './source.ts';

const PLACES = 24;
const PLACE_BYTES = 8 * 1024;

/** The entries that start in `[from, until)` of a source. */
export interface SampleRange {
  source: Source;
  from: number;
  until: number;
}

/** Short stretches, spread evenly over a log. */
export function* sampleRanges(sources: readonly Source[]): Generator<SampleRange> {
  const step = Math.ceil(sources.length / PLACES);
  const sampled = sources.filter((_, index) => index % step === 0);
  const placesEach = Math.ceil(PLACES / sampled.length);
  for (const source of sampled) {
    const { start, size } = source.spec.extent;
    const stride = Math.max(PLACE_BYTES, Math.ceil((size - start) / placesEach));
    for (let from = start; from < size; from += stride) yield { source, from, until: from + PLACE_BYTES };
  }
}
