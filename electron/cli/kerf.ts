// The `kerf` command. Each command's code is loaded only when it runs, since start-up is most of a short one's time.
import { cancelledError } from '../../shared/errors.ts';
import { statusOf } from './terminal/exit-status.ts';
import { buildProgram } from './program.ts';

// The packaged command sets it, and it would turn any Electron app that Kerf runs for the user into plain Node.
delete process.env.ELECTRON_RUN_AS_NODE;

process.on('uncaughtException', (error) => process.exit(statusOf(error)));

let hasFinished = false;

process.once('beforeExit', () => {
  // Node also ends, with status 0, when a command waits for work that was dropped.
  if (!hasFinished) process.exitCode = statusOf(cancelledError());
  // Left to end by itself, Node first frees the heap page by page, which takes milliseconds.
  process.exit();
});

buildProgram()
  .parseAsync(process.argv)
  .catch((error: unknown) => (process.exitCode = statusOf(error)))
  .finally(() => (hasFinished = true));
