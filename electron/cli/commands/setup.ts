import { spawnSync } from 'node:child_process';
import { isPackaged, setupScript } from '../../engine/api/host/installation.ts';
import { FAILED, writeOut } from '../terminal/terminal.ts';

/** `kerf setup`: runs the install script, which prints its own result. */
export async function setup(): Promise<void> {
  if (isPackaged()) return writeOut('There is nothing to set up: the desktop app comes with the fast path built.\n');
  const { status } = spawnSync(process.execPath, [setupScript()], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = FAILED;
}
