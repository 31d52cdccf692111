import { join } from 'node:path';
import type { SyslogMethods } from '../../../../shared/api/syslog-model.ts';
import type { Handlers } from './handlers.ts';
import type { Session } from './session.ts';
import { configFolder } from '../../io/system/config-folder.ts';
import type { SyslogJobs } from './syslog-jobs.ts';

/** The network code is loaded only for a window that uses it. */
export function syslogHandlers(session: Session): Pick<Handlers, keyof SyslogMethods> {
  let loading: Promise<SyslogJobs> | undefined;
  const jobs = (): Promise<SyslogJobs> =>
    (loading ??= import('./syslog-jobs.ts').then((loaded) => new loaded.SyslogJobs(session.closed)));
  return {
    syslogFolder: () => join(configFolder(), 'syslog'),
    startListening: async (request, { signal }) => (await jobs()).listen(request, signal),
    startSending: async (request) => (await jobs()).send(session.fileView(request.view), request),
    awaitSyslogJob: async ({ job, revision }, { signal }) => (await jobs()).changed(job, revision, signal),
    async stopSyslogJob({ job }) {
      (await jobs()).stop(job);
      return null;
    },
  };
}
