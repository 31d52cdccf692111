import { ChevronDown, ChevronRight } from 'lucide-react';
import type { MouseEvent } from 'react';
import type { PlacedRow } from '../../../model/rows/row-window.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { focusOn } from '../../../platform/focus.ts';
import { MarkedText } from '../../../ui/text/marked-text.tsx';
import { counted } from '../../../ui/text/write-number.ts';
import { IncompleteBadge, writeGroup } from './group-badge.tsx';
import { firstLine, hasFoldedMatch, marksOf, trailingFields } from './row-text.ts';

interface Props {
  tab: Tab;
  row: PlacedRow;
  omitted: ReadonlySet<string>;
  unfolded: boolean;
}

export function MessageCell({ tab, row, omitted, unfolded }: Props) {
  const marks = marksOf(row, 'message');
  const headLength = firstLine(row.message).length;
  const foldable = row.lineCount > 1;
  const toggle = (event: MouseEvent): void => {
    event.stopPropagation();
    tab.folds.unfold(row, !unfolded);
    focusOn('table');
  };
  return (
    <div className="cell cell-message" role="gridcell">
      {foldable && (
        <button className="fold" tabIndex={-1} aria-label={unfolded ? 'Fold' : 'Unfold'} onClick={toggle}>
          {unfolded ? <ChevronDown size={13} /> : <ChevronRight size={13} />}
        </button>
      )}
      <MarkedText text={row.message} marks={marks} styles={row.styles} until={headLength} />
      {foldable && (!unfolded || row.group) && (
        <span className="badge" data-match={(!unfolded && hasFoldedMatch(row)) || undefined} onClick={toggle}>
          {row.group ? writeGroup(row.group) : `+${counted(row.lineCount - 1, 'line', 'lines')}`}
        </span>
      )}
      {row.group && <IncompleteBadge group={row.group} />}
      {trailingFields(row, omitted).map(([name, value]) => (
        <span key={name} className="trailing-field">
          {`  ${name}=`}
          <MarkedText text={String(value).replaceAll('\n', ' ')} marks={marksOf(row, name)} />
        </span>
      ))}
      {unfolded && (
        <span className="continuation">
          <MarkedText text={row.message} marks={marks} styles={row.styles} from={headLength} />
        </span>
      )}
      {row.cut && (unfolded || !foldable) && <span className="badge">… more in the entry panel</span>}
    </div>
  );
}
