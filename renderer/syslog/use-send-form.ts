import { useState } from 'react';
import type { CertificateFiles, Overrides } from '../../shared/syslog/model.ts';
import { exportChoice } from '../save/export-choice.ts';
import { useSelectedCount } from '../selection/use-selected-count.ts';
import { useStore } from '../state/store.ts';
import type { Tab } from '../tabs/tab.ts';
import { describeView, writeViewCount } from '../view/describe-view.ts';
import { syslogJobs } from './syslog-jobs.ts';
import { useJobForm } from './use-job-form.ts';

type InputName = 'url' | 'failover' | 'maxMessage' | keyof CertificateFiles | keyof Overrides;
type Scope = 'selection' | 'view' | 'follow';

export function useSendForm(tab: Tab) {
  const { run } = useStore(tab.selection);
  const { query, scan } = useStore(tab.view);
  const selected = useSelectedCount(tab);
  const [scope, setScope] = useState<Scope>(run ? 'selection' : 'view');
  const [redact, setRedact] = useState(exportChoice.state.redact);
  const [isOldForm, setOldForm] = useState(false);

  const whole = describeView(tab.view.state);
  const scopes: { name: Scope; label: string; note: string }[] = [
    ...(run ? [{ name: 'selection' as const, label: 'The selection', note: writeViewCount(selected, scan) }] : []),
    { name: 'view', label: whole, note: writeViewCount(scan?.matches, scan) },
    { name: 'follow', label: `${whole}, then what arrives`, note: 'until stopped' },
  ];

  const form = useJobForm<InputName>('sendTo', {}, ({ url, failover, ca, cert, key, ...overrides }) => {
    const urls = [url, failover].filter((each) => each !== undefined);
    const request = {
      ...(urls.some(isTls) && { ca, cert, key }),
      ...overrides,
      redact,
      urls,
      rfc: isOldForm ? ('3164' as const) : ('5424' as const),
      run: scope === 'selection' ? (run ?? undefined) : undefined,
      follow: scope === 'follow',
    };
    return syslogJobs.send(tab, request, scope === 'selection' ? '' : query);
  });
  const hasTls = [form.texts.url, form.texts.failover].some(isTls);
  return { form, hasTls, scopes, scope, setScope, redact, setRedact, isOldForm, setOldForm };
}

const isTls = (url = ''): boolean => /^\s*tls:/i.test(url);
