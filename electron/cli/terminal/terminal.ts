// Data goes to standard output; everything else to standard error.
import { writeSync } from 'node:fs';
import { KerfError } from '../../../shared/errors.ts';
import { outputError } from '../../engine/api/host/file-access.ts';

export const FAILED = 1;

export const STDOUT = 1;
export const STDERR = 2;

export const errorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | null)?.code;

/** The reader closed the pipe, as `head` does. The command still succeeds. */
export class ClosedOutput extends KerfError {
  constructor() {
    super('cancelled', 'The output was closed.');
  }
}

let isProgressShown = false;

export function showProgress(text: string): void {
  process.stderr.write(`\r${text}\x1b[K`);
  isProgressShown = true;
}

export function clearProgress(): void {
  if (isProgressShown) process.stderr.write('\r\x1b[K');
  isProgressShown = false;
}

export function printMessage(message: string): void {
  clearProgress();
  process.stderr.write(`kerf: ${message}\n`);
}

export const warn = (message: string): void => printMessage(`warning: ${message}`);

function writeToStream(bytes: Uint8Array): Promise<void> {
  if (process.stdout.listenerCount('error') === 0) process.stdout.on('error', () => {});
  return new Promise((resolve, reject) => process.stdout.write(bytes, (error) => (error ? reject(error) : resolve())));
}

/** Writes to the descriptor itself unless that would block, which saves setting up a stream. */
export async function writeOut(data: Uint8Array | string): Promise<void> {
  let bytes = typeof data === 'string' ? Buffer.from(data) : data;
  clearProgress();
  try {
    try {
      // A Windows console shows UTF-8 correctly only through the stream.
      while (bytes.length > 0 && process.platform !== 'win32') bytes = bytes.subarray(writeSync(STDOUT, bytes));
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
    }
    if (bytes.length > 0) await writeToStream(bytes);
  } catch (error) {
    throw ['EPIPE', 'ECONNRESET'].includes(errorCode(error) ?? '') ? new ClosedOutput() : outputError(error);
  }
}
