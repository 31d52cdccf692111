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

export const sendDialog = new Overlay();

type InputName = 'url' | 'failover' | 'maxMessage' | keyof CertificateFiles | keyof HeaderOverrides;
type Scope = 'selection' | 'view' | 'follow';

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

  const form = useJobForm<InputName>(sendDialog, {}, ({ url, failover, ca, cert, key, ...overrides }) => {
    if (scope === 'selection' && !run)
      return Promise.reject(new KerfError('failure', `Nothing was sent: ${SELECTION_LOST}`));
    const urls = [url, failover].filter((each) => each !== undefined);
    const request = {
      ...(urls.some(isTls) && { ca, cert, key }),
      ...overrides,
      redact,
      urls,
      rfc: isRfc3164 ? ('3164' as const) : ('5424' as const),
      run: scope === 'selection' ? (run ?? undefined) : undefined,
      follow: scope === 'follow',
    };
    return syslogJobs.send(tab, request, scope === 'selection' ? '' : query);
  });
  const hasTls = [form.texts.url, form.texts.failover].some(isTls);
  return { form, hasTls, scopes, scope, setScope, redact, setRedact, isRfc3164, setRfc3164 };
}

const isTls = (url = ''): boolean => /^\s*tls:/i.test(url);
