import { useState, type SyntheticEvent } from 'react';
import { HIGHLIGHT_COLOURS, type HighlightColour } from '../../../../shared/api/workspace-model.ts';
import type { ErrorData } from '../../../../shared/errors.ts';
import { queryError } from '../../../model/log/query-error.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { workspace } from '../../../platform/stores/workspace.ts';
import { useStore } from '../../../ui/state/store.ts';

/** What the user most likely means: the text they have selected, or else the filter. */
function firstQuery(tab: Tab): string {
  const selected = String(getSelection()).trim().split('\n', 1)[0]!;
  const query = selected ? `"${selected.replace(/["\\]/g, '\\$&')}"` : tab.view.state.query;
  return workspace.state.highlights.some((rule) => rule.query === query) ? '' : query;
}

export function useHighlightForm(tab: Tab) {
  const { highlights } = useStore(workspace);
  const [text, setText] = useState(() => firstQuery(tab));
  const [error, setError] = useState<ErrorData | null>(null);
  const [chosen, choose] = useState<HighlightColour | null>(null);
  const unused = HIGHLIGHT_COLOURS.find((colour) => !highlights.some((rule) => rule.colour === colour));
  const colour = chosen ?? unused ?? HIGHLIGHT_COLOURS[highlights.length % HIGHLIGHT_COLOURS.length]!;

  function type(typed: string): void {
    setText(typed);
    setError(null);
  }

  async function submit(event: SyntheticEvent): Promise<void> {
    event.preventDefault();
    const inputError = queryError(text);
    setError(inputError);
    if (inputError || text.trim() === '') return;
    if (!(await workspace.change({ kind: 'putHighlight', highlight: { query: text.trim(), colour } }))) return;
    setText('');
    choose(null);
  }

  return { highlights, text, type, error, colour, choose, submit };
}
