// What the commands that read a log have in common.
import { KerfError } from '../../../shared/errors.ts';
import { parseQuery } from '../../../shared/query/parse-query.ts';
import type { Call } from '../../engine/api/log/call.ts';
import { OpenedLog, type OpenSettings } from '../../engine/api/log/opened-log.ts';
import type { SelectOptions, SourceOptions } from '../../engine/api/log/options.ts';
import { terminalCall } from '../terminal/progress.ts';
import { FAILED, clearProgress } from '../terminal/terminal.ts';

/** Shows a syntax error under the query, with a mark at its column. */
export function checkQuery(query = ''): void {
  try {
    parseQuery(query);
  } catch (error) {
    if (!(error instanceof KerfError) || error.column === undefined) throw error;
    throw new KerfError('usage', `${error.message}\n  ${query}\n  ${'^'.padStart(error.column)}`);
  }
}

export interface LogCommand {
  settings?: OpenSettings;
  /** For a command that can be cancelled. It is aborted when the work ends. */
  controller?: AbortController;
  /** For a command whose output holds the warnings about the sources. */
  printsWarningsItself?: boolean;
}

/** Runs a command's work on its log. If only some sources could be read, the work is done and the command then fails. */
export async function withLog(
  paths: string[],
  flags: SourceOptions & SelectOptions,
  work: (log: OpenedLog, call: Call) => Promise<void>,
  { settings, controller = new AbortController(), printsWarningsItself }: LogCommand = {},
): Promise<void> {
  checkQuery(flags.query);
  const call = terminalCall(controller.signal);
  const onCommandStderr = (text: string): void => void process.stderr.write(text);
  const log = await OpenedLog.open(paths, flags, { ...settings, onCommandStderr, takesTables: true }, call);
  await log.useOnce(async () => {
    if (!printsWarningsItself) log.reportWarnings(call.onWarning);
    try {
      await work(log, call);
    } finally {
      controller.abort();
      clearProgress();
    }
    if (log.isIncomplete) process.exitCode = FAILED;
  }, call.onWarning);
}
