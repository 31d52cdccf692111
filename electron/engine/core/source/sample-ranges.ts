import type { Source } from './source.ts';

const SAMPLE_COUNT = 24;
const SAMPLE_BYTES = 8 * 1024;

/** The entries that start in `[from, until)` of a source. */
export interface SampleRange {
  source: Source;
  from: number;
  until: number;
}

/** Short byte ranges, spread evenly over a log. */
export function* sampleRanges(sources: readonly Source[]): Generator<SampleRange> {
  const step = Math.ceil(sources.length / SAMPLE_COUNT);
  const sampled = sources.filter((_, index) => index % step === 0);
  const samplesEach = Math.ceil(SAMPLE_COUNT / sampled.length);
  for (const source of sampled) {
    const { start, size } = source.spec.extent;
    const stride = Math.max(SAMPLE_BYTES, Math.ceil((size - start) / samplesEach));
    for (let from = start; from < size; from += stride) yield { source, from, until: from + SAMPLE_BYTES };
  }
}
