import { levelOfCode } from '../../../../shared/entry/level.ts';
import type { Timeline } from '../../../../shared/api/stats-model.ts';
import type { TimeSpan } from '../../../../shared/stats/time-grid.ts';
import { totalsOf } from './describe-timeline.ts';
import { shareOf } from './spans.ts';

/** In CSS pixels: one entry must not look like none, nor one error vanish among thousands of other entries. */
const MIN_BAR = 3;
const MIN_SEVERE = 1;
const MAX_BAR_WIDTH = 48;
/** Matches whose peak is a smaller share of the entries' peak get a scale of their own. */
const OWN_SCALE_BELOW = 0.25;
const OWN_SCALE_HEIGHT = 0.7;
const FADED = 0.35;
const QUIET_LEVELS = new Set(['none', 'trace', 'debug', 'info']);

/** The highest entry and match counts, and whether matches are drawn on their own scale. */
export function peaksOf(timeline: Timeline) {
  const entries = Math.max(...totalsOf(timeline));
  const matches = Math.max(0, ...(timeline.matches ?? []));
  return { entries, matches, magnified: matches > 0 && matches < OWN_SCALE_BELOW * entries };
}

/** A canvas cannot read `light-dark()`, so the element resolves it. */
function colourOf(canvas: HTMLCanvasElement, name: string): string {
  canvas.style.color = `var(--bar-${name})`;
  return getComputedStyle(canvas).color;
}

/** Stacks each bucket's levels with the most severe on the baseline, where their heights can be compared. */
export function drawBars(canvas: HTMLCanvasElement, timeline: Timeline, span: TimeSpan): void {
  const scale = window.devicePixelRatio;
  const width = (canvas.width = Math.round(canvas.clientWidth * scale));
  const height = (canvas.height = Math.round(canvas.clientHeight * scale));
  const context = canvas.getContext('2d');
  const peaks = peaksOf(timeline);
  if (!context || peaks.entries === 0) return;

  function fillBar(bucket: number, bottom: number, top: number): void {
    const edgeOf = (index: number): number => Math.round(width * shareOf(span, timeline.from + index * timeline.step));
    const [left, space] = [edgeOf(bucket), edgeOf(bucket + 1) - edgeOf(bucket)];
    const barWidth = Math.max(
      1,
      Math.min(MAX_BAR_WIDTH * scale, space > 3 * scale ? space - Math.round(scale) : space),
    );
    context!.fillRect(left, height - top, barWidth, top - bottom);
  }

  function stack(levels: number[][], pixelsPerEntry: number, colourName: (level: string) => string): void {
    const sums = new Float64Array(timeline.count);
    const tops = new Float64Array(timeline.count);
    for (const [code, counts] of [...levels.entries()].reverse()) {
      const level = levelOfCode(code) ?? 'none';
      const minimum = /error|fatal/.test(level) ? Math.round(MIN_SEVERE * scale) : 0;
      context!.fillStyle = colourOf(canvas, colourName(level));
      for (const [bucket, count] of counts.entries()) {
        if (count === 0) continue;
        const bottom = tops[bucket]!;
        const isLast = levels.every((others, other) => other >= code || !others[bucket]);
        const exactTop = Math.round(pixelsPerEntry * (sums[bucket]! += count));
        tops[bucket] = Math.max(exactTop, bottom + minimum, isLast ? Math.round(MIN_BAR * scale) : 0);
        fillBar(bucket, bottom, tops[bucket]);
      }
    }
  }

  context.globalAlpha = timeline.matches ? FADED : 1;
  stack(timeline.levels, height / peaks.entries, (level) => level);
  if (!timeline.matches) return;
  context.globalAlpha = 1;
  const perMatch = peaks.magnified ? (OWN_SCALE_HEIGHT * height) / peaks.matches : height / peaks.entries;
  // The greys of the quiet levels would not stand out from the faded bars behind them.
  stack(timeline.matchLevels ?? [timeline.matches], perMatch, (level) => (QUIET_LEVELS.has(level) ? 'match' : level));
}
