import { Dialog } from '../../../ui/controls/dialog.tsx';
import { TextInput } from '../../../ui/controls/text-input.tsx';
import type { TabProps } from '../../layout/region.tsx';
import { FormFooter, FormInput } from '../../sources/syslog/form-parts.tsx';
import { sendDialog, useSendForm } from './use-send-form.ts';
import '../../sources/syslog/syslog.css';

export function SendDialog({ tab }: TabProps) {
  const { form, hasTls, scopes, scope, setScope, redact, setRedact, isRfc3164, setRfc3164 } = useSendForm(tab);
  return (
    <Dialog overlay={sendDialog} title="Send to a syslog receiver" width={560}>
      <form className="stack" onSubmit={form.submit}>
        <div className="input-row">
          <FormInput form={form} name="url" label="Address" placeholder="tls://logs.example.com:6514" isFirst />
          <FormInput form={form} name="failover" label="Failover address" placeholder="None" />
        </div>
        <p className="muted">Use tls://, or tcp:// and udp://, which are not encrypted.</p>
        {hasTls && (
          <div className="input-row">
            <FormInput form={form} name="ca" label="CA certificate" placeholder="Public CAs" />
            <FormInput form={form} name="cert" label="Client certificate" placeholder="None" />
            <FormInput form={form} name="key" label="Client key" placeholder="None" />
          </div>
        )}
        <div className="syslog-choices" role="radiogroup" aria-label="What to send">
          {scopes.map(({ name, label, note }) => (
            <label key={name}>
              <input type="radio" name="scope" checked={scope === name} onChange={() => setScope(name)} />
              {label} <span className="muted">{note}</span>
            </label>
          ))}
        </div>
        <div className="syslog-choices">
          <label>
            <input type="checkbox" checked={redact} onChange={() => setRedact(!redact)} />
            Redact addresses, card numbers, user names and secrets
          </label>
          <label>
            <input type="checkbox" checked={isRfc3164} onChange={() => setRfc3164(!isRfc3164)} />
            For an older receiver <span className="muted">RFC 3164: no fields, year or zone</span>
          </label>
          <label className="syslog-limit">
            Message size limit
            <span className="text-box">
              <TextInput
                aria-label="Message size limit"
                aria-describedby="size-limit-default"
                placeholder="Such as 64KiB"
                value={form.texts.maxMessage ?? ''}
                onText={(text) => form.type('maxMessage', text)}
              />
            </span>
            <span id="size-limit-default" className="muted">
              Default: 8096 bytes on UDP, else none
            </span>
          </label>
        </div>
        <details className="syslog-more">
          <summary>Override header fields</summary>
          <div className="input-row">
            <FormInput form={form} name="host" label="Host" placeholder="From the entry" />
            <FormInput form={form} name="app" label="App" placeholder="From the entry" />
            <FormInput form={form} name="facility" label="Facility" placeholder="Such as local3" />
            <FormInput form={form} name="severity" label="Severity" placeholder="Such as warning" />
          </div>
        </details>
        <FormFooter error={form.error} action="Send" />
      </form>
    </Dialog>
  );
}
