import { fstatSync, realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { isAddress } from '../../../shared/source/source-address.ts';
import { setTimeout as sleep } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { filesOf, type FileRequest, type Launch } from '../../../shared/api/launch.ts';
import { KerfError } from '../../../shared/errors.ts';
import { findUnreadable } from '../../engine/api/host/file-access.ts';
import type { InputCopy } from '../../engine/api/host/copy-input.ts';
import { printMessage, warn } from '../terminal/terminal.ts';

const STANDARD_INPUT = '-';
/** How long to wait for some text to detect the format from. */
const FIRST_BYTES_MILLISECONDS = 200;

/** Some shells, and Node, make their pipes of sockets. A terminal and /dev/null are devices. */
function isPipedOrRedirected(): boolean {
  try {
    const stats = fstatSync(0);
    return stats.isFIFO() || stats.isSocket() || (stats.isFile() && stats.size > 0);
  } catch {
    return false;
  }
}

/** The file of `kerf < app.log`, where the system exposes its path. It needs no copy. */
function redirectedPath(): string | null {
  try {
    const path = realpathSync('/proc/self/fd/0');
    const [own, named] = [fstatSync(0), statSync(path)];
    return own.isFile() && own.dev === named.dev && own.ino === named.ino ? path : null;
  } catch {
    return null;
  }
}

async function copyStandardInput(): Promise<InputCopy> {
  const { copyInput } = await import('../../engine/api/host/copy-input.ts');
  const { PrivateFolder } = await import('../../web/private-folder.ts');
  const copy = copyInput(process.stdin, {
    createFolder: (parent) => new PrivateFolder(parent, 'pipe'),
    onError: printMessage,
  });
  process.once('exit', copy.close);
  return copy;
}

/**
 * Runs a window on the sources of a command line, with a copy of standard input in place of `-` for as long as it
 * runs. With `impliesInput`, no source at all means standard input too, if something is piped to it.
 */
export async function withLaunch(
  request: FileRequest,
  impliesInput: boolean,
  run: (launch: Launch) => Promise<void>,
): Promise<void> {
  // The window reports these too, but it may be in a browser that is not open yet, at the far end of a tunnel.
  for (const { message } of findUnreadable(request.paths)) warn(message);
  const isNamed = request.paths.includes(STANDARD_INPUT);
  const isImplied = impliesInput && request.paths.length === 0 && isPipedOrRedirected();
  const launchWith = (input: string): Launch => {
    const paths = isImplied
      ? [input]
      : request.paths.map((path) => (path === STANDARD_INPUT ? input : isAddress(path) ? path : resolve(path)));
    return filesOf({ ...request, paths });
  };
  if (!isNamed && !isImplied) return run(launchWith(STANDARD_INPUT));
  if (isatty(0))
    throw new KerfError(
      'usage',
      'The source - is standard input, but nothing is piped to it. Try: some-command | kerf',
    );
  const redirected = redirectedPath();
  if (redirected !== null) return run(launchWith(redirected));

  const copy = await copyStandardInput();
  try {
    const isFilled = await Promise.race([copy.filled, sleep(FIRST_BYTES_MILLISECONDS, null, { ref: false })]);
    if (isImplied && isFilled === false) await run({ paths: [] });
    else await run({ ...launchWith(copy.path), pipe: isNamed || isFilled ? 'named' : 'implied' });
  } finally {
    copy.close();
  }
}
