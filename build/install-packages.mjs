import { accessSync, constants, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { IS_CHECKOUT, ROOT, say } from './project.mjs';
import { runNpm } from './run-tool.mjs';

const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : null);

/** Whether node_modules lacks a version that the lock file names. Optional packages are other systems' binaries. */
export function needsInstall(root) {
  // npm writes this list last, so an install that was cut short has none.
  const installed = readJson(join(root, 'node_modules/.package-lock.json'))?.packages;
  if (!installed) return true;
  return Object.entries(readJson(join(root, 'package-lock.json'))?.packages ?? {}).some(
    ([path, { version, optional }]) => path !== '' && !optional && installed[path]?.version !== version,
  );
}

export function installPackages() {
  if (!needsInstall(ROOT)) return;
  accessSync(ROOT, constants.W_OK);
  say('Installing the packages that Kerf is built from…');
  const command = IS_CHECKOUT ? ['ci'] : ['install', '--no-save'];
  // No package needs its scripts, and Kerf's own would start a second build inside this one.
  if (!runNpm([...command, '--include=dev', '--ignore-scripts'])) {
    throw new Error(`\`npm ${command[0]}\` failed, for the reason above. Once that is mended, run this command again.`);
  }
}
