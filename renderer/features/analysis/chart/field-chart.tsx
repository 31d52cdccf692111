import { ChartLine, ScanSearch, X } from 'lucide-react';
import { useState } from 'react';
import type { FieldSeries } from '../../../../shared/api/stats-model.ts';
import type { TimeGrid } from '../../../../shared/stats/time-grid.ts';
import { numericFields } from '../../../model/log/numeric-fields.ts';
import { totalBytes } from '../../../model/log/log-state.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { CommandButton } from '../../../platform/commands/command-button.tsx';
import { useCounts } from '../../../platform/engine/use-counts.ts';
import { focusOn } from '../../../platform/focus.ts';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { Meter } from '../../../ui/controls/meter.tsx';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import type { AxisProps } from '../timeline/timeline.tsx';
import { bandDialog } from './band-dialog.tsx';
import { chartOf } from './chart-state.ts';
import { FieldPlot } from './field-plot.tsx';
import { FIGURES, type Figure } from './plot.ts';
import './chart.css';

const MAX_UNMENTIONED_ERROR = 0.01;

function Choice(props: { label: string; value: string; options: string[][]; onChange(value: string): void }) {
  return (
    <select aria-label={props.label} value={props.value} onChange={({ target }) => props.onChange(target.value)}>
      {props.options.map(([value, text = value]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </select>
  );
}

function Choices({ tab, field }: TabProps & { field: string }) {
  const chart = chartOf(tab);
  const { by, figure } = useStore(chart);
  const log = useStore(tab.log);
  const names = log.fields.map(({ name }) => name);
  // Any field may hold values with units, which a sample does not mark as numeric.
  const measures = [...new Set([...numericFields(log), field, ...names])].map((name) => [name]);
  const splitters = new Set([...(log.levelled ? ['level'] : []), ...(log.sets.length > 1 ? ['source'] : []), ...names]);
  const splits = [...splitters].filter((name) => name !== field || name === by).map((name) => [name, `by ${name}`]);
  const isSplit = by !== null && figure !== 'heat';
  return (
    <>
      <Choice label="Field to chart" value={field} options={measures} onChange={(name) => chart.show(name)} />
      <Choice
        label="Figure"
        value={isSplit && figure === 'percentiles' ? 'p95' : figure}
        options={Object.entries(FIGURES).filter(([name]) => !isSplit || name !== 'percentiles')}
        onChange={(name) => chart.change({ figure: name as Figure })}
      />
      {figure !== 'heat' && (
        <Choice
          label="Split by"
          value={by ?? ''}
          options={[['', 'Not split'], ...splits]}
          onChange={(name) => chart.change({ by: name || null })}
        />
      )}
    </>
  );
}

function caveatOf({ isMixed, maxError }: FieldSeries): string | null {
  if (isMixed) return 'Mixes durations and sizes';
  return maxError > MAX_UNMENTIONED_ERROR ? `Up to ${Math.ceil(100 * maxError)}% off` : null;
}

function useSeries(tab: Tab, { from, step, count }: TimeGrid, of: string, by: string | undefined) {
  const view = useStore(tab.view, ({ scan }) => scan?.id);
  const generation = useStore(tab.log, (log) => log.generation);
  const bytes = useStore(tab.log, ({ sources }) => totalBytes(sources));
  const query = useStore(chartOf(tab), ({ band }) => (band?.field === of ? band.before : undefined));
  const request = view === undefined ? null : { view, grid: { from, step, count }, of, by, query };
  // Stop applies only to the current request.
  const key = JSON.stringify(request);
  const [stoppedAt, setStoppedAt] = useState<string | null>(null);
  const isStopped = stoppedAt === key;
  const counts = useCounts('countSeries', isStopped ? null : request, generation + bytes);
  // The last result stays until the next comes, but only while it is of the same fields.
  const subject = JSON.stringify([of, by]);
  const [shownSubject, setShownSubject] = useState(subject);
  if (counts.fresh && shownSubject !== subject) setShownSubject(subject);
  const value = shownSubject === subject ? counts.value : null;
  return { ...counts, value, isStopped, stopOrResume: () => setStoppedAt(isStopped ? null : key) };
}

function Chart({ tab, timeline, span, field }: AxisProps & { field: string }) {
  const chart = chartOf(tab);
  const { by, figure, band } = useStore(chart);
  const splitBy = figure === 'heat' ? undefined : (by ?? undefined);
  const { value: data, done, error, fresh, isStopped, stopOrResume } = useSeries(tab, timeline, field, splitBy);
  const caveat = data && caveatOf(data);
  function close(): void {
    chart.show(null);
    focusOn('table');
  }
  return (
    <section
      className="chart"
      aria-label="Chart"
      aria-busy={done < 1 && !isStopped}
      data-stale={!fresh}
      data-split={splitBy !== undefined}
    >
      <div className="chart-choices">
        <Choices tab={tab} field={field} />
      </div>
      {data && data.series.length > 0 && data.edges.length > 0 ? (
        <FieldPlot {...{ tab, field, data, figure, span }} isSplit={splitBy !== undefined} />
      ) : (
        <p className="chart-note">{error?.message ?? (done === 1 && `No entry here has a number in ${field}.`)}</p>
      )}
      <div className="chart-actions">
        {caveat && <span className="chart-caveat">{caveat}</span>}
        {done < 1 && (
          <span className="chart-work" data-running={!isStopped}>
            {isStopped ? 'Incomplete' : <Meter label={`Charting ${field}`} done={done} />}
            <button onClick={stopOrResume}>{isStopped ? 'Resume' : 'Stop'}</button>
          </span>
        )}
        {band && (
          <>
            <button onClick={() => chart.removeBand()}>Remove the band</button>
            <button className="button primary" onClick={() => bandDialog.show()}>
              <ScanSearch size={13} />
              What differs?
            </button>
          </>
        )}
        <IconButton icon={X} label="Close the chart" onClick={close} />
      </div>
    </section>
  );
}

export function FieldChart(props: AxisProps) {
  const field = useStore(chartOf(props.tab), (state) => state.of);
  return field !== null && <Chart {...props} field={field} />;
}

export function ChartButton({ tab }: TabProps) {
  const isOpen = useStore(chartOf(tab), ({ of }) => of !== null);
  const hasNumbers = useStore(tab.log, (log) => numericFields(log).length > 0);
  if (!hasNumbers || isOpen) return null;
  return (
    <div className="timeline-zoom">
      <CommandButton icon={ChartLine} command="chart" />
    </div>
  );
}
