import { useState, type SyntheticEvent } from 'react';
import type { HighlightColour } from '../../../../shared/api/workspace-model.ts';
import type { ErrorData } from '../../../../shared/errors.ts';
import { quoted } from '../../../../shared/query/write-query.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { workspace } from '../../../platform/stores/workspace.ts';
import { useStore } from '../../../ui/state/store.ts';
import { nextColour } from './highlight-words.ts';
import { ruleError } from './rule-error.ts';

const selectedLine = (): string => String(getSelection()).trim().split('\n', 1)[0]!;

/** What the user most likely means: the text they have selected, or else the filter. */
function firstQuery(tab: Tab): string {
  const selected = selectedLine();
  const query = selected ? quoted(selected) : tab.view.state.query;
  return workspace.state.highlights.some((rule) => rule.query === query) ? '' : query;
}

export function useHighlightForm(tab: Tab) {
  const { highlights } = useStore(workspace);
  const [text, setText] = useState(() => firstQuery(tab));
  const [error, setError] = useState<ErrorData | null>(null);
  const [chosen, choose] = useState<HighlightColour | null>(null);
  const [words, setWords] = useState(() => selectedLine() !== '');
  const colour = chosen ?? nextColour(highlights);

  function type(typed: string): void {
    setText(typed);
    setError(null);
  }

  async function submit(event: SyntheticEvent): Promise<void> {
    event.preventDefault();
    const highlight = { query: text.trim(), colour, words };
    const inputError = ruleError({ ...highlight, query: text });
    setError(inputError);
    if (inputError) return;
    if (!(await workspace.change({ kind: 'putHighlight', highlight }))) return;
    setText('');
    choose(null);
  }

  return { highlights, text, type, error, colour, choose, words, setWords, submit };
}
