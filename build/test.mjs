// `npm test`: sets up what is missing, then runs every check, also after one has failed.
import { join } from 'node:path';
import { obtainBrowser } from './obtain-browser.mjs';
import { describeMissingTools } from './optional-tools.mjs';
import { ROOT, say } from './project.mjs';
import { run, runTool } from './run-tool.mjs';
import { setUp } from './set-up.mjs';

async function runEndToEnd() {
  try {
    await obtainBrowser();
  } catch (error) {
    say(error.message);
    return false;
  }
  return runTool('@playwright/test', 'playwright', ['test']);
}

const CHECKS = {
  lint: () => runTool('oxlint', 'oxlint', ['--deny-warnings']),
  formatting: () => runTool('prettier', 'prettier', ['--check', '--log-level', 'warn', '.']),
  types: () => runTool('typescript', 'tsc', ['-b']),
  layers: () => run(process.execPath, [join(ROOT, 'build/check-layers.mjs')]),
  'unit tests': () => runTool('vitest', 'vitest', ['run']),
  'end-to-end tests': runEndToEnd,
};

await setUp();

const failed = [];
for (const [name, check] of Object.entries(CHECKS)) {
  say(`\nChecking: ${name}`);
  if (!(await check())) failed.push(name);
}
const missing = describeMissingTools();
if (missing) say(`\n${missing}`);
say(failed.length === 0 ? '\nAll checks passed.' : `\nFailed: ${failed.join(', ')}.`);
process.exitCode = failed.length === 0 ? 0 : 1;
