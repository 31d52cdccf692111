import { Equal, History, ListFilter, Star, Tag, X } from 'lucide-react';
import { Keys } from '../../../platform/commands/keys.tsx';
import { focusOn } from '../../../platform/focus.ts';
import { Dropdown } from '../../../ui/controls/dropdown.tsx';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { TextInput } from '../../../ui/controls/text-input.tsx';
import type { Listbox } from '../../../ui/controls/use-listbox.ts';
import { useStore } from '../../../ui/state/store.ts';
import { Contents, Region, type TabProps } from '../../layout/region.tsx';
import { QueryErrorMessage } from './query-error-message.tsx';
import { useFilterBar, type Suggestion } from './use-filter-bar.ts';
import './filter.css';

/** In the filter bar, while it has text. */
export const filterButtons = new Region();

const ICONS = { field: Tag, value: Equal, history: History, saved: Star };
const EXAMPLES = ['"two words"', 'level>=warn', 'name=value', 'name:part', '/regex/', '-not', 'a OR b'];

function SuggestionList(props: { suggestions: Suggestion[]; listbox: Listbox; accept(suggestion: Suggestion): void }) {
  return (
    <ul className="options" aria-label="Suggestions" {...props.listbox.listProps}>
      {props.suggestions.map((suggestion, index) => {
        const Icon = ICONS[suggestion.kind];
        return (
          <li
            key={`${suggestion.kind}:${suggestion.label}`}
            {...props.listbox.optionProps(index)}
            onClick={() => props.accept(suggestion)}
          >
            <Icon size={13} />
            <span className="ellipsis mono">{suggestion.label}</span>
          </li>
        );
      })}
    </ul>
  );
}

export function FilterBar({ tab }: TabProps) {
  const { input, text, error, open, suggestions, listbox, accept, handlers } = useFilterBar(tab);
  const scanned = useStore(tab.view, ({ query, scan }) => (query && scan && !scan.error ? scan.scanned : 1));
  const listed = suggestions.length > 0;
  const showsExamples = open && text === '';
  const clear = (): void => {
    tab.filter.replace('');
    focusOn('table');
  };
  return (
    <div className="text-box filter" title={error?.message}>
      <ListFilter size={14} />
      <TextInput
        ref={input}
        aria-label="Filter"
        {...listbox.inputProps}
        aria-invalid={error !== null}
        aria-describedby={error ? 'filter-error' : undefined}
        placeholder="Filter by text or field"
        data-focus="filter"
        value={text}
        {...handlers}
      />
      {text !== '' && <Contents of={filterButtons} tab={tab} />}
      {text === '' ? <Keys chord="/" /> : <IconButton icon={X} label="Clear" onClick={clear} />}
      {scanned < 1 && <div className="filter-progress" style={{ scale: `${scanned} 1` }} />}
      {(listed || error || showsExamples) && (
        <Dropdown className="filter-dropdown">
          {error && <QueryErrorMessage id="filter-error" text={text} error={error} />}
          {listed && <SuggestionList suggestions={suggestions} listbox={listbox} accept={accept} />}
          {showsExamples && (
            <p className="query-examples">
              {EXAMPLES.map((example) => (
                <code key={example}>{example}</code>
              ))}
            </p>
          )}
        </Dropdown>
      )}
    </div>
  );
}
