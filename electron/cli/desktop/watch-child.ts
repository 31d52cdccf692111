import type { ChildProcess } from 'node:child_process';

const MAX_STDERR_LENGTH = 8000;

export interface ChildExit {
  /** Null when a signal ended the process, or it never started. */
  status: number | null;
  signal: NodeJS.Signals | null;
  /** The end of its standard error, or why it never started. */
  stderr: string;
}

/** Waits for a child whose standard error is a pipe. Never rejects. */
export function watchChild(child: ChildProcess): Promise<ChildExit> {
  let stderr = '';
  child.stderr?.setEncoding('utf8').on('data', (text) => (stderr = (stderr + text).slice(-MAX_STDERR_LENGTH)));
  return new Promise((resolve) => {
    child.on('error', ({ message }) => resolve({ status: null, signal: null, stderr: message }));
    child.on('close', (status, signal) => resolve({ status, signal, stderr }));
  });
}
