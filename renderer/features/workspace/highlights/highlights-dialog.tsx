import { Trash2 } from 'lucide-react';
import { useId } from 'react';
import { HIGHLIGHT_COLOURS, type Highlight, type HighlightColour } from '../../../../shared/api/workspace-model.ts';
import { workspace } from '../../../platform/stores/workspace.ts';
import { Dialog } from '../../../ui/controls/dialog.tsx';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { keepFocusInDialog } from '../../../ui/controls/keep-focus.ts';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { TextInput } from '../../../ui/controls/text-input.tsx';
import type { TabProps } from '../../layout/region.tsx';
import { QueryErrorMessage } from '../../search/filter/query-error-message.tsx';
import { useHighlightForm } from './use-highlight-form.ts';
import '../../../ui/controls/saved-list.css';
import './highlights.css';

export const highlightsDialog = new Overlay();

function ColourChoice(props: { label: string; colour: HighlightColour; choose(colour: HighlightColour): void }) {
  const name = useId();
  return (
    <div className="colour-choice" role="radiogroup" aria-label={props.label}>
      {HIGHLIGHT_COLOURS.map((colour) => (
        <input
          key={colour}
          type="radio"
          name={name}
          aria-label={colour}
          title={colour}
          data-highlight={colour}
          checked={colour === props.colour}
          onChange={() => props.choose(colour)}
        />
      ))}
    </div>
  );
}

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

export function HighlightsDialog({ tab }: TabProps) {
  const { highlights, text, type, error, colour, choose, submit } = useHighlightForm(tab);
  return (
    <Dialog overlay={highlightsDialog} title="Highlight rules" width={520}>
      <div className="stack">
        <p className="muted">Rows that match a query are tinted, in every log. The first rule that matches wins.</p>
        <form className="add-row" onSubmit={(event) => void submit(event)}>
          <div className="text-box">
            <TextInput
              aria-label="Query to highlight"
              aria-invalid={error !== null}
              aria-describedby={error ? 'highlight-error' : undefined}
              placeholder="Text or field, as in the filter"
              data-autofocus
              value={text}
              onText={type}
            />
          </div>
          <ColourChoice label="Colour" colour={colour} choose={choose} />
          <button className="button primary">Add</button>
        </form>
        {error && <QueryErrorMessage id="highlight-error" text={text} error={error} />}
        {highlights.length > 0 && (
          <ul className="saved-list rule-list">
            {highlights.map((rule) => (
              <Rule key={rule.query} {...rule} />
            ))}
          </ul>
        )}
      </div>
    </Dialog>
  );
}
