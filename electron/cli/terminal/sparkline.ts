// Counts over time as a terminal shows them.

const BARS = '▁▂▃▄▅▆▇█';
const BINS_A_BAR = 3;

export function sparkline(bins: readonly number[]): string {
  const sums = Array.from({ length: Math.ceil(bins.length / BINS_A_BAR) }, (_, bar) =>
    bins.slice(bar * BINS_A_BAR, (bar + 1) * BINS_A_BAR).reduce((sum, count) => sum + count, 0),
  );
  const highest = Math.max(...sums);
  return sums.map((sum) => (sum === 0 ? '·' : BARS[Math.ceil((sum / highest) * BARS.length) - 1])).join('');
}
