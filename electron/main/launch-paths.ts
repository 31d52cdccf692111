import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isAddress } from '../../shared/source/source-address.ts';
import { filesOf, type Launch } from '../../shared/api/launch.ts';

function toPath(argument: string, folder: string): string {
  try {
    if (isAddress(argument)) return argument;
    return argument.startsWith('file://') ? fileURLToPath(argument) : resolve(folder, argument);
  } catch {
    // An address that names no local file goes on as it is, and the window reports that there is no such file.
    return argument;
  }
}

const endOfSwitches = (argv: string[]): number => (argv.includes('--') ? argv.indexOf('--') : argv.length);

/**
 * The files named on Electron's command line. Chromium's switches may stand anywhere before `--`, and when the app
 * is not packaged (`defaultApp`), the first other argument is the app's own folder.
 */
export function launchPaths(argv: string[], defaultApp: boolean, folder: string): string[] {
  const end = endOfSwitches(argv);
  const operands = [...argv.slice(1, end).filter((argument) => !argument.startsWith('-')), ...argv.slice(end + 1)];
  return operands
    .slice(defaultApp ? 1 : 0)
    .filter(Boolean)
    .map((argument) => toPath(argument, folder));
}

/** All that Electron's command line asks to open. */
export function readLaunch(argv: string[], defaultApp: boolean, folder: string): Launch {
  const valuesOf = (name: string): string[] =>
    argv
      .slice(0, endOfSwitches(argv))
      .flatMap((argument) => (argument.startsWith(`--${name}=`) ? [argument.slice(name.length + 3)] : []));
  const paths = launchPaths(argv, defaultApp, folder);
  const [pipe] = valuesOf('kerf-pipe');
  const files = filesOf({ paths, include: valuesOf('include'), exclude: valuesOf('exclude') });
  return pipe === 'named' || pipe === 'implied' ? { ...files, pipe } : files;
}

const textsIn = (list: unknown): string[] =>
  Array.isArray(list) ? list.filter((item) => typeof item === 'string') : [];

/** What a second instance has sent along with its request for the lock. */
export function handedOverLaunch(additionalData: unknown): Launch {
  const { paths, include, exclude } = (additionalData ?? {}) as Record<string, unknown>;
  return filesOf({ paths: textsIn(paths), include: textsIn(include), exclude: textsIn(exclude) });
}
