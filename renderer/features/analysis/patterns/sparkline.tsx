import type { BinSpan } from '../../../../shared/api/pattern-model.ts';
import type { Range } from '../../../../shared/time/micros.ts';

const HEIGHT = 20;
/** A bin with one entry must not look like one with none. */
const MIN_BAR = 2;
const BAR_WIDTH = 0.76;

interface Props {
  bins: readonly number[];
  span: BinSpan;
  /** The range to highlight. */
  range?: Range;
}

/** Counts over time. The figures beside it say the same, so it is hidden from screen readers. */
export function Sparkline({ bins, span, range }: Props) {
  const highest = Math.max(...bins);
  const positionIn = (time: number): number =>
    bins.length * Math.max(0, Math.min(1, (time - span.from) / (span.until - span.from)));
  const from = positionIn(range?.from ?? -Infinity);
  const until = positionIn(range?.until ?? Infinity);
  // Highlighting a bin that barely overlaps the range would suggest entries that are not in it.
  const isMostlyInside = (bin: number): boolean =>
    Math.min(until, bin + 1) - Math.max(from, bin) >= Math.min(1, until - from) / 2;
  const barsWhere = (isInside: boolean): string =>
    bins
      .map((count, bin) => {
        if (count === 0 || isMostlyInside(bin) !== isInside) return '';
        const height = Math.max(MIN_BAR, (HEIGHT * count) / highest).toFixed(1);
        return `M${bin + (1 - BAR_WIDTH) / 2} ${HEIGHT}v-${height}h${BAR_WIDTH}v${height}z`;
      })
      .join('');
  const band = Math.max(1, until - from);
  return (
    <svg className="sparkline" viewBox={`0 0 ${bins.length} ${HEIGHT}`} preserveAspectRatio="none" aria-hidden>
      {range && <rect x={(from + until - band) / 2} width={band} height={HEIGHT} />}
      <path className="sparkline-outside" d={barsWhere(false)} />
      <path d={barsWhere(true)} />
    </svg>
  );
}
