import { Dialog } from '../../../ui/controls/dialog.tsx';
import { FormFooter, FormInput } from './form-parts.tsx';
import { listenDialog, useListenForm } from './use-listen-form.ts';
import './syslog.css';

export function ListenDialog() {
  const { form, folder, hasTls, hasOtlp, isOpenToAnyone } = useListenForm();
  return (
    <Dialog overlay={listenDialog} title="Listen for syslog or OTLP" width={600}>
      <form className="stack" onSubmit={form.submit}>
        <div className="input-row">
          <FormInput form={form} name="udp" label="UDP port" placeholder="Off" isFirst />
          <FormInput form={form} name="tcp" label="TCP port" placeholder="Off" />
          <FormInput form={form} name="tls" label="TLS port" placeholder="Off" />
          <FormInput form={form} name="otlp" label="OTLP/HTTP port" placeholder="Off, or e.g. 4318" />
        </div>
        <p className={isOpenToAnyone ? 'syslog-caution' : 'muted'} aria-live="polite">
          {isOpenToAnyone
            ? 'Anyone who can reach this machine will be able to write to this log.'
            : 'A port alone is for this machine only. For other machines, write 0.0.0.0:5514.'}
        </p>
        {hasTls && (
          <div className="input-row">
            <FormInput form={form} name="cert" label="Certificate" placeholder="PEM file" />
            <FormInput form={form} name="key" label="Key" placeholder="PEM file" />
            <FormInput form={form} name="ca" label="Client CA certificate" placeholder="Accept any client" />
          </div>
        )}
        <FormInput form={form} name="dir" label="Store in folder" placeholder={folder} />
        <div className="input-row">
          <FormInput form={form} name="keep" label="Delete files older than" placeholder="Never, or e.g. 30d" />
          <FormInput form={form} name="keepSize" label="Total size limit" placeholder="No limit, or e.g. 10GB" />
        </div>
        <details className="syslog-more">
          <summary>More</summary>
          <div className="input-row">
            <FormInput form={form} name="unix" label="Unix socket" placeholder="Off" />
            <FormInput form={form} name="tz" label="Senders’ time zone" placeholder="This machine’s" />
            <FormInput form={form} name="maxMessage" label="Message size limit" placeholder="64KiB" />
          </div>
          {hasOtlp && <FormInput form={form} name="maxRequest" label="OTLP request size limit" placeholder="16MiB" />}
        </details>
        <FormFooter error={form.error} action="Listen" />
      </form>
    </Dialog>
  );
}
