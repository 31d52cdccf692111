import { Trash2 } from 'lucide-react';
import type { Highlight } from '../../shared/api/workspace-model.ts';
import { Dialog } from '../controls/dialog.tsx';
import { IconButton } from '../controls/icon-button.tsx';
import { keepFocusInDialog } from '../controls/keep-focus.ts';
import { TextInput } from '../controls/text-input.tsx';
import { QueryMistake } from '../filter/query-mistake.tsx';
import type { Tab } from '../tabs/tab.ts';
import { workspace } from '../workspace/workspace.ts';
import { ColourChoice } from './colour-choice.tsx';
import { useHighlightForm } from './use-highlight-form.ts';
import '../controls/kept-list.css';
import './highlights.css';

function Rule({ query, colour }: Highlight) {
  return (
    <li>
      <code className="rule-sample ellipsis" title={query} data-highlight={colour}>
        {query}
      </code>
      <ColourChoice
        label={`Colour of ${query}`}
        colour={colour}
        choose={(next) => void workspace.change({ kind: 'putHighlight', highlight: { query, colour: next } })}
      />
      <IconButton
        icon={Trash2}
        label={`Remove ${query}`}
        onClick={(event) => {
          keepFocusInDialog(event);
          void workspace.change({ kind: 'removeHighlight', query });
        }}
      />
    </li>
  );
}

export function HighlightsDialog({ tab }: { tab: Tab }) {
  const { highlights, text, type, error, colour, choose, submit } = useHighlightForm(tab);
  return (
    <Dialog name="highlights" title="Highlight rules" width={520}>
      <div className="stack">
        <p className="muted">Rows that match a query are tinted, in every log. The first rule that matches wins.</p>
        <form className="add-row" onSubmit={(event) => void submit(event)}>
          <div className="text-box">
            <TextInput
              aria-label="Query to highlight"
              aria-invalid={error !== null}
              aria-describedby={error ? 'highlight-mistake' : undefined}
              placeholder="Text or field, as in the filter"
              data-autofocus
              value={text}
              onText={type}
            />
          </div>
          <ColourChoice label="Colour" colour={colour} choose={choose} />
          <button className="button primary">Add</button>
        </form>
        {error && <QueryMistake id="highlight-mistake" text={text} error={error} />}
        {highlights.length > 0 && (
          <ul className="kept-list rule-list">
            {highlights.map((rule) => (
              <Rule key={rule.query} {...rule} />
            ))}
          </ul>
        )}
      </div>
    </Dialog>
  );
}
