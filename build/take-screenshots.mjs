// `npm run screenshots`: follows docs/tour.md in Chromium through `kerf serve`, and saves its pictures in docs/images.
// It needs pngquant, which reduces them to a palette and so to a fraction of their size.
import { chromium, expect } from '@playwright/test';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { findOnPath } from './find-on-path.mjs';
import { obtainBrowser } from './obtain-browser.mjs';
import { ROOT, say } from './project.mjs';
import { setUp } from './set-up.mjs';

const VIEWPORT = { width: 1200, height: 720 };

const eventually = expect.configure({ timeout: 60_000 });

async function addressOf(server) {
  for await (const line of createInterface(server.stdout)) return line;
  throw new Error('kerf serve ended without printing its address.');
}

async function takeTour(page) {
  const { keyboard } = page;
  const button = (name) => page.getByRole('button', { name, exact: true });
  const textbox = (name) => page.getByRole('textbox', { name, exact: true });
  const grid = page.getByRole('grid', { name: 'Log entries' });
  const current = grid.locator('[data-current]');
  const status = page.getByRole('status');

  async function enter(input, text) {
    await input.fill(text);
    await input.press('Enter');
  }

  async function save(name) {
    await page.mouse.move(VIEWPORT.width / 2, 0);
    await eventually(page.locator('[aria-busy=true]')).toHaveCount(0);
    const input = await page.screenshot({ animations: 'disabled' });
    const reduced = execFileSync('pngquant', ['--nofs', '--strip', '128', '-'], { input });
    writeFileSync(join(ROOT, 'docs', 'images', `${name}.png`), reduced);
  }

  await button('Keyboard shortcuts').waitFor();
  await keyboard.press('ControlOrMeta+k');
  await enter(page.getByRole('combobox', { name: 'Command' }), 'sample');
  await eventually(status).toContainText('34,545 entries');
  await save('open');

  await enter(textbox('Jump to time'), '03:13');
  await eventually(current).toContainText('03:13:00');
  await enter(textbox('Filter'), 'level>=error status=503');
  await eventually(status).toContainText('578 matches');
  await eventually(current).toContainText('order failed');
  await grid.press('ArrowRight');
  await eventually(current).toContainText('Pool.java');
  await page.getByText('Jumped to').waitFor({ state: 'hidden' });
  await save('filter');

  await enter(textbox('Filter'), '');
  await grid.press('r');
  await textbox('From').fill('03:12');
  await enter(textbox('Until'), '03:21');
  await button('What changed?').click();
  const deployment = page.getByRole('tabpanel').locator('[data-row]').filter({ hasText: 'release' });
  await deployment.waitFor();
  await save('changes');
  await deployment.click();
  await eventually(current).toContainText('release 4.18.0 is live');

  await enter(textbox('Filter'), 'level>=warn OR release');
  await eventually(grid).toContainText('pool exhausted');
  await keyboard.press('ControlOrMeta+e');
  await page.getByRole('checkbox', { name: 'Redact' }).check();
  await eventually(page.getByRole('dialog')).toContainText(/user-\w{10}/);
  await save('export');
}

if (!findOnPath(['pngquant'])) {
  say('The screenshots need pngquant. On Debian: sudo apt install pngquant');
  process.exit(1);
}
await setUp();
const browser = await chromium.launch({ executablePath: await obtainBrowser(), args: ['--disable-lcd-text'] });
const configFolder = mkdtempSync(join(tmpdir(), 'kerf-'));
const server = spawn(process.execPath, [join(ROOT, 'bin/kerf.cjs'), 'serve'], {
  env: { ...process.env, TZ: 'UTC', KERF_HOME: configFolder },
  stdio: ['ignore', 'pipe', 'inherit'],
});
const exited = once(server, 'exit');
try {
  const page = await browser.newPage({ viewport: VIEWPORT, timezoneId: 'UTC' });
  await page.goto(await addressOf(server));
  await takeTour(page);
} finally {
  await browser.close();
  server.kill();
  await exited;
  rmSync(configFolder, { recursive: true, force: true });
}
