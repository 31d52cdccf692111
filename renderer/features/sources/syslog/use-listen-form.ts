import { useEffect, useState } from 'react';
import { readListenAddress } from '../../../../shared/syslog/address.ts';
import type { ListenRequest } from '../../../../shared/api/syslog-model.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { reportError } from '../../../platform/stores/notices.ts';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { syslogJobs } from './syslog-jobs.ts';
import { useJobForm } from './use-job-form.ts';

export const listenDialog = new Overlay();

/** The standard port, 514, needs root privileges. */
const PORT = '5514';

function isOpenToOthers(address = ''): boolean {
  try {
    return !/^(127\.[\d.]+|localhost|::1)$/i.test(readListenAddress(address).host);
  } catch {
    return false;
  }
}

export function useListenForm() {
  const [folder, setFolder] = useState<string>();
  useEffect(() => void engine.call('syslogFolder', null).then(setFolder, reportError), []);
  const form = useJobForm<Exclude<keyof ListenRequest, 'maxConnections'>>(
    listenDialog,
    { udp: PORT, tcp: PORT, dir: folder },
    async ({ cert, key, ca, dir, ...rest }) =>
      syslogJobs.listen({
        ...rest,
        ...(rest.tls !== undefined && { cert, key, ca }),
        dir: dir ?? (await engine.call('syslogFolder', null)),
      }),
  );
  const { udp, tcp, tls, otlp, ca } = form.texts;
  const hasTls = Boolean(tls?.trim());
  const isOpenToAnyone = [udp, tcp, otlp, ca?.trim() ? undefined : tls].some(isOpenToOthers);
  return { form, folder, hasTls, hasOtlp: Boolean(otlp?.trim()), isOpenToAnyone };
}
