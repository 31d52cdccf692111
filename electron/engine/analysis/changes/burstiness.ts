const MIN_BINS = 4;

const sumOf = (numbers: readonly number[]): number => numbers.reduce((sum, number) => sum + number, 0);

/** Pearson's estimate of the variance over the mean, for counts that should follow the exposures. */
function dispersion(counts: readonly number[], exposures: readonly number[]): number {
  const rate = sumOf(counts) / sumOf(exposures);
  const squares = counts.map((count, at) => (count - rate * exposures[at]!) ** 2 / (rate * exposures[at]!));
  return sumOf(squares) / (counts.length - 1);
}

/**
 * A spike seldom ends exactly at the range's edge, so adjacent high bins count as part of it, not as normal variation.
 */
function withAdjacentBins(bins: readonly number[], [first, last]: readonly [number, number]): [number, number] {
  const mean = sumOf(bins) / bins.length;
  let from = first;
  let to = last;
  while (bins[from - 1]! > mean) from--;
  while (bins[to + 1]! > mean) to++;
  return [from, to];
}

/**
 * The overdispersion of a count outside the range: 1 for a steady count, far more for an hourly job or start-up
 * messages. Evidence is divided by it. `size` is the number of entries in the finding.
 */
export function burstiness(
  bins: readonly number[],
  allBins: readonly number[],
  insideBins: readonly [first: number, last: number],
  { isRise, size }: { isRise: boolean; size: number },
): number {
  const [first, last] = isRise ? withAdjacentBins(bins, insideBins) : insideBins;
  const isOutside = (_: number, bin: number): boolean => (bin < first || bin > last) && allBins[bin]! > 0;
  const counts = bins.filter(isOutside);
  const traffic = allBins.filter(isOutside);
  const mean = sumOf(counts) / counts.length;
  if (counts.length < MIN_BINS || mean === 0) return 1;
  const byClock = traffic.map(() => 1);
  const extra = Math.min(dispersion(counts, traffic), dispersion(counts, byClock)) - 1;
  // Slow drift adds variance in proportion to the count, so a finding smaller than a bin gets only its share.
  return 1 + Math.max(0, extra) * Math.min(1, size / mean);
}
