import { ChevronDown, ChevronRight } from 'lucide-react';
import type { MouseEvent } from 'react';
import type { PlacedRow } from '../../../model/rows/row-window.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { focusOn } from '../../../platform/focus.ts';
import { MarkedText } from '../../../ui/text/marked-text.tsx';
import { counted } from '../../../ui/text/write-number.ts';
import type { FieldLayout } from '../columns/field-layout.ts';
import { FieldText, wordsOf } from './field-text.tsx';
import { IncompleteBadge, writeGroup } from './group-badge.tsx';
import { firstLine, rowFields } from './row-fields.ts';
import { hasFoldedMatch } from './row-text.ts';

interface Props {
  tab: Tab;
  row: PlacedRow;
  fieldLayout: FieldLayout;
  unfolded: boolean;
}

export function MessageCell({ tab, row, fieldLayout, unfolded }: Props) {
  const { leading, trailing, messageMarks } = rowFields(row, fieldLayout);
  const message = { text: row.message, marks: messageMarks, words: wordsOf(row, 'message'), styles: row.styles };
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
      {leading.map((field) => (
        <span key={field.name} className="leading-field">
          {`${field.name}=`}
          <FieldText row={row} field={field} />
          {'  '}
        </span>
      ))}
      <MarkedText {...message} until={headLength} />
      {foldable && (!unfolded || row.group) && (
        <span className="badge" data-match={(!unfolded && hasFoldedMatch(row)) || undefined} onClick={toggle}>
          {row.group ? writeGroup(row.group) : `+${counted(row.lineCount - 1, 'line', 'lines')}`}
        </span>
      )}
      {row.group && <IncompleteBadge group={row.group} />}
      {trailing.map((field, index) => (
        <span key={index} className="trailing-field">
          {`  ${field.name}=`}
          <FieldText row={row} field={field} />
        </span>
      ))}
      {unfolded && foldable && (
        <span className="continuation">
          <MarkedText {...message} from={headLength} />
        </span>
      )}
      {row.cut && (unfolded || !foldable) && <span className="badge">… more in the entry panel</span>}
    </div>
  );
}
