// The window in a real browser, through `kerf serve`.
import { chromium, expect } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import config from '../../playwright.config.js';
import { BusyLog, idleShare, percent } from './following.mjs';
import { logOf } from './logs.mjs';
import { KERF, environmentOf, freshHome, median, megabytes, under, usageOf, within } from './measure.mjs';

const PATIENCE = { timeout: 300_000 };
const milliseconds = (value) => `${value.toFixed(0)} ms`;

/** Runs in the page before its own scripts. */
function instrument() {
  const longTasks = [];
  const watcher = new PerformanceObserver((list) => longTasks.push(...list.getEntries()));
  watcher.observe({ entryTypes: ['longtask'] });
  window.longestTaskSince = (time) =>
    [...longTasks, ...watcher.takeRecords()]
      .filter(({ startTime }) => startTime >= time)
      .reduce((most, { duration }) => Math.max(most, duration), 0);
  /** When the frame has been drawn whose current row holds the text. */
  window.whenCurrent = (text) =>
    new Promise((done) => {
      const observer = new MutationObserver(() => {
        if (!document.querySelector('[data-current]')?.textContent.includes(text)) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => done(performance.now())));
      });
      observer.observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
    });
  window.firstRows = window.whenCurrent('');
  window.addEventListener('keydown', (event) => (window.pressedAt = event.timeStamp), true);
}

async function withWindow(browser, path, work) {
  const server = spawn(process.execPath, [KERF, 'serve', path], {
    env: environmentOf(freshHome()),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const context = await browser.newContext({ viewport: config.use.viewport, timezoneId: 'UTC' });
  try {
    const page = await context.newPage();
    await page.addInitScript(instrument);
    const [url] = await once(createInterface(server.stdout), 'line');
    await page.goto(url);
    const firstRows = await page.evaluate(() => window.firstRows);
    return await work({ page, server, firstRows });
  } finally {
    await context.close();
    server.kill();
    await once(server, 'exit');
  }
}

async function openAndJump(browser, log) {
  return withWindow(browser, log.path, async ({ page, firstRows }) => {
    const input = page.getByRole('textbox', { name: 'Jump to time' });
    await input.fill(log.middle);
    await page.evaluate(
      (text) => void (window.landed = window.whenCurrent(text)),
      log.middle.slice(0, 16).replace('T', ' '),
    );
    await input.press('Enter');
    return { firstRows, jump: await page.evaluate(async () => (await window.landed) - window.pressedAt) };
  });
}

/**
 * Turns the wheel for so long, and gives the longest task meanwhile, by the clock: 0 if none passed 50 ms. Playwright
 * finds an element by running code in the page, so it looks for none within that time.
 */
async function scroll(page, seconds, step = 400, name = 'Log entries') {
  const grid = page.getByRole('grid', { name });
  await grid.hover();
  const before = await grid.textContent();
  const started = await page.evaluate(() => performance.now());
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; await sleep(16))
    await page.mouse.wheel(0, step);
  const longest = await page.evaluate((time) => window.longestTaskSince(time), started);
  expect(await grid.textContent()).not.toBe(before);
  return longest;
}

const smooth = (during, longest) => ({
  ...under(`Longest task scrolling during ${during}`, longest, 50, milliseconds),
  ...(longest === 0 && { ours: 'none over 50 ms' }),
});

async function metrics(page) {
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable');
  return async (name) => {
    if (name === 'JSHeapUsedSize') await session.send('HeapProfiler.collectGarbage');
    return (await session.send('Performance.getMetrics')).metrics.find((metric) => metric.name === name).value;
  };
}

async function onHugeLog({ page, server }, log) {
  const read = await metrics(page);
  const status = page.getByRole('status');
  await expect(status).toContainText('Indexed');
  const rows = [smooth('indexing of 20 GB', await scroll(page, 4))];
  await expect(status).toContainText(`${log.entries.toLocaleString('en')} entries`, PATIENCE);
  await scroll(page, 3);
  const early = await read('JSHeapUsedSize');
  await scroll(page, 25);
  rows.push(
    within(
      "The page's heap after 30 s of scrolling",
      (await read('JSHeapUsedSize')) / 1e6,
      'after 5 s',
      early / 1e6,
      1.25,
      megabytes,
    ),
  );

  await page.keyboard.press('End');
  await expect(page.locator('[data-current]')).toContainText(':59:59');
  await page.getByRole('textbox', { name: 'Filter', exact: true }).fill('replica');
  await expect(page.locator('mark').first()).toBeVisible(PATIENCE);
  await expect(status).toContainText('Searched');
  rows.push(smooth('a filter over 20 GB', await scroll(page, 4, -400)));
  await expect(status.getByRole('progressbar')).toHaveCount(0, PATIENCE);
  while ((await idleShare(server.pid, 2)) > 5);
  rows.push(under("The engine's memory with 20 GB open and filtered", usageOf(server.pid).megabytes, 300, megabytes));
  // The caret is in the filter. V8 collects each heap once soon after the work ends, which falls in the first stretch.
  const idle = async (when, seconds) => {
    const before = await read('ProcessTime');
    const ofEngine = await idleShare(server.pid, seconds);
    const ofPage = (100 * ((await read('ProcessTime')) - before)) / seconds;
    return under(`Share of a core, all threads of page and engine, ${when}`, ofEngine + ofPage, 1, percent);
  };
  return [...rows, await idle('in the first 10 s idle', 10), await idle('in the next 30 s', 30)];
}

async function whileFollowing({ page }, log) {
  await page.getByRole('button', { name: 'Follow', exact: true }).click();
  const writing = log.write(15);
  await sleep(5000);
  const longest = await scroll(page, 5, -200);
  await writing;
  await expect(page.getByRole('status')).toContainText(`${log.lines.toLocaleString('en')} entries`);
  return smooth('a follow of 100,000 lines a second', longest);
}

/** Holds Down in the matches, each of which moves the whole log. Gives the longest task, as `scroll` does. */
async function stepThroughMatches(page, seconds) {
  await page.getByRole('grid', { name: 'Matches' }).focus();
  const current = page.getByRole('grid', { name: 'Log entries' }).locator('[data-current]');
  const started = await page.evaluate(() => performance.now());
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; await sleep(33))
    await page.keyboard.press('ArrowDown');
  const longest = await page.evaluate((time) => window.longestTaskSince(time), started);
  const match = page.getByRole('grid', { name: 'Matches' }).locator('[data-current]');
  await expect(current).toHaveText(await match.textContent());
  return longest;
}

