import { useMemo, useRef, useState, type ChangeEvent, type KeyboardEvent } from 'react';
import { flushSync } from 'react-dom';
import { includesIgnoringCase } from '../../../../shared/text/fold-case.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { chordOf } from '../../../platform/commands/chord.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { focusOn } from '../../../platform/focus.ts';
import { settings } from '../../../platform/stores/settings.ts';
import { workspace } from '../../../platform/stores/workspace.ts';
import { NO_OPTION, useListbox } from '../../../ui/controls/use-listbox.ts';
import { useStore } from '../../../ui/state/store.ts';
import { useAsync } from '../../../ui/state/use-async.ts';
import { complete, completionSite } from './completion-site.ts';

export interface Suggestion {
  kind: 'field' | 'value' | 'history' | 'saved';
  label: string;
  /** The whole query once it is chosen. */
  text: string;
  caret: number;
}

const MAX_COMPLETIONS = 8;
const MAX_HISTORY = 5;
const HISTORY_KEYS: Record<string, 'undo' | 'redo'> = { 'Mod+Z': 'undo', 'Mod+Shift+Z': 'redo' };

const isCompletion = ({ kind }: Suggestion): boolean => kind === 'field' || kind === 'value';

function useSuggestions(tab: Tab, text: string, caret: number, open: boolean): Suggestion[] {
  const history = useStore(settings, (state) => state.queryHistory);
  const queries = useStore(workspace, (state) => state.queries);
  const load = useMemo(() => {
    const site = open ? completionSite(text, caret) : null;
    if (!site) return null;
    return async (signal: AbortSignal): Promise<Suggestion[]> => {
      const { field, typed } = site;
      const found = await engine.call('listCompletions', { log: tab.id, field, typed }, { signal });
      const kind = field === undefined ? 'field' : 'value';
      return found
        .filter((choice) => kind === 'field' || choice.text !== typed)
        .slice(0, MAX_COMPLETIONS)
        .map((choice) => ({ kind, label: choice.text, ...complete(text, site, choice.text) }));
    };
  }, [tab, text, caret, open]);
  const completions = useAsync(load).value ?? [];
  if (!open) return [];
  const earlier = history
    .filter((query) => query !== text.trim() && includesIgnoringCase(query, text.trim()))
    .slice(0, MAX_HISTORY)
    .map((query): Suggestion => ({ kind: 'history', label: query, text: query, caret: query.length }));
  const saved = queries
    .filter(({ name, query }) => query !== text.trim() && includesIgnoringCase(name, text.trim()))
    .slice(0, MAX_HISTORY)
    .map(({ name, query }): Suggestion => ({ kind: 'saved', label: name, text: query, caret: query.length }));
  return text === '' ? [...saved, ...earlier, ...completions] : [...completions, ...saved, ...earlier];
}

export function useFilterBar(tab: Tab) {
  const { text, error } = useStore(tab.filter);
  const input = useRef<HTMLInputElement>(null);
  const [caret, setCaret] = useState(0);
  const [open, setOpen] = useState(false);
  const suggestions = useSuggestions(tab, text, caret, open);
  const listbox = useListbox(suggestions.length, NO_OPTION);
  const { active } = listbox;

  function close(): void {
    setOpen(false);
    listbox.reset();
  }

  function accept(suggestion: Suggestion): void {
    flushSync(() => {
      tab.filter.type(suggestion.text);
      setCaret(suggestion.caret);
      listbox.reset();
      setOpen(suggestion.kind === 'field');
    });
    input.current?.setSelectionRange(suggestion.caret, suggestion.caret);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.nativeEvent.isComposing) return;
    listbox.onKeyDown(event);
    const midWord = /\S$/.test(text.slice(0, caret));
    const tabbedTo = suggestions[active] ?? (midWord ? suggestions.find(isCompletion) : undefined);
    const historyStep = HISTORY_KEYS[chordOf(event.nativeEvent)];
    if (historyStep) {
      // The input's own history knows nothing of the changes that chips and buttons make.
      close();
      tab.filter.history.step(historyStep);
    } else if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      setOpen(true);
    } else if (event.key === 'Tab' && !event.shiftKey && tabbedTo) {
      accept(tabbedTo);
    } else if (event.key === 'Enter' && suggestions[active]) {
      accept(suggestions[active]);
    } else if (event.key === 'Enter') {
      close();
      if (tab.filter.submit()) focusOn('table');
    } else if (event.key === 'Escape') {
      if (suggestions.length > 0 && text !== '') close();
      else focusOn('table');
    } else {
      return;
    }
    event.preventDefault();
  }

  const handlers = {
    onKeyDown,
    onChange({ target }: ChangeEvent<HTMLInputElement>): void {
      tab.filter.type(target.value);
      setCaret(target.selectionStart ?? target.value.length);
      listbox.reset();
      setOpen(target.value !== '');
    },
    onSelect: () => setCaret(input.current?.selectionStart ?? 0),
    onFocus: () => setOpen(text === ''),
    onBlur(): void {
      close();
      tab.filter.submit();
    },
  };
  // A query that is being completed is unfinished rather than wrong.
  const completing = suggestions.some(isCompletion);
  return { input, text, error: completing ? null : error, open, suggestions, listbox, accept, handlers };
}
