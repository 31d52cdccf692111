// `npm run test:soak`: runs the tests of which `npm test` runs a small part, with their full counts and sizes.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { obtainBrowser } from './obtain-browser.mjs';
import { ROOT } from './project.mjs';
import { runTool } from './run-tool.mjs';
import { setUp } from './set-up.mjs';

await setUp();
await obtainBrowser();

const files = readdirSync(join(ROOT, 'test'), { recursive: true })
  .map((name) => join('test', name))
  .filter((path) => path.endsWith('.test.js') && readFileSync(join(ROOT, path), 'utf8').includes('support/soak.js'));
const options = { env: { ...process.env, KERF_SOAK: '1' } };
const results = [
  runTool('vitest', 'vitest', ['run', ...files], options),
  runTool('@playwright/test', 'playwright', ['test', '--grep', '@soak'], options),
];
process.exitCode = results.every(Boolean) ? 0 : 1;
