import { accessSync, constants, fstatSync, realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { filesOf, type FileRequest, type Launch } from '../../../shared/api/launch.ts';
import { KerfError } from '../../../shared/errors.ts';
import { describeFileError, refuseEmptyPaths } from '../../engine/io/system/file-errors.ts';
import { warn } from '../terminal/terminal.ts';

const STANDARD_INPUT = '-';
/** A format is told better from some text than from none. */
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

/** The file of `kerf < app.log`, where the system tells its path. It needs no copy. */
function redirectedPath(): string | null {
  try {
    const path = realpathSync('/proc/self/fd/0');
    const [own, named] = [fstatSync(0), statSync(path)];
    return own.isFile() && own.dev === named.dev && own.ino === named.ino ? path : null;
  } catch {
    return null;
  }
}

/** The window says so too, but it may be in a browser that has yet to be opened, at the far end of a tunnel. */
function warnIfUnreadable(path: string): void {
  const mayBeGlob = /[*?[{]/.test(path);
  try {
    if (path !== STANDARD_INPUT && !mayBeGlob) accessSync(path, constants.R_OK);
  } catch (error) {
    warn(describeFileError(error, 'read', path).message);
  }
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
  refuseEmptyPaths(request.paths);
  request.paths.forEach(warnIfUnreadable);
  const isNamed = request.paths.includes(STANDARD_INPUT);
  const isImplied = impliesInput && request.paths.length === 0 && isPipedOrRedirected();
  const launchWith = (input: string): Launch => {
    const paths = isImplied ? [input] : request.paths.map((path) => (path === STANDARD_INPUT ? input : resolve(path)));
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

  const copy = (await import('./copy-input.ts')).copyInput(process.stdin);
  try {
    const isFilled = await Promise.race([copy.filled, sleep(FIRST_BYTES_MILLISECONDS, null, { ref: false })]);
    if (isImplied && isFilled === false) await run({ paths: [] });
    else await run({ ...launchWith(copy.path), pipe: isNamed || isFilled ? 'named' : 'implied' });
  } finally {
    copy.close();
  }
}
