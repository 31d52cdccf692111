import { spawnSync } from 'node:child_process';
import { builtFile } from '../engine/io/system/installation.ts';
import { isPackaged } from './desktop/is-packaged.ts';
import { FAILED, writeOut } from './terminal/terminal.ts';

/** `kerf setup`: does what the install script does. That says for itself what came of it. */
export async function setup(): Promise<void> {
  if (isPackaged()) return writeOut('There is nothing to set up: the desktop app comes with the fast path built.\n');
  const { status } = spawnSync(process.execPath, [builtFile('../build/fit-to-machine.mjs')], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = FAILED;
}
