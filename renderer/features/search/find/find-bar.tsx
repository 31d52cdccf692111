import { ChevronDown, ChevronUp, Search, X } from 'lucide-react';
import { useEffect, type KeyboardEvent } from 'react';
import type { Tab } from '../../../model/tab/tab.ts';
import { tabs } from '../../../model/tabs/tabs.ts';
import { CommandButton } from '../../../platform/commands/command-button.tsx';
import { Dropdown } from '../../../ui/controls/dropdown.tsx';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { Meter } from '../../../ui/controls/meter.tsx';
import { TextInput } from '../../../ui/controls/text-input.tsx';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import { pinnedWidth } from '../../table/grid/pinned-width.ts';
import { QueryErrorMessage } from '../filter/query-error-message.tsx';
import { finderOf } from './finder.ts';
import { MatchCount, useMatchCounting } from './match-count.tsx';
import './find.css';

const OUTCOMES = {
  none: 'No entry matches',
  'wrapped-forward': 'Wrapped to the start',
  'wrapped-backward': 'Wrapped to the end',
};

/** Scrolls sideways when the entry just found has its matches beyond the table's edge. */
function useScrollToMatch(tab: Tab): void {
  const found = useStore(finderOf(tab), (state) => state.found);
  useEffect(() => {
    const table = document.getElementById('log-entries');
    if (!found || !table || tabs.state.active !== tab) return;
    const { left: edge, right } = table.getBoundingClientRect();
    const left = edge + pinnedWidth(table);
    const marks = [...table.querySelectorAll('[data-current] mark')].map((mark) => mark.getBoundingClientRect());
    if (!marks[0]) return table.scrollTo({ left: 0 });
    if (marks.some((mark) => mark.left >= left && mark.right <= right)) return;
    const showsUnscrolled = marks[0].right + table.scrollLeft <= right;
    table.scrollTo({ left: showsUnscrolled ? 0 : table.scrollLeft + marks[0].left - (left + right) / 2 });
  }, [tab, found]);
}

export function FindBar({ tab }: TabProps) {
  const { open, text, error, progress, outcome } = useStore(finderOf(tab));
  useScrollToMatch(tab);
  useMatchCounting(tab);
  const scope = useStore(
    tab.split,
    ({ wholeLog, activePane }) => wholeLog && (activePane === wholeLog ? 'In the whole log' : 'In the matches'),
  );
  if (!open) return null;
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') void finderOf(tab).step(event.shiftKey ? 'backward' : 'forward');
    if (event.key === 'Escape') finderOf(tab).close();
  };
  return (
    <div className="find-bar" role="search">
      <div className="text-box">
        <Search size={14} />
        <TextInput
          aria-label="Find"
          aria-invalid={error !== null}
          aria-describedby={error ? 'find-error' : undefined}
          placeholder="Find without filtering"
          data-focus="find"
          value={text}
          onFocus={(event) => event.target.select()}
          onText={(text) => finderOf(tab).type(text)}
          onKeyDown={onKeyDown}
        />
        {error && (
          <Dropdown className="filter-dropdown">
            <QueryErrorMessage id="find-error" text={text} error={error} />
          </Dropdown>
        )}
      </div>
      <CommandButton icon={ChevronUp} command="findPrevious" />
      <CommandButton icon={ChevronDown} command="findNext" />
      {outcome !== 'none' && <MatchCount tab={tab} />}
      <span className={`find-outcome ${outcome === 'none' ? 'error-text' : 'muted'}`} aria-live="polite">
        {progress === null ? outcome && OUTCOMES[outcome] : <Meter label="Searched" done={progress} />}
      </span>
      {scope && <span className="find-scope muted">{scope}</span>}
      <IconButton icon={X} label="Close find" onClick={() => finderOf(tab).close()} />
    </div>
  );
}
