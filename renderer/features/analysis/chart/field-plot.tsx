import { useId, useMemo } from 'react';
import type { FieldSeries } from '../../../../shared/api/stats-model.ts';
import type { TimeSpan } from '../../../../shared/stats/time-grid.ts';
import { displayZone } from '../../../platform/stores/display-zone.ts';
import { useStore } from '../../../ui/state/store.ts';
import { showHidden } from '../../../ui/text/show-hidden.ts';
import { writeFigure } from '../../../ui/text/write-figure.ts';
import { countedEntries } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import { writeSpan } from '../timeline/describe-timeline.ts';
import { positionIn } from '../timeline/timeline.tsx';
import { chartOf } from './chart-state.ts';
import { PlotMarks } from './plot-marks.tsx';
import { heightOf, plotOf, valueAt, type Figure, type Plot } from './plot.ts';
import { usePlotInput } from './use-plot-input.ts';

const HELP =
  'Click, or press Enter, to list the highest entries at that time. Drag across, or move with Shift, to choose a ' +
  'range, and up or down to choose a band of values.';

interface Props extends TabProps {
  field: string;
  data: FieldSeries;
  figure: Figure;
  isSplit: boolean;
  span: TimeSpan;
}

const between = ([low = 0, high = 1]: number[]) => ({ top: `${100 * (1 - high)}%`, bottom: `${100 * low}%` });

/** Each line's name and, at a bucket, its value; in a heat map, the cell's bin and count. */
function readingsAt(data: FieldSeries, plot: Plot, at: { bucket: number; height: number } | null) {
  const { levels, lines, unit } = plot;
  if (plot.isHeat && at) {
    const bin = Math.min(levels.length - 2, Math.floor(at.height * (levels.length - 1)));
    const name = `${writeFigure(levels[bin]!)} to under ${writeFigure(levels[bin + 1]!)}${unit}`;
    return [{ colour: 'p95', name, text: countedEntries(data.heat[at.bucket]?.[bin] ?? 0) }];
  }
  return lines.map(({ name, colour, values }) => {
    const value = at && values[at.bucket];
    return { name, colour, text: !at ? '' : typeof value === 'number' ? writeFigure(value) + unit : 'none' };
  });
}

export function FieldPlot({ tab, field, data, figure, isSplit, span }: Props) {
  const plot = useMemo(() => plotOf(data, figure, isSplit), [data, figure, isSplit]);
  const { handlers, picked } = usePlotInput(tab, field, data, plot, span);
  const range = useStore(tab.view, (view) => view.range);
  const band = useStore(chartOf(tab), (state) => (state.band?.field === field ? state.band : null));
  const zone = useStore(displayZone);
  const helpId = useId();
  const where = [picked?.times && writeSpan(picked.times, zone), picked?.term].filter(Boolean).join(', ');
  const readings = picked?.isChoice ? [] : readingsAt(data, plot, picked);
  const middle = plot.isHeat ? Math.round((plot.levels.length - 1) / 2) / (plot.levels.length - 1) : 0.5;
  return (
    <>
      <p className="chart-legend">
        {where && <strong>{where}</strong>}
        {readings.map(({ name, colour, text }) => (
          <span key={colour} className="chart-key" data-colour={colour}>
            <span className="ellipsis" dir="rtl" title={name}>
              <bdi>{showHidden(name)}</bdi>
            </span>{' '}
            {text && <strong>{text}</strong>}
          </span>
        ))}
      </p>
      <div
        className="chart-plot"
        role="slider"
        tabIndex={0}
        data-focus="chart"
        aria-label={`${field} over time`}
        aria-describedby={helpId}
        aria-valuemin={0}
        aria-valuemax={data.grid.count - 1}
        aria-valuenow={picked?.bucket ?? 0}
        aria-valuetext={[where, ...readings.map(({ name, text }) => `${name} ${text}`)].filter(Boolean).join(', ')}
        {...handlers}
      >
        <PlotMarks data={data} plot={plot} from={span.from} until={span.until} />
        {(range || band) && (
          <div
            className={band ? 'chart-choice' : 'timeline-range'}
            style={{
              ...positionIn(span, range?.from ?? null, range?.until ?? null),
              ...between((band?.values ?? [-Infinity, Infinity]).map((value) => heightOf(plot, value))),
            }}
          />
        )}
        {picked && (
          <div
            className={picked.isChoice ? 'chart-choice' : 'timeline-pick'}
            style={{
              ...positionIn(span, picked.times?.from ?? null, picked.times?.until ?? null),
              ...between(picked.band ?? [0, 1]),
            }}
          />
        )}
        {picked && !picked.isChoice && plot.hasBands && (
          <div className="chart-cursor" style={{ top: `${100 * (1 - picked.height)}%` }} />
        )}
        {[1, middle].map((height, index) => (
          <div key={index} className="chart-level" style={{ top: `${100 * (1 - height)}%` }} aria-hidden>
            <span>{writeFigure(valueAt(plot, height)) + plot.unit}</span>
          </div>
        ))}
      </div>
      <p id={helpId} hidden>
        {HELP}
      </p>
    </>
  );
}
