import { memo } from 'react';
import type { FieldSeries } from '../../../../shared/api/stats-model.ts';
import type { TimeSpan } from '../../../../shared/stats/time-grid.ts';
import type { Plot } from './plot.ts';

const HEAT_SHADES = 8;

/** A bucket with no numbers breaks the line. Each run starts with a dot, so that a lone bucket shows. */
function linePath(values: (number | null)[], [bottom = 0, top = 1]: number[]): string {
  const steps = values.map((value, bucket) => {
    if (value === null) return '';
    const point = `${bucket + 0.5} ${(1 - (value - bottom) / (top - bottom)).toFixed(4)}`;
    return (values[bucket - 1] ?? null) === null ? `M${point}h0` : `L${point}`;
  });
  return steps.join('');
}

/** One path for each shade. Shades are logarithmic, so that a few outliers show beside a dense band. */
function heatPaths(heat: number[][]): string[] {
  const peak = heat.reduce((max, bins) => Math.max(max, ...bins), 1);
  const paths = Array.from({ length: HEAT_SHADES }, () => '');
  for (const [bucket, bins] of heat.entries()) {
    for (const [bin, count] of bins.entries()) {
      if (count === 0) continue;
      const shade = Math.round(((HEAT_SHADES - 1) * Math.log(count)) / Math.log(Math.max(peak, 2)));
      paths[shade] += `M${bucket} ${1 - bin / bins.length}h1V${1 - (bin + 1) / bins.length}h-1z`;
    }
  }
  return paths;
}

interface Props extends TimeSpan {
  data: FieldSeries;
  plot: Plot;
}

/** Drawn in buckets across and shares of the height down, and stretched over the timeline's span. */
export const PlotMarks = memo(function PlotMarks({ data: { grid, heat }, plot, from, until }: Props) {
  const viewBox = `${(from - grid.from) / grid.step} 0 ${(until - from) / grid.step} 1`;
  return (
    <svg viewBox={viewBox} preserveAspectRatio="none" aria-hidden>
      {plot.isHeat &&
        heatPaths(heat).map((path, shade) => (
          <path key={shade} className="chart-heat" d={path} opacity={0.25 + (0.75 * shade) / (HEAT_SHADES - 1)} />
        ))}
      {plot.lines.map(({ colour, values }) => (
        <path key={colour} className="chart-line" data-colour={colour} d={linePath(values, plot.levels)} />
      ))}
    </svg>
  );
});
