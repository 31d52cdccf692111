import type { CSSProperties } from 'react';
import type { Timeline } from '../../../../shared/api/stats-model.ts';
import { writeStep } from '../../../../shared/stats/write-step.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { counted, writeCount } from '../../../ui/text/write-number.ts';
import type { BucketSummary } from './describe-timeline.ts';
import { peaksOf } from './draw-bars.ts';

const swatch = (name: string): CSSProperties => ({ '--bar': `var(--bar-${name})` }) as CSSProperties;

export function BucketCaption({ bucketSummary: { when, entries, levels, matches } }: { bucketSummary: BucketSummary }) {
  return (
    <p className="timeline-caption">
      <strong>{when}</strong>
      <span>{entries}</span>
      {matches && (
        <span data-bar style={swatch('match')}>
          {matches}
        </span>
      )}
      {levels.map(({ level, text }) => (
        <span key={level} data-bar style={swatch(level)}>
          {text}
        </span>
      ))}
    </p>
  );
}

export function ScaleCaption({ timeline }: { timeline: Timeline }) {
  const { entries, matches, magnified } = peaksOf(timeline);
  const upTo = timeline.exact ? 'up to' : 'up to about';
  const whyEmpty = timeline.exact
    ? 'No entries here'
    : timeline.isProbed
      ? 'No probe found entries here'
      : 'Counting entries…';
  return (
    <p className="timeline-caption">
      <span>
        {entries === 0 ? whyEmpty : `Entries per ${writeStep(timeline.step)}, ${upTo} ${writeCount(entries)}`}
        {timeline.isProbed && entries > 0 && ', estimated from probes'}
      </span>
      {timeline.matches && (matches > 0 || timeline.exact) && (
        <span data-bar style={swatch('match')}>
          {matches === 0
            ? 'No matches here'
            : `Matches, ${upTo} ${writeCount(matches)}${magnified ? ', on their own scale' : ''}`}
        </span>
      )}
    </p>
  );
}

/** Buttons for outliers: entries whose timestamps are too far from the rest to be drawn with them. */
export function Outliers({ tab, timeline: { earlier, later, usual, whole } }: { tab: Tab; timeline: Timeline }) {
  const sides = [
    { name: 'earlier', count: whole.from < usual.from ? earlier : 0, range: { from: null, until: usual.from } },
    { name: 'later', count: whole.until > usual.until ? later : 0, range: { from: usual.until, until: null } },
  ];
  return sides.map(
    ({ name, count, range }) =>
      count > 0 && (
        <button
          key={name}
          className="timeline-outliers"
          title="Outliers, left out of the chart. Click to show them."
          onClick={() => void tab.view.change({ range })}
        >
          {counted(count, 'entry', 'entries')} far {name}
        </button>
      ),
  );
}
