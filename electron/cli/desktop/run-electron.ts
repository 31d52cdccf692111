import { spawn } from 'node:child_process';
import { dirname, join } from 'node:path';
import type { Launch } from '../../../shared/api/launch.ts';
import { KerfError } from '../../../shared/errors.ts';
import { isPackaged, packageFolder } from '../../engine/api/host/installation.ts';
import { STOP_SIGNALS } from '../terminal/stop-signal.ts';
import { DesktopUnavailable } from './desktop-unavailable.ts';
import { type ChildExit, watchChild } from './watch-child.ts';

/** A failure this soon means that Electron cannot start here; a later one is a crash. */
const STARTING_MILLISECONDS = 10_000;

/** Chromium refuses to run its sandbox as root. For everyone else it stays on. */
export function electronArguments(
  { paths, include = [], exclude = [], pipe }: Launch,
  root = process.getuid?.() === 0,
): string[] {
  const switches = [
    ...(root ? ['--no-sandbox'] : []),
    ...include.map((pattern) => `--include=${pattern}`),
    ...exclude.map((pattern) => `--exclude=${pattern}`),
    ...(pipe ? [`--kerf-pipe=${pipe}`] : []),
  ];
  // A packaged Electron finds the app by itself, and would take its folder for a source.
  const app = isPackaged() ? [] : [packageFolder()];
  return [...app, ...switches, '--', ...paths];
}

function describe({ status, signal, stderr }: ChildExit, binary: string): string {
  if (/SUID sandbox|No usable sandbox/.test(stderr)) {
    const sandbox = join(dirname(binary), 'chrome-sandbox');
    return `this system does not let it set up its sandbox. To allow that, run:\n  sudo chown root '${sandbox}' && sudo chmod 4755 '${sandbox}'`;
  }
  const lastLines = stderr.trim().split('\n').slice(-3).join('\n  ');
  return lastLines || `it ended with ${signal ?? `status ${status}`}.`;
}

/** Runs the desktop shell until it ends, which is at once when it hands the paths to a window that is already open. */
export async function runElectron(binary: string, launch: Launch): Promise<void> {
  const started = performance.now();
  const electron = spawn(binary, electronArguments(launch), {
    stdio: ['ignore', 'inherit', 'pipe'],
    // Editors built on Electron leave this set in their terminals, and it would turn the shell into plain Node.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
  });
  const stop = (): void => void electron.kill();
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  const exit = await watchChild(electron);
  for (const signal of STOP_SIGNALS) process.off(signal, stop);

  if (exit.status === 0 || electron.killed || exit.signal === 'SIGINT') return;
  const cause = describe(exit, binary);
  if (performance.now() - started < STARTING_MILLISECONDS) {
    throw new DesktopUnavailable(`Electron could not start: ${cause}`);
  }
  throw new KerfError('failure', `The window closed unexpectedly: ${cause}`);
}
