import type { Method, Params, Result } from '../../../../shared/api/methods.ts';
import type { CallContext } from '../../io/async/call-context.ts';
import { syslogHandlers } from './syslog-handlers.ts';
import { changeSettings, readSettings } from '../../features/workspace/settings.ts';
import { alertHandlers } from './alert-handlers.ts';
import { backendHandlers } from './backend-handlers.ts';
import { fileHandlers } from './file-handlers.ts';
import { formatHandlers } from './format-handlers.ts';
import { folderHandlers } from './list-folder.ts';
import { promptHandlers } from './prompt-handlers.ts';
import { sampleLogPath } from './sample-log.ts';
import type { Session } from './session.ts';
import { sliceHandlers } from './slice-handlers.ts';
import { sqlHandlers } from './sql-handlers.ts';
import { workspaceHandlers } from './workspace-handlers.ts';

export type Handlers = { [M in Method]: (params: Params<M>, context: CallContext) => Result<M> | Promise<Result<M>> };

/** What the first rows do not need is imported by the handler that uses it, so that the engine starts sooner. */
export const handlersFor = (session: Session): Handlers => ({
  ...backendHandlers(session),
  ...fileHandlers(session),
  ...sliceHandlers(session),
  ...sqlHandlers(session),
  ...formatHandlers(session),
  ...alertHandlers(session),
  ...syslogHandlers(session),
  ...workspaceHandlers(session),
  ...promptHandlers(session),
  ...folderHandlers(session),
  writeSampleLog: sampleLogPath,
  readSettings,
  changeSettings,
});
