import { counted } from '../../../shared/text/describe-count.ts';
import { SliceExport, type ExportCall, type ExportOptions } from '../../engine/api/export/slice-export.ts';
import type { OpenedLog } from '../../engine/api/log/opened-log.ts';
import { terminalCall } from '../terminal/progress.ts';
import { cancelOnSignals } from '../terminal/stop-signal.ts';
import { STDERR, STDOUT, printMessage, showProgress, writeOut } from '../terminal/terminal.ts';
import { checkQuery, withLog } from './with-log.ts';

function exportCall(signal: AbortSignal): ExportCall {
  return {
    ...terminalCall(signal),
    stream: { descriptor: STDOUT, write: writeOut },
    onSaved(path, entries) {
      // A person would otherwise learn only on opening the file that nothing matched.
      if (process.stderr.isTTY) printMessage(`${counted(entries, 'entry', 'entries')} saved in ${path}`);
    },
    onSent({ sent, url, isDone }) {
      if (process.stderr.isTTY) (isDone ? printMessage : showProgress)(`${sent} sent to ${url}`);
    },
    onRecovered: (url) => printMessage(`delivered to ${url}`),
  };
}

export async function slice(paths: string[], flags: ExportOptions): Promise<void> {
  checkQuery(flags.query);
  const controller = new AbortController();
  const sliceExport = await SliceExport.prepare(flags, exportCall(controller.signal));
  const settings = sliceExport.openSettings(paths);
  settings.outputs = [STDOUT, STDERR, ...(settings.outputs ?? [])];
  function run(log: OpenedLog): Promise<void> {
    // A sender waits for what is in flight, and a save removes its unfinished file. Other output can simply end.
    if (flags.to || (flags.out !== undefined && !flags.follow)) cancelOnSignals(controller);
    return sliceExport.run(log);
  }
  await withLog(paths, flags, run, { settings, controller });
}
