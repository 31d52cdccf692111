import { CommanderError } from 'commander';
import { failureUnlessRequested } from '../../../shared/cancellation.ts';
import { isCancelled, toErrorData } from '../../../shared/errors.ts';
import { userStop } from './stop-signal.ts';
import { ClosedOutput, FAILED, errorCode, printMessage } from './terminal.ts';

const WRONG_USAGE = 2;
const INTERRUPTED = 130;

/** The exit status for the error that ended a command. It prints the error, unless the user caused it. */
export function statusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USAGE;
  if (error instanceof ClosedOutput || errorCode(error) === 'EPIPE') return 0;
  const reported = failureUnlessRequested(error, userStop);
  if (isCancelled(reported)) return INTERRUPTED;
  const { kind, message } = toErrorData(reported);
  printMessage(message);
  return kind === 'usage' ? WRONG_USAGE : FAILED;
}
