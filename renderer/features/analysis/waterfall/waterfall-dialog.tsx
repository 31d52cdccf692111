import { useCallback, useMemo, useState, type CSSProperties } from 'react';
import { samePosition } from '../../../../shared/api/cursor.ts';
import type { Row } from '../../../../shared/api/model.ts';
import { layOutWaterfall, MAX_WATERFALL_ENTRIES, type WaterfallStep } from '../../../../shared/stats/waterfall.ts';
import type { Micros } from '../../../../shared/time/micros.ts';
import { writeElapsed, writeSpan } from '../../../../shared/time/write-elapsed.ts';
import { colourOf } from '../../../model/log/log-state.ts';
import { writeTime } from '../../../model/log/write-time.ts';
import { displayZone } from '../../../platform/stores/display-zone.ts';
import { Dialog } from '../../../ui/controls/dialog.tsx';
import { ErrorMessage } from '../../../ui/controls/error-message.tsx';
import { Meter } from '../../../ui/controls/meter.tsx';
import { useRowKeys } from '../../../ui/controls/use-row-keys.ts';
import { useStore } from '../../../ui/state/store.ts';
import { useAsync } from '../../../ui/state/use-async.ts';
import { showHidden } from '../../../ui/text/show-hidden.ts';
import { counted, countedEntries, writeCount } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import { readTrace } from './read-trace.ts';
import { waterfallDialog, waterfallOf, type Trace } from './trace.ts';
import './waterfall.css';

type TimedRow = Row & { time: Micros };

const MAX_MESSAGE_LENGTH = 200;
/** The longest gap is pointed out if it takes this share of the whole. */
const NOTABLE_GAP = 0.3;
/** In a single source, these fields tell its services apart. */
const SERVICE = /^(?:service(?:[._]name)?|app|application|component|container(?:[._]name)?)$/i;

function Track({ step: { at, gap, duration }, length }: { step: WaterfallStep<TimedRow>; length: Micros }) {
  const before = (span: Micros): CSSProperties => ({
    left: `${(100 * (at - span)) / (length || 1)}%`,
    width: `${(100 * span) / (length || 1)}%`,
  });
  return (
    <span className="waterfall-track">
      {gap > 0 && <span className="waterfall-gap" style={before(gap)} />}
      {duration !== null && <span className="waterfall-work" style={before(duration)} />}
      <span className="waterfall-mark" style={{ left: before(0).left }} />
    </span>
  );
}

function Steps({ tab, trace, rows }: TabProps & { trace: Trace; rows: Row[] }) {
  const { sources, sets } = useStore(tab.log);
  const zone = useStore(displayZone);
  const kept = useMemo(() => rows.slice(0, MAX_WATERFALL_ENTRIES), [rows]);
  const { steps, length } = useMemo(
    () => layOutWaterfall(kept.filter((row): row is TimedRow => row.time !== null)),
    [kept],
  );
  const { listProps, tabIndexOf } = useRowKeys(steps.map((_, index) => String(index)));
  if (steps.length === 0) return <p className="muted">No entry with a timestamp has this id.</p>;

  const setOf = (row: Row): number => sources[row.source]?.set ?? 0;
  const serviceOf = (row: Row) => (sets.length > 1 ? undefined : row.fields.find(([name]) => SERVICE.test(name))?.[1]);
  const laneOf = (row: Row): string => String(serviceOf(row) ?? sets[setOf(row)]?.name);
  const lanes = [...new Set(steps.map(({ entry }) => laneOf(entry)))];
  const longest = steps.reduce((max, step) => (step.gap > max.gap ? step : max));
  return (
    <div className="waterfall">
      <p className="muted">
        {countedEntries(steps.length)} from {counted(lanes.length, 'source', 'sources')} over {writeSpan(length)}, from{' '}
        {writeTime(steps[0]!.entry.time - steps[0]!.at, zone)}.
        {longest.gap > 0 && ` The longest gap is ${writeSpan(longest.gap)}.`}
        {kept.length > steps.length && ` Not shown: ${writeCount(kept.length - steps.length)} with no timestamp.`}
        {rows.length > kept.length && ` There are more; these are the first ${writeCount(kept.length)}.`}
      </p>
      <div className="waterfall-row waterfall-head" aria-hidden>
        <span>Source</span>
        <span>Message</span>
        <span>Gap</span>
        <span>Took</span>
        <span className="waterfall-axis">
          <span>0</span>
          <span>{writeSpan(length / 2)}</span>
          <span>{writeSpan(length)}</span>
        </span>
      </div>
      <ol aria-label="Entries in time order" {...listProps}>
        {steps.map((step, index) => {
          const { entry, gap, duration } = step;
          const lane = laneOf(entry);
          return (
            <li key={index}>
              <button
                className="waterfall-row"
                data-row={index}
                data-colour={colourOf(sets.length > 1 ? setOf(entry) : lanes.indexOf(lane))}
                data-level={entry.level}
                data-longest={(step === longest && gap > 0 && gap >= NOTABLE_GAP * length) || undefined}
                aria-current={(trace.row !== null && samePosition(trace.row, entry)) || undefined}
                tabIndex={tabIndexOf(String(index))}
                title={writeTime(entry.time, zone)}
                onClick={() => void waterfallOf(tab).goTo(entry)}
              >
                <span className="ellipsis">{showHidden(lane)}</span>{' '}
                <span className="ellipsis">
                  {showHidden(entry.message.slice(0, MAX_MESSAGE_LENGTH).split('\n')[0]!)}
                </span>{' '}
                <span>{index > 0 && writeElapsed(gap)}</span> <span>{duration !== null && writeSpan(duration)}</span>
                <Track step={step} length={length} />
              </button>
            </li>
          );
        })}
      </ol>
    </div>
  );
}

function TraceDialog({ tab, trace }: TabProps & { trace: Trace }) {
  const [done, setDone] = useState(0);
  const load = useCallback((signal: AbortSignal) => readTrace(tab.id, trace.spec, signal, setDone), [tab, trace]);
  const { value: rows, error } = useAsync(load);
  return (
    <Dialog overlay={waterfallDialog} title={`Waterfall of ${showHidden(trace.title.slice(0, 80))}`} width={1080}>
      <ErrorMessage>{error?.message}</ErrorMessage>
      {rows ? (
        <Steps tab={tab} trace={trace} rows={rows} />
      ) : (
        !error && <Meter label="Finding its entries" done={done} />
      )}
    </Dialog>
  );
}

export function WaterfallDialog({ tab }: TabProps) {
  const { trace } = useStore(waterfallOf(tab));
  return trace && <TraceDialog tab={tab} trace={trace} />;
}
