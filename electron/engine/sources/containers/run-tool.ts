// Runs docker or kubectl. Arguments are never read by a shell.
import { KerfError, cancelledError } from '../../../../shared/errors.ts';
import { printable } from '../../../../shared/text/printable.ts';
import { timeoutSeconds } from '../../io/remote/base/timeout.ts';
import { program } from '../streams/feeds.ts';
import type { Runtime } from './runtime.ts';

const MAX_ERROR_TEXT = 8000;
const MAX_REASON_LENGTH = 400;

export interface ToolRun {
  args: string[];
  onBytes(bytes: Buffer): void;
  /** A follow may be silent for any time. */
  follows?: boolean;
  /** Sends standard error to `onBytes` too, in the order in which it was written. Where it cannot, this gets it. */
  onStderrBytes?(bytes: Buffer): void;
  /** What the tool has said of itself among the bytes. */
  remarks?: () => string;
}

/** A clause that names the cause, followed by the way out where one is known. It has no full stop. */
export function describeToolError({ program: name, advice }: Runtime, text: string): string {
  const lines = text.trim().split(/\r?\n/);
  // Docker ends a complaint about its arguments with a pointer to its help.
  const last = lines.findLast((line) => line !== '' && !/^(?:See|Run) '.*--help'|^Usage:/.test(line)) ?? '';
  const reason = printable(last.slice(0, MAX_REASON_LENGTH));
  const wayOut = advice.find(([pattern]) => pattern.test(text))?.[1];
  return `${name} said "${reason}"${wayOut ? `. ${wayOut.slice(0, -1)}` : ''}`;
}

function causeOf(runtime: Runtime, ending: string, errorText: string): string {
  const { program: name, variable } = runtime;
  if (/status 127$|ENOENT/.test(ending)) {
    return process.env[variable]
      ? `the program that ${variable} names was not found. Correct it`
      : `${name} was not found. Install it, or name it in ${variable}`;
  }
  return errorText.trim() === '' ? ending.replace(/^it/, name) : describeToolError(runtime, errorText);
}

/** Rejects with a failure whose message is a clause, as `describeToolError` gives. */
export function runTool(runtime: Runtime, run: ToolRun, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    if (signal.aborted) throw cancelledError();
    const seconds = timeoutSeconds();
    const silence = `${runtime.program} has not answered for ${seconds} seconds. Set KERF_REMOTE_TIMEOUT to wait longer`;
    let errorText = '';
    let isOver = false;
    const feed = program(process.env[runtime.variable] || runtime.program, run.args, run.onStderrBytes !== undefined);
    const stop = feed({
      onBytes(bytes) {
        timeout?.refresh();
        if (!isOver) run.onBytes(bytes);
      },
      onErrorText(text) {
        timeout?.refresh();
        if (!run.onStderrBytes) errorText = (errorText + text).slice(-MAX_ERROR_TEXT);
        else if (!isOver) run.onStderrBytes(Buffer.from(text));
      },
      onEnd: (ending) =>
        finish(
          ending === null
            ? null
            : new KerfError('failure', causeOf(runtime, ending, (run.remarks?.() ?? '') + errorText)),
        ),
    });
    const timeout = run.follows
      ? undefined
      : setTimeout(() => finish(new KerfError('failure', silence)), seconds * 1000);
    const cancel = (): void => finish(cancelledError());
    signal.addEventListener('abort', cancel);
    function finish(error: Error | null): void {
      if (isOver) return;
      isOver = true;
      clearTimeout(timeout);
      signal.removeEventListener('abort', cancel);
      stop();
      if (error) reject(error);
      else resolve();
    }
  });
}
