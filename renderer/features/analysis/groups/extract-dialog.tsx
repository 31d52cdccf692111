import { X } from 'lucide-react';
import type { ExtractionPreview } from '../../../../shared/api/extraction-model.ts';
import { Dialog } from '../../../ui/controls/dialog.tsx';
import { ErrorMessage } from '../../../ui/controls/error-message.tsx';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { LabelledInput } from '../../../ui/controls/text-input.tsx';
import { MarkedText } from '../../../ui/text/marked-text.tsx';
import { showHidden } from '../../../ui/text/show-hidden.ts';
import { writeCount } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import { ValueSelector } from './value-selector.tsx';
import { extractDialog } from './correlation.ts';
import { useExtractForm } from './use-extract-form.ts';
import './groups.css';

function Preview({ preview: { matched, sampled, examples } }: { preview: ExtractionPreview }) {
  return (
    <>
      <p className="muted" aria-live="polite">
        Found in {matched === 0 ? 'none' : writeCount(matched)} of {writeCount(sampled)} entries from across the log.
      </p>
      <ul>
        {examples.map(({ text, marks, fields }) => (
          <li key={JSON.stringify(fields)} className="mono">
            <strong className="ellipsis">{showHidden(fields.map(([, value]) => value).join(', '))}</strong>
            <span className="muted ellipsis">
              <MarkedText text={text} marks={marks} />
            </span>
          </li>
        ))}
      </ul>
    </>
  );
}

export function ExtractDialog({ tab }: TabProps) {
  const form = useExtractForm(tab);
  const { draft, preview, error } = form;
  const hasSelection = draft !== null && draft.start < draft.end;
  return (
    <Dialog overlay={extractDialog} title="Extract a field" width={640}>
      <form className="stack" onSubmit={form.submit}>
        {draft && <ValueSelector draft={draft} onChoose={form.select} />}
        <div className="input-row name-and-expression">
          <LabelledInput
            label="Name"
            value={form.name ?? ''}
            disabled={form.name === null}
            data-autofocus={hasSelection || undefined}
            onText={form.rename}
          />
          <LabelledInput
            label="Regular expression"
            placeholder={String.raw`took (?<ms>\d+)`}
            aria-invalid={error !== null}
            data-autofocus={!draft || undefined}
            value={form.expression}
            onText={form.setExpression}
          />
        </div>
        <section className="extract-preview" aria-label="Preview">
          <ErrorMessage>{error?.message}</ErrorMessage>
          {preview && <Preview preview={preview} />}
          {!error && !preview && <p className="muted">Matches in other entries appear here.</p>}
        </section>
        {form.existing.length > 0 && (
          <section className="extract-list" aria-label="Extracted fields">
            <h3 className="muted">Extracted fields, saved for this log</h3>
            {form.existing.map((expression) => (
              <div key={expression}>
                <span className="mono ellipsis">{expression}</span>
                <IconButton icon={X} label={`Remove ${expression}`} onClick={() => form.remove(expression)} />
              </div>
            ))}
          </section>
        )}
        <div className="button-row">
          <button className="button primary" disabled={!form.isValid}>
            Add the field
          </button>
        </div>
      </form>
    </Dialog>
  );
}
