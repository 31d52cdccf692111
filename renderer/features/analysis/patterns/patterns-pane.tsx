import { Eye, EyeOff } from 'lucide-react';
import type { PatternList, PatternOrder, PatternRow } from '../../../../shared/api/pattern-model.ts';
import { PATTERN_FIELD } from '../../../../shared/patterns/placeholders.ts';
import { fieldTerm } from '../../../../shared/query/write-query.ts';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { Placeholder } from '../../../ui/controls/placeholder.tsx';
import { useRowKeys } from '../../../ui/controls/use-row-keys.ts';
import { useStore } from '../../../ui/state/store.ts';
import { counted, countedEntries, writeCount, writeShare } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import type { Pane } from '../../layout/side-panel-state.ts';
import { patternSelectionOf, type PatternSelection } from './pattern-selection.ts';
import { PatternText } from './pattern-text.tsx';
import { ScanFooter } from './scan-footer.tsx';
import { BookmarksCaveat } from './scan-scope.tsx';
import { Sparkline } from './sparkline.tsx';
import { usePatternScan } from './use-pattern-scan.ts';
import './patterns.css';

const MAX_ROWS = 300;
const ORDERS: Record<PatternOrder, string> = { most: 'Most frequent', fewest: 'Rarest', severest: 'Most severe' };

function Row({
  selection,
  list,
  row,
  tabIndex,
}: {
  selection: PatternSelection;
  list: PatternList;
  row: PatternRow;
  tabIndex: number;
}) {
  const { pattern, count, level, bins, example } = row;
  const term = fieldTerm(PATTERN_FIELD, pattern);
  const isShown = useStore(selection, ({ shown }) => shown === term);
  const isHidden = useStore(selection, ({ hiddenPatterns }) => hiddenPatterns.includes(pattern));
  return (
    <li className="pattern-row" data-level={level ?? 'info'} data-hidden={isHidden}>
      <button
        data-row={pattern}
        aria-pressed={isShown}
        title={example}
        tabIndex={tabIndex}
        onClick={() => selection.toggleShown(term)}
        onKeyDown={({ key }) => (key === 'Delete' || key === '-') && selection.toggleHidden(pattern)}
      >
        <PatternText pattern={pattern} />{' '}
        <span className="pattern-stats">
          <b>{writeCount(count)}</b> <span>{writeShare(count, list.entries)}</span>{' '}
          {level && <span className="pattern-level">{level}</span>}
          {list.span && <Sparkline bins={bins} span={list.span} />}
        </span>
      </button>
      <IconButton
        icon={isHidden ? EyeOff : Eye}
        label={isHidden ? 'Show this pattern again' : 'Hide this pattern'}
        tabIndex={tabIndex}
        onClick={() => selection.toggleHidden(pattern)}
      />
    </li>
  );
}

function Rows({ selection, list }: { selection: PatternSelection; list: PatternList }) {
  const { rows, patterns, unfolded } = list;
  const { listProps, tabIndexOf } = useRowKeys(rows.map(({ pattern }) => pattern));
  return (
    <>
      <ul aria-label="Patterns" {...listProps}>
        {rows.map((row) => (
          <Row key={row.pattern} selection={selection} list={list} row={row} tabIndex={tabIndexOf(row.pattern)} />
        ))}
      </ul>
      {patterns > rows.length && (
        <p className="pattern-note">And {writeCount(patterns - rows.length)} more. Filter or sort to see them.</p>
      )}
      {unfolded > 0 && (
        <p className="pattern-note">
          {countedEntries(unfolded)} without a pattern: there are too many distinct messages. Narrow the filter or
          range.
        </p>
      )}
    </>
  );
}

function PatternsPane({ tab }: TabProps) {
  const selection = patternSelectionOf(tab);
  const { query, range, order } = useStore(selection);
  const hidden = useStore(tab.view, (view) => view.hidden);
  const grouping = useStore(tab.view, (view) => view.grouping);
  const scan = usePatternScan(tab, selection.patterns, {
    log: tab.id,
    query,
    range,
    hidden,
    grouping,
    order,
    limit: MAX_ROWS,
  });
  const { value: list, done, isStopped } = scan;
  return (
    <>
      <div className="pattern-summary">
        <span className="ellipsis">
          {list && `${counted(list.patterns, 'pattern', 'patterns')} in ${countedEntries(list.entries)}`}
        </span>
        <select
          aria-label="Order"
          value={order}
          onChange={({ target }) => selection.sort(target.value as PatternOrder)}
        >
          {Object.entries(ORDERS).map(([value, title]) => (
            <option key={value} value={value}>
              {title}
            </option>
          ))}
        </select>
      </div>
      <BookmarksCaveat tab={tab} />
      <div className="pattern-list" aria-busy={done < 1 && !isStopped}>
        {list?.entries === 0 && done === 1 ? (
          <Placeholder title="No patterns">There are no entries to find patterns in.</Placeholder>
        ) : (
          list && <Rows selection={selection} list={list} />
        )}
      </div>
      <ScanFooter scan={scan} work="Finding patterns" />
    </>
  );
}

export const patternsPane: Pane = { id: 'patterns', title: 'Patterns', Body: PatternsPane, isWide: true };
