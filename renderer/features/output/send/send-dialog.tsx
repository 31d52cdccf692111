import { sortingOf } from '../../../model/tab/sorting.ts';
import { Dialog } from '../../../ui/controls/dialog.tsx';
import { LabelledInput, TextInput } from '../../../ui/controls/text-input.tsx';
import type { TabProps } from '../../layout/region.tsx';
import { FormFooter, FormInput } from '../../sources/syslog/form-parts.tsx';
import { isSyslog, usesHttp, usesTls } from './send-address.ts';
import { sendDialog, useSendForm } from './use-send-form.ts';
import '../../sources/syslog/syslog.css';
import './send.css';

const EXAMPLES = {
  Syslog: 'tls://host:6514  tcp://host  udp://host',
  Databases: 'postgres://user@host/database  mongodb://host/database  clickhouse://host:8123/database.table',
  'Log stores':
    'elasticsearch://host/index  opensearch://host/index  loki://host  splunk://host  gelf://host  otlp://host',
  Brokers: 'kafka://host/topic  amqp://host?queue=name  mqtt://host/topic  redis://host?stream=name',
  'JSON lines': 'https://host/path',
};

function Examples() {
  return (
    <details className="syslog-more">
      <summary>Kinds of address</summary>
      <dl className="send-examples">
        {Object.entries(EXAMPLES).map(([kind, examples]) => (
          <div key={kind}>
            <dt className="muted">{kind}</dt>
            <dd>
              {examples.split('  ').map((example) => (
                <code key={example}>{example}</code>
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </details>
  );
}

export function SendDialog({ tab }: TabProps) {
  const { form, scopes, scope, setScope, redact, setRedact, isRfc3164, setRfc3164 } = useSendForm(tab);
  const { url, failover, password = '' } = form.texts;
  const forSyslog = isSyslog(url);
  const hasTls = [url, failover].some((address) => usesTls(address));
  return (
    <Dialog overlay={sendDialog} title="Send entries" width={620}>
      <form className="stack" onSubmit={form.submit}>
        <div className="input-row send-addresses">
          <FormInput form={form} name="url" label="Address" placeholder="tls://logs.example.com:6514" isFirst />
          <FormInput form={form} name="failover" label="Failover address" placeholder="None" />
        </div>
        {!forSyslog && (
          <div className="input-row">
            <LabelledInput
              type="password"
              label="Password or token"
              placeholder="None. It is never stored"
              value={password}
              onText={(text) => form.type('password', text)}
            />
            {usesHttp(url) && <FormInput form={form} name="header" label="HTTP header" placeholder="Name: value" />}
          </div>
        )}
        {hasTls && (
          <div className="input-row">
            <FormInput form={form} name="ca" label="CA certificate" placeholder="Public CAs" />
            <FormInput form={form} name="cert" label="Client certificate" placeholder="None" />
            <FormInput form={form} name="key" label="Client key" placeholder="None" />
          </div>
        )}
        {url?.includes('://') && !usesTls(url) && <p className="muted">This address is not encrypted.</p>}
        <Examples />
        <div className="syslog-choices" role="radiogroup" aria-label="What to send">
          {scopes.map(({ name, label, note }) => (
            <label key={name}>
              <input type="radio" name="scope" checked={scope === name} onChange={() => setScope(name)} />
              {label} <span className="muted">{note}</span>
            </label>
          ))}
        </div>
        {sortingOf(tab).shown && <p className="muted">Entries are sent in the log’s own order, not as sorted.</p>}
        <div className="syslog-choices">
          <label>
            <input type="checkbox" checked={redact} onChange={() => setRedact(!redact)} />
            Redact addresses, card numbers, user names and secrets
          </label>
          {forSyslog && (
            <label>
              <input type="checkbox" checked={isRfc3164} onChange={() => setRfc3164(!isRfc3164)} />
              For an older receiver <span className="muted">RFC 3164: no fields, year or zone</span>
            </label>
          )}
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
              Default: {forSyslog ? '8096 bytes on UDP, else none' : 'what the service usually takes'}
            </span>
          </label>
        </div>
        <details className="syslog-more">
          <summary>{forSyslog ? 'Override header fields' : 'Override the host name'}</summary>
          <div className="input-row">
            <FormInput form={form} name="host" label="Host" placeholder="From the entry" />
            {forSyslog && (
              <>
                <FormInput form={form} name="app" label="App" placeholder="From the entry" />
                <FormInput form={form} name="facility" label="Facility" placeholder="Such as local3" />
                <FormInput form={form} name="severity" label="Severity" placeholder="Such as warning" />
              </>
            )}
          </div>
        </details>
        <FormFooter error={form.error} action="Send" />
      </form>
    </Dialog>
  );
}
