import { Dialog } from '../../../ui/controls/dialog.tsx';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { TextInput } from '../../../ui/controls/text-input.tsx';
import type { TabProps } from '../../layout/region.tsx';
import { QueryErrorMessage } from '../../search/filter/query-error-message.tsx';
import { ColourChoice, TargetChoice } from './rule-controls.tsx';
import { RuleList } from './rule-list.tsx';
import { useHighlightForm } from './use-highlight-form.ts';
import '../../../ui/controls/saved-list.css';
import './highlights.css';

export const highlightsDialog = new Overlay();

export function HighlightsDialog({ tab }: TabProps) {
  const { highlights, text, type, error, colour, choose, words, setWords, submit } = useHighlightForm(tab);
  return (
    <Dialog overlay={highlightsDialog} title="Highlight rules" width={640}>
      <div className="stack">
        <p className="muted">Rules colour matching rows or words, in every log. The first that matches wins.</p>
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
          <TargetChoice label="What to colour" words={words} choose={setWords} />
          <ColourChoice label="Colour" colour={colour} choose={choose} />
          <button className="button primary">Add</button>
        </form>
        {error && <QueryErrorMessage id="highlight-error" text={text} error={error} />}
        {highlights.length > 0 && <RuleList rules={highlights} />}
      </div>
    </Dialog>
  );
}
