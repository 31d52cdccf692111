import type { Timeline } from '../../../../shared/api/stats-model.ts';
import { levelOfCode } from '../../../../shared/entry/level.ts';
import { spanOfGrid } from '../../../../shared/stats/time-grid.ts';
import { writeStep } from '../../../../shared/stats/write-step.ts';
import { counted, describeCount } from '../../../../shared/text/describe-count.ts';
import type { Micros } from '../../../../shared/time/micros.ts';
import { markup, type Markup } from './html-text.ts';
import { writeTime, type Report } from './report.ts';

const WIDTH = 1000;
const HEIGHT = 100;

const sum = (counts: readonly number[]): number => counts.reduce((total, count) => total + count, 0);

/** Stacked with the most severe level on the baseline, as in the window. */
function barsOf(levels: number[][], count: number): { bars: Markup[]; peak: number } {
  const totals = Array.from({ length: count }, (_, bucket) => sum(levels.map((counts) => counts[bucket] ?? 0)));
  const peak = Math.max(...totals);
  const space = WIDTH / count;
  const tops = new Float64Array(count);
  const bars = [...levels.entries()].reverse().flatMap(([code, counts]) => {
    const boxes = counts.map((entries, bucket) => {
      if (entries === 0) return '';
      const height = Math.max(1, (HEIGHT * entries) / peak);
      const top = HEIGHT - (tops[bucket]! += height);
      const width = (0.85 * space).toFixed(1);
      return `M${(bucket * space).toFixed(1)} ${top.toFixed(1)}h${width}v${height.toFixed(1)}h-${width}z`;
    });
    return counts.length === 0 ? [] : markup`<path class="${levelOfCode(code) ?? 'none'}" d="${boxes.join('')}"/>`;
  });
  return { bars, peak };
}

/** The counts over time, with the range shaded and a numbered link at each finding. */
export function timelineChart(timeline: Timeline, { findings, range, zone }: Report): Markup {
  const { from, until } = spanOfGrid(timeline);
  const xOf = (time: Micros): number => Math.round(WIDTH * Math.max(0, Math.min(1, (time - from) / (until - from))));
  const [left, right] = [xOf(range?.from ?? from), xOf(range?.until ?? until)];
  const shade = range && markup`<rect class="range" x="${left}" width="${right - left}" height="${HEIGHT}"/>`;
  const marks = findings.map(({ time }, index) => {
    if (time === null || time < from || time >= until) return null;
    return markup`<a href="#finding-${index + 1}"><line x1="${xOf(time)}" x2="${xOf(time)}" y1="-4" y2="${HEIGHT}"/>
<text x="${xOf(time)}" y="-8">${index + 1}</text></a>`;
  });

  function figure(subject: string, levels: number[][]): Markup {
    const { bars, peak } = barsOf(levels, timeline.count);
    const legend = [...levels.entries()].reverse().map(([code, counts]) => {
      const level = levelOfCode(code);
      return (
        level &&
        counts.length > 0 &&
        markup`<span><i class="${level}"></i>${describeCount(sum(counts))} ${level}</span>`
      );
    });
    return markup`<figure>
<figcaption><span>${subject} per ${writeStep(timeline.step)}, up to ${describeCount(peak)}</span>${legend}</figcaption>
<svg viewBox="-8 -22 ${WIDTH + 16} ${HEIGHT + 22}" role="group" aria-label="${subject} over time">${shade}${bars}${marks}</svg>
<p class="axis"><span>${writeTime(from, zone)}</span><span>${writeTime(until, zone)}</span></p>
</figure>`;
  }

  const outliers = timeline.earlier + timeline.later;
  return markup`${figure('Entries', timeline.levels)}${timeline.matchLevels ? figure('Matches', timeline.matchLevels) : null}
${outliers > 0 && markup`<p>Not drawn: ${counted(outliers, 'entry', 'entries')} far outside this span.</p>`}`;
}
