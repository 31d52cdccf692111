import { MIN_HOLE_BYTES } from '../../io/bytes/holes.ts';
import type { Source } from './source.ts';

const DEFAULT_SAMPLE = { count: 24, bytes: 8 * 1024 };

/** The entries that start in `[from, until)` of a source. */
export interface SampleRange {
  source: Source;
  from: number;
  until: number;
}

/** Short byte ranges, spread evenly over a log. */
export function* sampleRanges(sources: readonly Source[], { count, bytes } = DEFAULT_SAMPLE): Generator<SampleRange> {
  const step = Math.ceil(sources.length / count);
  const sampled = sources.filter((_, index) => index % step === 0);
  const samplesEach = Math.ceil(count / sampled.length);
  for (const source of sampled) {
    const { start, size } = source.spec.extent;
    const stride = Math.max(bytes, Math.ceil((size - start) / samplesEach));
    for (let from = start; from < size; from += stride) yield { source, from, until: from + bytes };
  }
}

/** A reader looks a little beyond the end of its range. */
const MARGIN_BYTES = 4096;

/** Fetches the ranges of remote sources in one round trip, where reading them would take one for each. */
export async function fetchSamples(ranges: Iterable<SampleRange>, signal: AbortSignal): Promise<void> {
  const fetch = async ({ source, from, until }: SampleRange): Promise<void> =>
    source.spec.extent.byteSource.remote?.fetch([{ from: from - MIN_HOLE_BYTES, until: until + MARGIN_BYTES }], {
      signal,
    });
  await Promise.all(Array.from(ranges, fetch));
}
