// `npm test`: sets up what is missing, then runs every check, also after one has failed.
import { join } from 'node:path';
import { obtainBrowser } from './obtain-browser.mjs';
import { describeMissingTools } from './optional-tools.mjs';
import { ROOT, say } from './project.mjs';
import { runBuffered, runTool, toolScript } from './run-tool.mjs';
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

const STATIC_CHECKS = {
  lint: () => runBuffered(toolScript('oxlint', 'oxlint'), ['--deny-warnings']),
  formatting: () => runBuffered(toolScript('prettier', 'prettier'), ['--check', '--cache', '--log-level', 'warn', '.']),
  types: () => runBuffered(toolScript('typescript', 'tsc'), ['-b']),
  layers: () => runBuffered(join(ROOT, 'build/check-layers.mjs'), []),
};

/** Each keeps every core busy, so they run one after the other. */
const SUITES = {
  'unit tests': () => runTool('vitest', 'vitest', ['run']),
  'end-to-end tests': runEndToEnd,
};

await setUp();

const failed = [];
await Promise.all(
  Object.entries(STATIC_CHECKS).map(async ([name, check]) => {
    const { passed, output } = await check();
    say(`\nChecked: ${name}\n${output}`.trimEnd());
    if (!passed) failed.push(name);
  }),
);
for (const [name, suite] of Object.entries(SUITES)) {
  say(`\nChecking: ${name}`);
  if (!(await suite())) failed.push(name);
}
const missing = describeMissingTools();
if (missing) say(`\n${missing}`);
say(failed.length === 0 ? '\nAll checks passed.' : `\nFailed: ${failed.join(', ')}.`);
process.exitCode = failed.length === 0 ? 0 : 1;
