import type { ChangedValues, RunChange } from '../../../../shared/api/comparison-model.ts';
import { writeRunKind, writeValueList, writeValueName } from '../../../../shared/api/describe-change.ts';
import { showHidden } from '../../../ui/text/show-hidden.ts';
import { writeCount } from '../../../ui/text/write-number.ts';
import { PatternText } from './pattern-text.tsx';

interface Props {
  change: RunChange;
  rowKey: string;
  /** What the other side is called, as in `in good.log`. */
  where: string;
  isShown: boolean;
  tabIndex: number;
  onClick(): void;
}

function Values({ values }: { values: ChangedValues }) {
  return (
    <span className="changed-values">
      {showHidden(writeValueName(values))} <code>{showHidden(writeValueList(values.outside))}</code> →{' '}
      <code data-side="log">{showHidden(writeValueList(values.inside))}</code> {values.sampled && 'in a sample'}
    </span>
  );
}

export function RunChangeRow({ change, rowKey, where, isShown, tabIndex, onClick }: Props) {
  const { kind, value, level, inside, outside, example, values } = change;
  const countOf = (count: number) => (count === 0 ? 'none' : <b>{writeCount(count)}</b>);
  return (
    <li className="pattern-row change-row run-change" data-level={level ?? 'info'} data-kind={kind}>
      <button
        data-row={rowKey}
        aria-pressed={inside > 0 ? isShown : undefined}
        title={inside > 0 ? example : `Show in the baseline: ${example}`}
        tabIndex={tabIndex}
        onClick={onClick}
      >
        <span className="change-head">
          <span className="change-kind">{writeRunKind(change)}</span>{' '}
          {level && <span className="pattern-level">{level}</span>}{' '}
          <span className="change-time ellipsis">
            {countOf(inside)} here · {countOf(outside)} {where}
          </span>
        </span>{' '}
        {/* For a single entry, its message is more informative than its pattern. */}
        {inside + outside === 1 && example !== '' ? (
          <span className="pattern-text">{showHidden(example)}</span>
        ) : (
          <PatternText pattern={value} />
        )}{' '}
        {values && <Values values={values} />}
      </button>
    </li>
  );
}
