import { useState } from 'react';
import type { CertificateFiles, HeaderOverrides } from '../../../../shared/api/syslog-model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { describeView, writeViewCount } from '../../../model/log/describe-view.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { useSelectedCount } from '../../../model/tab/use-selected-count.ts';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { useStore } from '../../../ui/state/store.ts';
import { syslogJobs } from '../../sources/syslog/syslog-jobs.ts';
import { useJobForm } from '../../sources/syslog/use-job-form.ts';
import { exportSettings } from '../save/export-settings.ts';
import { SELECTION_LOST } from '../save/save-slice.ts';
import { isSyslog, usesHttp, usesTls, withPassword, withoutPassword } from './send-address.ts';

export const sendDialog = new Overlay();

type InputName =
  'url' | 'failover' | 'password' | 'header' | 'maxMessage' | keyof CertificateFiles | keyof HeaderOverrides;
type Scope = 'selection' | 'view' | 'follow';
type Texts = Partial<Record<InputName, string>>;

const withoutSecrets = (texts: Texts): Texts => ({
  ...texts,
  url: withoutPassword(texts.url),
  failover: withoutPassword(texts.failover),
  password: '',
  header: '',
});

export function useSendForm(tab: Tab) {
  const { run } = useStore(tab.activePane.selection);
  const { query, scan } = useStore(tab.view);
  const selected = useSelectedCount(tab);
  const [scope, setScope] = useState<Scope>(run ? 'selection' : 'view');
  const [redact, setRedact] = useState(exportSettings.state.redact);
  const [isRfc3164, setRfc3164] = useState(false);

  const whole = describeView(tab.view.state);
  const scopes: { name: Scope; label: string; note: string }[] = [
    ...(run ? [{ name: 'selection' as const, label: 'The selection', note: writeViewCount(selected, scan) }] : []),
    { name: 'view', label: whole, note: writeViewCount(scan?.matches, scan) },
    { name: 'follow', label: `${whole}, then new entries`, note: 'until stopped' },
  ];

  function start({
    url,
    failover,
    password,
    header,
    ca,
    cert,
    key,
    host,
    maxMessage,
    ...overrides
  }: Texts): Promise<void> {
    if (scope === 'selection' && !run)
      return Promise.reject(new KerfError('failure', `Nothing was sent: ${SELECTION_LOST}`));
    const urls = [url, failover].filter((each) => each !== undefined);
    const forSyslog = { ...overrides, urls, rfc: isRfc3164 ? ('3164' as const) : ('5424' as const) };
    const forOthers = {
      urls: urls.map((each) => withPassword(each, password)),
      headers: header !== undefined && usesHttp(url) ? [header] : undefined,
    };
    const request = {
      ...(urls.some((each) => usesTls(each)) && { ca, cert, key }),
      ...(isSyslog(url) ? forSyslog : forOthers),
      host,
      maxMessage,
      redact,
      run: scope === 'selection' ? (run ?? undefined) : undefined,
      follow: scope === 'follow',
    };
    return syslogJobs.send(tab, request, scope === 'selection' ? '' : query);
  }

  const form = useJobForm<InputName>(sendDialog, {}, start, withoutSecrets);
  return { form, scopes, scope, setScope, redact, setRedact, isRfc3164, setRfc3164 };
}
