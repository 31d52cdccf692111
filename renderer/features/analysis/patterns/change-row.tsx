import type { Change, ChangeReport } from '../../../../shared/api/pattern-model.ts';
import { PATTERN_FIELD } from '../../../../shared/patterns/placeholders.ts';
import { writeKind, writeRates } from '../../../../shared/api/describe-change.ts';
import { DAY, type Range } from '../../../../shared/time/micros.ts';
import { timeParts } from '../../../model/log/write-time.ts';
import { displayZone } from '../../../platform/stores/display-zone.ts';
import { useStore } from '../../../ui/state/store.ts';
import { showHidden } from '../../../ui/text/show-hidden.ts';
import { writeCount } from '../../../ui/text/write-number.ts';
import type { PatternSelection } from './pattern-selection.ts';
import { PatternText } from './pattern-text.tsx';
import { Sparkline } from './sparkline.tsx';

interface Props {
  selection: PatternSelection;
  report: ChangeReport;
  range: Range;
  change: Change;
  tabIndex: number;
}

function Subject({ change: { field, value, term, inside, outside, example } }: Pick<Props, 'change'>) {
  if (field !== PATTERN_FIELD) return <span className="pattern-text change-value">{showHidden(term)}</span>;
  // For a single entry, its message is more informative than its pattern.
  if (inside + outside === 1 && example !== '') return <span className="pattern-text">{showHidden(example)}</span>;
  return <PatternText pattern={value} />;
}

function FirstTime({ change: { first }, report }: Pick<Props, 'change' | 'report'>) {
  const zone = useStore(displayZone);
  if (first === null) return null;
  const { date, clock } = timeParts(first, zone);
  return <>{report.inside.length > DAY ? `${date.slice(5)} ${clock}` : clock}</>;
}

function Side({ count, rate, where }: { count: number; rate: string; where: string }) {
  if (count === 0) return <span>none {where}</span>;
  return (
    <span>
      <b>{writeCount(count)}</b> {where} · {rate}
    </span>
  );
}

export function ChangeRow({ selection, report, range, change, tabIndex }: Props) {
  const { kind, field, term, level, inside, outside, alongWith, bins, example } = change;
  const isShown = useStore(selection, ({ shown }) => shown === term);
  const rates = writeRates(change, report);
  return (
    <li className="pattern-row change-row" data-level={level ?? 'info'} data-kind={kind}>
      <button
        data-row={term}
        aria-pressed={isShown}
        title={example}
        tabIndex={tabIndex}
        onClick={() => void selection.toggleChange(change)}
      >
        {kind === 'rare' ? (
          <>
            <span className="change-time">
              <FirstTime change={change} report={report} />
            </span>{' '}
            <Subject change={change} /> {inside > 1 && <span className="change-time">{writeCount(inside)} times</span>}
          </>
        ) : (
          <>
            <span className="change-head">
              <span className="change-kind">{writeKind(change)}</span>{' '}
              {level && field === PATTERN_FIELD && <span className="pattern-level">{level}</span>}{' '}
              {kind === 'new' && (
                <span className="change-time">
                  first at <FirstTime change={change} report={report} />
                </span>
              )}
            </span>{' '}
            <Subject change={change} />{' '}
            {alongWith.length > 0 && (
              <span className="change-along">
                mostly with{' '}
                {alongWith.map((other) => (
                  <code key={other} className="ellipsis">
                    {showHidden(other)}{' '}
                  </code>
                ))}
              </span>
            )}
            <Sparkline bins={bins} span={report.span} range={range} />
            <span className="change-sides">
              <Side count={inside} rate={rates.inside} where="here" />{' '}
              <Side count={outside} rate={rates.outside} where="elsewhere" />
            </span>
          </>
        )}
      </button>
    </li>
  );
}
