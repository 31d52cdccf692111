import { execFile, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './project.mjs';

/** Runs a command in the project's folder, and returns whether it succeeded. */
export function run(command, args, options) {
  return spawnSync(command, args, { cwd: ROOT, stdio: 'inherit', ...options }).status === 0;
}

/** The script of an installed package's command. Run with Node, it needs no shell on Windows and no download. */
export function toolScript(packageName, command) {
  const folder = join(ROOT, 'node_modules', packageName);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return join(folder, typeof bin === 'string' ? bin : bin[command]);
}

/** Runs a command of an installed package, and returns whether it succeeded. */
export function runTool(packageName, command, args, options) {
  return run(process.execPath, [toolScript(packageName, command), ...args], options);
}

/** Runs a script with Node and collects its output, so that several can run at once without mixing theirs. */
export function runBuffered(script, args) {
  return new Promise((resolve) => {
    execFile(process.execPath, [script, ...args], { cwd: ROOT, maxBuffer: Infinity }, (error, stdout, stderr) =>
      resolve({ passed: error === null, output: stdout + stderr }),
    );
  });
}

/** Runs npm, with all that it prints on standard error. */
export function runNpm(args, cwd = ROOT) {
  // Electron's package warns of a newer Node than it needs to download itself. A global install passes `global` down.
  const quietArgs = [...args, '--global=false', '--no-audit', '--no-fund', '--loglevel=error'];
  const options = { cwd, stdio: ['ignore', 2, 2] };
  const npm = process.env.npm_execpath;
  if (npm?.endsWith('npm-cli.js')) return run(process.execPath, [npm, ...quietArgs], options);
  return run('npm', quietArgs, { ...options, shell: process.platform === 'win32' });
}
