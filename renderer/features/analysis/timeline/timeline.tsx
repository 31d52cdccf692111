import { Maximize2, ZoomIn, ZoomOut } from 'lucide-react';
import { useId, useMemo, useRef, type CSSProperties } from 'react';
import type { Timeline } from '../../../../shared/api/stats-model.ts';
import type { TimeSpan } from '../../../../shared/stats/time-grid.ts';
import { isTimed } from '../../../model/log/log-state.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { Meter } from '../../../ui/controls/meter.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { Contents, Region, type TabProps } from '../../layout/region.tsx';
import { ScaleCaption, Outliers, BucketCaption } from './caption.tsx';
import { spanOfBuckets, summarise, summariseBuckets, writeBucketSummary } from './describe-timeline.ts';
import { lengthOf, MIN_SPAN, shareOf } from './spans.ts';
import { ticksOver } from './ticks.ts';
import { timelineStrip, zoomOf } from './timeline-state.ts';
import { useBars } from './use-bars.ts';
import { useChartInput } from './use-chart-input.ts';
import { useTimeline } from './use-timeline.ts';
import './timeline.css';

/** Above the chart, before the zoom buttons. */
export const timelineButtons = new Region();

export interface AxisProps extends TabProps {
  timeline: Timeline;
  span: TimeSpan;
}

/** Strips that share the timeline's buckets and its axis. */
export const underTimeline = new Region<AxisProps>();

/** Along the chart's top edge. Each places itself by its share of the span. */
export const timelineMarks = new Region<AxisProps>();

const TICK_PIXELS = 100;
const KEYS_HELP = 'Arrow keys move, Enter jumps there; with Shift, Enter chooses a range. Plus and minus zoom.';

/** The CSS position of a time range within the span, clipped to the chart. */
export function positionIn(span: TimeSpan, from: number | null, until: number | null): CSSProperties {
  const within = (time: number): number => 100 * Math.max(0, Math.min(1, shareOf(span, time)));
  const [left, right] = [within(from ?? -Infinity), within(until ?? Infinity)];
  return { left: `${left}%`, width: `${right - left}%` };
}

/** Marks the times of the rows on screen. It is a component of its own, as it changes with every scroll. */
function ViewportMark({ tab, span }: { tab: Tab; span: TimeSpan }) {
  const rows = useStore(tab.viewport, (state) => state.rows);
  const times = rows.flatMap(({ row: { time } }) =>
    time !== null && time >= span.from && time < span.until ? [time] : [],
  );
  if (times.length === 0) return null;
  return <div className="timeline-viewport" style={positionIn(span, Math.min(...times), Math.max(...times))} />;
}

type ChartProps = ReturnType<typeof useTimeline> & { tab: Tab; timeline: Timeline; span: TimeSpan };

function Chart({ tab, timeline, span, range, zone, width, done, isZoomed }: ChartProps) {
  const chart = useRef<HTMLDivElement>(null);
  const canvas = useBars(timeline, span);
  const summaryId = useId();
  const { handlers, picked, zoomIn, zoomOut } = useChartInput(tab, chart, timeline, span);
  const summary = useMemo(() => summarise(timeline, zone), [timeline, zone]);
  const bucketSummary = summariseBuckets(timeline, picked?.at ?? 0, picked?.other ?? 0, zone);
  // When matches are drawn, the other entries are already faded.
  const dims = timeline.matches === null;
  const pickedSpan = picked && spanOfBuckets(timeline, picked.at, picked.other);
  return (
    <>
      <div className="timeline-head">
        {picked ? <BucketCaption bucketSummary={bucketSummary} /> : <ScaleCaption timeline={timeline} />}
        {done < 1 && <Meter label="Counting over time" done={done} />}
        {!isZoomed && <Outliers tab={tab} timeline={timeline} />}
        <Contents of={timelineButtons} tab={tab} />
        <div className="timeline-zoom">
          <IconButton icon={ZoomIn} label="Zoom in" disabled={lengthOf(span) <= MIN_SPAN} onClick={zoomIn} />
          <IconButton icon={ZoomOut} label="Zoom out" disabled={!isZoomed} onClick={zoomOut} />
          <IconButton
            icon={Maximize2}
            label="Show the whole log"
            disabled={!isZoomed}
            onClick={() => zoomOf(tab).show(null)}
          />
        </div>
      </div>
      <div className="timeline-marks">
        <Contents of={timelineMarks} tab={tab} timeline={timeline} span={span} />
      </div>
      <div
        ref={chart}
        className="timeline-chart"
        role="slider"
        data-focus="timeline"
        tabIndex={0}
        aria-label="Entries over time"
        aria-describedby={summaryId}
        aria-valuemin={0}
        aria-valuemax={timeline.count - 1}
        aria-valuenow={picked?.at ?? 0}
        aria-valuetext={writeBucketSummary(bucketSummary)}
        {...handlers}
      >
        <canvas ref={canvas} aria-hidden />
        {range && (
          <>
            {dims && range.from !== null && (
              <div className="timeline-outside" style={positionIn(span, null, range.from)} />
            )}
            {dims && range.until !== null && (
              <div className="timeline-outside" style={positionIn(span, range.until, null)} />
            )}
            <div className="timeline-range" style={positionIn(span, range.from, range.until)} />
          </>
        )}
        {pickedSpan && (
          <div
            className={picked.isRange ? 'timeline-range' : 'timeline-pick'}
            style={positionIn(span, pickedSpan.from, pickedSpan.until)}
          />
        )}
        <ViewportMark tab={tab} span={span} />
        <div className="timeline-axis" aria-hidden>
          {ticksOver(span, width / TICK_PIXELS, zone).map(({ time, text }) => (
            <span key={time} style={{ left: `${100 * shareOf(span, time)}%` }}>
              <span>{text}</span>
            </span>
          ))}
        </div>
      </div>
      <p id={summaryId} hidden>
        {summary} {KEYS_HELP}
      </p>
    </>
  );
}

function Strip({ tab }: TabProps) {
  const strip = useRef<HTMLElement>(null);
  const state = useTimeline(tab, strip);
  const { timeline, span, done, error } = state;
  return (
    <>
      <section ref={strip} className="timeline" aria-label="Timeline" aria-busy={done < 1}>
        {timeline && span && <Chart {...state} tab={tab} timeline={timeline} span={span} />}
        {!timeline && done < 1 && <p className="timeline-note timeline-waiting">Counting entries…</p>}
        {!timeline && done === 1 && <p className="timeline-note">{error?.message ?? 'No entries have a timestamp.'}</p>}
      </section>
      {timeline && span && <Contents of={underTimeline} tab={tab} timeline={timeline} span={span} />}
    </>
  );
}

/** No counting happens while the timeline is hidden. */
export function TimelineStrip({ tab }: TabProps) {
  const { shown } = useStore(timelineStrip);
  const timed = useStore(tab.log, isTimed);
  return shown && timed ? <Strip tab={tab} /> : null;
}
