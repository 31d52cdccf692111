import { Eye, EyeOff } from 'lucide-react';
import type { PatternList, PatternOrder, PatternRow } from '../../shared/api/pattern-model.ts';
import { PATTERN_FIELD } from '../../shared/patterns/placeholders.ts';
import { fieldTerm } from '../../shared/query/write-query.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { Placeholder } from '../controls/placeholder.tsx';
import { useStore } from '../state/store.ts';
import type { Tab } from '../tabs/tab.ts';
import { counted, countedEntries, writeCount, writeShare } from '../text/write-number.ts';
import { InquiryFooter } from './inquiry-footer.tsx';
import { PatternText } from './pattern-text.tsx';
import type { Picks } from './picks.ts';
import { Sparkline } from './sparkline.tsx';
import { useInquiry } from './use-inquiry.ts';
import { useRowKeys } from './use-row-keys.ts';
import './patterns.css';

const MOST_ROWS = 300;
const ORDERS: Record<PatternOrder, string> = { most: 'Most frequent', fewest: 'Rarest', severest: 'Most severe' };

function Row({ picks, list, row, tabIndex }: { picks: Picks; list: PatternList; row: PatternRow; tabIndex: number }) {
  const { pattern, count, level, bins, example } = row;
  const term = fieldTerm(PATTERN_FIELD, pattern);
  const isShown = useStore(picks, ({ shown }) => shown === term);
  const isHidden = useStore(picks, ({ hiddenPatterns }) => hiddenPatterns.includes(pattern));
  return (
    <li className="pattern-row" data-level={level ?? 'info'} data-hidden={isHidden}>
      <button
        data-row={pattern}
        aria-pressed={isShown}
        title={example}
        tabIndex={tabIndex}
        onClick={() => picks.toggleShown(term)}
        onKeyDown={({ key }) => (key === 'Delete' || key === '-') && picks.toggleHidden(pattern)}
      >
        <PatternText pattern={pattern} />{' '}
        <span className="pattern-facts">
          <b>{writeCount(count)}</b> <span>{writeShare(count, list.entries)}</span>{' '}
          {level && <span className="pattern-level">{level}</span>}
          {list.span && <Sparkline bins={bins} span={list.span} />}
        </span>
      </button>
      <IconButton
        icon={isHidden ? EyeOff : Eye}
        label={isHidden ? 'Show this pattern again' : 'Hide this pattern'}
        tabIndex={tabIndex}
        onClick={() => picks.toggleHidden(pattern)}
      />
    </li>
  );
}

function Rows({ picks, list }: { picks: Picks; list: PatternList }) {
  const { rows, patterns, unfolded } = list;
  const { listProps, tabIndexOf } = useRowKeys(rows.map(({ pattern }) => pattern));
  return (
    <>
      <ul aria-label="Patterns" {...listProps}>
        {rows.map((row) => (
          <Row key={row.pattern} picks={picks} list={list} row={row} tabIndex={tabIndexOf(row.pattern)} />
        ))}
      </ul>
      {patterns > rows.length && (
        <p className="pattern-note">And {writeCount(patterns - rows.length)} more. Filter or sort to reach them.</p>
      )}
      {unfolded > 0 && (
        <p className="pattern-note">
          {countedEntries(unfolded)} under no pattern: too many messages differ. Narrow the filter or range to fold
          them.
        </p>
      )}
    </>
  );
}

export function PatternsPane({ tab }: { tab: Tab }) {
  const { picks } = tab;
  const { query, range, order } = useStore(picks);
  const hidden = useStore(tab.view, (view) => view.hidden);
  const grouping = useStore(tab.view, (view) => view.grouping);
  const inquiry = useInquiry(tab, picks.patterns, {
    log: tab.id,
    query,
    range,
    hidden,
    grouping,
    order,
    limit: MOST_ROWS,
  });
  const { value: list, done, isStopped } = inquiry;
  return (
    <>
      <div className="pattern-summary">
        <span className="ellipsis">
          {list && `${counted(list.patterns, 'pattern', 'patterns')} in ${countedEntries(list.entries)}`}
        </span>
        <select aria-label="Order" value={order} onChange={({ target }) => picks.sort(target.value as PatternOrder)}>
          {Object.entries(ORDERS).map(([value, title]) => (
            <option key={value} value={value}>
              {title}
            </option>
          ))}
        </select>
      </div>
      <div className="pattern-list" aria-busy={done < 1 && !isStopped}>
        {list?.entries === 0 && done === 1 ? (
          <Placeholder title="No patterns">There are no entries to fold.</Placeholder>
        ) : (
          list && <Rows picks={picks} list={list} />
        )}
      </div>
      <InquiryFooter inquiry={inquiry} work="Folding" />
    </>
  );
}
