import { ChevronDown, ChevronUp, Search, X } from 'lucide-react';
import type { KeyboardEvent } from 'react';
import { CommandButton, IconButton } from '../controls/icon-button.tsx';
import { Meter } from '../controls/meter.tsx';
import { TextInput } from '../controls/text-input.tsx';
import { QueryMistake } from '../filter/query-mistake.tsx';
import { useStore } from '../state/store.ts';
import type { Tab } from '../tabs/tab.ts';
import './find.css';

const OUTCOMES = {
  none: 'No entry matches',
  'wrapped-forward': 'Went on from the start',
  'wrapped-backward': 'Went on from the end',
};

export function FindBar({ tab }: { tab: Tab }) {
  const { open, text, error, progress, outcome } = useStore(tab.finder);
  if (!open) return null;
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') void tab.finder.step(event.shiftKey ? 'backward' : 'forward');
    if (event.key === 'Escape') tab.finder.close();
  };
  return (
    <div className="find-bar" role="search">
      <div className="text-box">
        <Search size={14} />
        <TextInput
          aria-label="Find"
          aria-invalid={error !== null}
          aria-describedby={error ? 'find-mistake' : undefined}
          placeholder="Find without filtering"
          data-focus="find"
          autoFocus
          value={text}
          onFocus={(event) => event.target.select()}
          onText={(text) => tab.finder.type(text)}
          onKeyDown={onKeyDown}
        />
        {error && (
          <div className="dropdown filter-dropdown">
            <QueryMistake id="find-mistake" text={text} error={error} />
          </div>
        )}
      </div>
      <CommandButton icon={ChevronUp} command="findPrevious" />
      <CommandButton icon={ChevronDown} command="findNext" />
      <span className={`find-outcome ${outcome === 'none' ? 'error-text' : 'muted'}`} aria-live="polite">
        {progress === null ? outcome && OUTCOMES[outcome] : <Meter label="Searched" done={progress} />}
      </span>
      <IconButton icon={X} label="Close find" onClick={() => tab.finder.close()} />
    </div>
  );
}
