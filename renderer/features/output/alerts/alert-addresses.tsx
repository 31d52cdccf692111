import { Check, Send } from 'lucide-react';
import { useId } from 'react';
import { TextInput } from '../../../ui/controls/text-input.tsx';
import type { useAlertForm } from './use-alert-form.ts';

const EXAMPLES = {
  'https://example.com/hook': 'A webhook; Slack, Discord and Teams are recognised',
  'telegram://api.telegram.org/bot${TOKEN}/sendMessage?chat_id=CHAT': 'Telegram',
  'smtp://mail.example.com?from=kerf@example.com&to=ops@example.com': 'Mail',
  'snmp://traps.example.com?community=public': 'An SNMP trap',
  'riemann://riemann.example.com': 'Riemann',
  'graphite://graphite.example.com': 'Graphite',
  'tcp://logs.example.com:514': 'Syslog',
};

const TEST_LABELS: Partial<Record<string, string>> = { testing: 'Sending…', tested: 'Sent' };

/** The part of the alert dialog that says where else an alert goes. */
export function AlertAddresses({ form }: { form: ReturnType<typeof useAlertForm> }) {
  const { inputOf, hasAddress, redact, setRedact, status, test } = form;
  const examples = useId();
  return (
    <fieldset>
      <legend>Also send to</legend>
      <div className="alert-line">
        <span className="text-box alert-input alert-address">
          <TextInput
            aria-label="Also send to"
            placeholder="Nowhere, or a webhook, snmp://, riemann://…"
            list={examples}
            {...inputOf('notify')}
          />
        </span>
        <datalist id={examples}>
          {Object.entries(EXAMPLES).map(([address, label]) => (
            <option key={address} value={address} label={label} />
          ))}
        </datalist>
      </div>
      {hasAddress && (
        <div className="alert-line alert-address-options">
          <label>
            <input type="checkbox" checked={redact} onChange={({ target }) => setRedact(target.checked)} /> Redact the
            entries
          </label>
          <button type="button" className="chip" aria-live="polite" onClick={test}>
            {status === 'tested' ? <Check size={11} /> : <Send size={11} />} {TEST_LABELS[status] ?? 'Send a test'}
          </button>
        </div>
      )}
    </fieldset>
  );
}
