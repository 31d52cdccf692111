import { Dialog } from '../../../ui/controls/dialog.tsx';
import { ErrorMessage } from '../../../ui/controls/error-message.tsx';
import { LabelledInput } from '../../../ui/controls/text-input.tsx';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import { correlationOf } from './correlation.ts';
import { groupDialog, useGroupForm } from './use-group-form.ts';
import './groups.css';

export function GroupDialog({ tab }: TabProps) {
  const form = useGroupForm(tab);
  const { texts, errors } = form;
  const isGrouped = useStore(tab.view, ({ grouping }) => Boolean(grouping));
  const inputError = errors.start ?? errors.end;
  return (
    <Dialog overlay={groupDialog} title="Group into requests" width={500}>
      <form className="stack" onSubmit={form.submit}>
        <p className="muted">
          Entries that share these fields become one row. The filter then applies to whole requests.
        </p>
        <LabelledInput
          label="Fields"
          placeholder="host, pid"
          data-autofocus
          value={texts.by}
          onText={(text) => form.type('by', text)}
        />
        <div className="field-choices" role="group" aria-label="This log's fields">
          {form.offered.map((name) => (
            <button
              key={name}
              type="button"
              className="button"
              aria-pressed={form.by.includes(name)}
              onClick={() => form.toggle(name)}
            >
              {name}
            </button>
          ))}
        </div>
        <div className="input-row">
          <LabelledInput
            label="Starts with (optional)"
            placeholder="A regular expression"
            aria-invalid={errors.start !== null}
            value={texts.start}
            onText={(text) => form.type('start', text)}
          />
          <LabelledInput
            label="Ends with (optional)"
            placeholder="A regular expression"
            aria-invalid={errors.end !== null}
            value={texts.end}
            onText={(text) => form.type('end', text)}
          />
        </div>
        <ErrorMessage>{inputError}</ErrorMessage>
        {form.otherSpellings.length > 0 && (
          <p className="muted">Entries that write {form.otherSpellings.join(' or ')} are grouped with them.</p>
        )}
        {!inputError && form.unseen.length > 0 && (
          <p className="muted">No sampled entry has {form.unseen.join(' or ')}. Entries without it stay as they are.</p>
        )}
        <div className="button-row">
          <button type="button" className="button set-apart" onClick={() => correlationOf(tab).askToExtract()}>
            Extract a field…
          </button>
          {isGrouped && (
            <button type="button" className="button" onClick={form.ungroup}>
              Ungroup
            </button>
          )}
          <button className="button primary" disabled={!form.isValid}>
            Group
          </button>
        </div>
      </form>
    </Dialog>
  );
}
