import { spawn } from 'node:child_process';
import { errorCode } from '../../../io/system/file-errors.ts';
import { RejectionError } from './channel.ts';

const MAX_ERROR_CHARACTERS = 16 * 1024;
/** A background process left by the program may keep its standard error open forever. */
const STDERR_TIMEOUT_MILLISECONDS = 200;

export interface Invocation {
  program: string;
  args: string[];
  input?: string;
  folder?: string;
  /** Added to Kerf's own. */
  environment?: Record<string, string>;
  /** What to do if there is no such program. */
  advice: string;
}

const START_ERRORS: Record<string, string> = {
  ENOENT: 'there is no such program',
  EACCES: 'it is not executable',
  EINVAL: 'it needs an interpreter',
};

function startError(error: unknown, { program, advice }: Invocation): unknown {
  const cause = START_ERRORS[errorCode(error) ?? ''];
  return cause ? new RejectionError(`Cannot run ${program}: ${cause}. ${advice}`) : error;
}

/** Runs a program without a shell. Its exit status says whether it did its work. */
export function runProgram(invocation: Invocation, signal: AbortSignal): Promise<void> {
  const { program, args, input = '', folder, environment } = invocation;
  return new Promise<void>((resolve, reject) => {
    const child = spawn(program, args, {
      cwd: folder,
      env: { ...process.env, ...environment },
      stdio: ['pipe', 'ignore', 'pipe'],
      windowsHide: true,
      killSignal: 'SIGKILL',
      signal,
    });
    let errorText = '';
    child.on('error', (error) => reject(signal.aborted ? new RejectionError('It was ended') : error));
    // Keep the beginning: cutting the front could leave the tail of a secret, which scrubbing would not recognise.
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      if (errorText.length < MAX_ERROR_CHARACTERS) errorText += text;
    });
    // A program need not read its input.
    child.stdin.on('error', () => {}).end(input);
    child.on('exit', () => setTimeout(() => child.stderr.destroy(), STDERR_TIMEOUT_MILLISECONDS).unref());
    child.on('close', (status, killedBy) => {
      if (status === 0) return resolve();
      const ending = killedBy ? `was ended by ${killedBy}` : `exited with status ${status}`;
      reject(new RejectionError(`It ${ending}${errorText.trim() && `: ${errorText}`}`));
    });
  }).catch((error: unknown) => Promise.reject(startError(error, invocation)));
}