async function withSplitView({ page, server }, log, size) {
  const read = await metrics(page);
  const status = page.getByRole('status');
  const task = (work, longest) => ({
    ...smooth('', longest),
    work: `Longest task in a split view of ${size}, ${work}`,
  });
  const memory = async () => ({ page: (await read('JSHeapUsedSize')) / 1e6, engine: usageOf(server.pid).megabytes });
  const workBothPanes = async (seconds) => [
    await stepThroughMatches(page, seconds),
    await scroll(page, seconds, 400, 'Matches'),
    await scroll(page, seconds),
  ];

  await page.getByRole('button', { name: 'Split view' }).click();
  await page.getByRole('textbox', { name: 'Filter', exact: true }).fill('level>=warn replica');
  await expect(page.getByRole('grid', { name: 'Matches' }).locator('mark').first()).toBeVisible(PATIENCE);
  const whileSearching = Math.max(...(await workBothPanes(2)));
  await expect(status).toContainText(`${log.entries.toLocaleString('en')} entries`, PATIENCE);
  await expect(status.getByRole('progressbar')).toHaveCount(0, PATIENCE);
  await expect(page.locator('.scrollbar-marks[data-kind=error]')).toHaveCount(2, PATIENCE);
  while ((await idleShare(server.pid, 2)) > 5);

  await workBothPanes(2);
  const early = await memory();
  const [stepping, ...scrolling] = await workBothPanes(10);
  const late = await memory();
  const flat = (name, key) =>
    within(`${name} after 36 s in the split view`, late[key], 'after 6 s', early[key], 1.25, megabytes);
  return [
    task('while it is indexed and searched', whileSearching),
    task('stepping through the matches', stepping),
    task('scrolling either pane', Math.max(...scrolling)),
    flat("The page's heap", 'page'),
    flat("The engine's memory", 'engine'),
  ];
}

/** `KERF_BENCH_MEGABYTES` gives the log another size. */
export async function splitFigures() {
  const log = logOf('app', Number(process.env.KERF_BENCH_MEGABYTES ?? 20_000));
  const size = `${Number((log.bytes / 1e9).toPrecision(2))} GB`;
  const browser = await chromium.launch(config.use.launchOptions);
  try {
    return await withWindow(browser, log.path, (opened) => withSplitView(opened, log, size));
  } finally {
    await browser.close();
  }
}

export async function windowFigures() {
  const [small, huge] = [logOf('app', 2), logOf('app', 20_000)];
  const browser = await chromium.launch(config.use.launchOptions);
  const busy = new BusyLog();
  try {
    const runs = [];
    for (let round = 0; round < 7; round++)
      runs.push([await openAndJump(browser, huge), await openAndJump(browser, small)]);
    const [rows, jumps] = ['firstRows', 'jump'].map((key) =>
      [0, 1].map((which) => median(runs.map((pair) => pair[which][key]))),
    );
    return [
      within('First rows of 20 GB, from loading the page', rows[0], 'of 2 MB', rows[1], 1.5, milliseconds),
      within('Jump in 20 GB while it is indexed', jumps[0], 'in 2 MB', jumps[1], 1.5, milliseconds),
      ...(await withWindow(browser, huge.path, (opened) => onHugeLog(opened, huge))),
      await withWindow(browser, busy.path, (opened) => whileFollowing(opened, busy)),
    ];
  } finally {
    busy.remove();
    await browser.close();
  }
}
