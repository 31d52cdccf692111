// The `kerf` command. Each command's code is loaded only when it runs, since start-up is most of a short one's time.
import { CommanderError } from 'commander';
import { KerfError } from '../../shared/errors.ts';
import { errorCode } from '../engine/file-errors.ts';
import { buildProgram } from './program.ts';
import { ClosedOutput, FAILED, complain } from './terminal.ts';

const WRONG_USAGE = 2;
const INTERRUPTED = 130;

function statusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USAGE;
  if (error instanceof ClosedOutput || errorCode(error) === 'EPIPE') return 0;
  if (error instanceof KerfError && error.kind === 'cancelled') return INTERRUPTED;
  complain(error instanceof Error ? error.message : String(error));
  return error instanceof KerfError && error.kind === 'usage' ? WRONG_USAGE : FAILED;
}

// The packaged command sets it, and it would turn any Electron app that Kerf runs for the user into plain Node.
delete process.env.ELECTRON_RUN_AS_NODE;

process.on('uncaughtException', (error) => process.exit(statusOf(error)));

// Left to end by itself, Node first frees the heap page by page, which takes milliseconds.
process.once('beforeExit', () => process.exit());

buildProgram()
  .parseAsync(process.argv)
  .catch((error: unknown) => (process.exitCode = statusOf(error)));
