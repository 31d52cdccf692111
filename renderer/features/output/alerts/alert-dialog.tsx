import { Check, Copy, ListFilter } from 'lucide-react';
import type { ComponentProps } from 'react';
import type { Condition } from '../../../../shared/alerts/rule.ts';
import { Dialog } from '../../../ui/controls/dialog.tsx';
import { ErrorMessage } from '../../../ui/controls/error-message.tsx';
import { TextInput } from '../../../ui/controls/text-input.tsx';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import { AlertAddresses } from './alert-addresses.tsx';
import { alertDialog } from './alerts.ts';
import { useAlertForm } from './use-alert-form.ts';
import './alerts.css';

function ShortInput({ label, ...input }: ComponentProps<'input'> & { label: string }) {
  return (
    <span className="text-box alert-input">
      <TextInput aria-label={label} {...input} />
    </span>
  );
}

export function AlertDialog({ tab }: TabProps) {
  const form = useAlertForm(tab);
  const { kind, choose, inputOf, submitError, status, submit, copy } = form;
  const { query } = useStore(tab.view);
  const { name, unpacked: decompressed } = useStore(tab.log);
  const radioOf = (own: Condition['kind']): ComponentProps<'input'> => ({
    type: 'radio',
    name: 'condition',
    checked: kind === own,
    onChange: () => choose(own),
  });
  return (
    <Dialog overlay={alertDialog} title="Alert me on this filter" width={440}>
      <form className="alert-form stack" onSubmit={submit}>
        <p className="alert-subject">
          <ListFilter size={14} />
          {query ? <code>{query}</code> : <span>Every entry</span>}
          <span className="muted ellipsis">{name}</span>
        </p>
        <fieldset>
          <legend>When</legend>
          <div className="alert-line">
            <label>
              <input {...radioOf('match')} data-autofocus /> Any new entry matches
            </label>
          </div>
          <div className="alert-line">
            <label>
              <input {...radioOf('count')} /> At least
            </label>
            <ShortInput label="Number of matches" inputMode="numeric" {...inputOf('count')} />
            match within
            <ShortInput label="Within" {...inputOf('within')} />
          </div>
          <div className="alert-line">
            <label>
              <input {...radioOf('absent')} /> Nothing matches for
            </label>
            <ShortInput label="Length of the silence" {...inputOf('absent')} />
          </div>
        </fieldset>
        <fieldset>
          <legend>Cooldown</legend>
          <div className="alert-line">
            Then stay quiet for
            <ShortInput label="Cooldown" placeholder="none" {...inputOf('cooldown')} />
            {kind !== 'absent' && 'and summarise further matches'}
          </div>
        </fieldset>
        <AlertAddresses form={form} />
        <ErrorMessage id="alert-error">{submitError}</ErrorMessage>
        <p className="muted">
          It runs while this tab is open. To run it unattended, use <code>kerf watch</code>.
        </p>
        <div className="button-row">
          <button type="button" className="button" aria-live="polite" onClick={copy}>
            {status === 'copied' ? <Check size={14} /> : <Copy size={14} />}
            {status === 'copied' ? 'Copied' : 'Copy as a rules file'}
          </button>
          <button className="button primary">
            {status === 'starting' && decompressed < 1 ? 'Decompressing the log first…' : 'Start alert'}
          </button>
        </div>
      </form>
    </Dialog>
  );
}
