import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { COMMANDS } from '../../shared/api/commands.ts';
import { expect, test } from './kerf-window.js';
import { appLog, entriesOf, numbers } from './logs.js';
import { checkScreen } from './screen-check.js';

const bookmarksOf = (page) => page.getByRole('list', { name: 'Bookmarks' }).getByRole('listitem');
const tabNames = (page) => page.getByRole('navigation', { name: 'Open logs' }).getByRole('listitem');

async function choose(page, typed) {
  await page.keyboard.press('ControlOrMeta+k');
  await page.getByRole('combobox', { name: 'Command' }).fill(typed);
  await page.keyboard.press('Enter');
}

async function writeNote(page, note) {
  await page.keyboard.press('Shift+B');
  await page.getByRole('textbox', { name: 'Note' }).fill(note);
  await page.keyboard.press('Enter');
  await expect(bookmarksOf(page).getByRole('button', { name: note })).toBeVisible();
}

test('tabs, filter, columns, position, bookmarks, rules and queries survive a crash', async ({ kerf, page }) => {
  const path = await kerf.open(appLog(5000));
  await kerf.enter(kerf.filter, 'service=billing');
  await page.keyboard.press('q');
  await kerf.enter(page.getByRole('textbox', { name: 'Name' }), 'Money');
  await expect(kerf.notices).toContainText('Saved the query');
  await page.keyboard.press('h');
  await kerf.enter(page.getByRole('textbox', { name: 'Query to highlight' }), '"#3004;"');
  await expect(page.getByRole('button', { name: 'Remove "#3004;"' })).toBeVisible();
  await page.keyboard.press('Escape');
  await kerf.button('Columns').click();
  await page.getByRole('checkbox', { name: 'Line' }).check();
  await kerf.jumpTo('10:50:01', 3001);
  await writeNote(page, 'it began here');
  const screen = await kerf.screen();
  await kerf.storedTabs(([tab]) => expect(tab.anchor.offset).toBe(appLog(3001).length));

  await kerf.stop('SIGKILL');
  appendFileSync(path, entriesOf(numbers(5000, 5100)));
  await kerf.serve();
  await kerf.expectCurrent(3001);
  await expect.poll(() => kerf.screen()).toEqual(screen);
  await expect(kerf.filter).toHaveValue('service=billing');
  await expect(kerf.grid.getByRole('columnheader', { name: 'Line' })).toBeVisible();
  await expect(kerf.current.getByRole('gridcell', { name: 'Bookmark: it began here' })).toBeVisible();
  await expect(kerf.grid.locator('[data-highlight]')).toHaveText([/#3004;/]);
  await kerf.enter(kerf.filter, '');
  await choose(page, 'money');
  await expect(kerf.filter).toHaveValue('service=billing');
});

test('bookmarks are set, stepped through and removed by key, and a slip loses no note', async ({ kerf, page }) => {
  await kerf.open(appLog(5000));
  await kerf.jumpTo('10:50:00', 3000);
  await writeNote(page, 'keep me');
  await kerf.jumpTo('10:00:10', 10);
  await page.keyboard.press('b');
  await expect(bookmarksOf(page)).toHaveText([/#10;/, /#3000;.*keep me/]);
  for (const [key, number] of [
    ['F2', 3000],
    ['F2', 10],
    ['Shift+F2', 3000],
  ]) {
    await page.keyboard.press(key);
    await kerf.expectCurrent(number);
  }
  await page.keyboard.press('b');
  await expect(bookmarksOf(page)).toHaveCount(1);
  await page.keyboard.press('b');
  await expect(bookmarksOf(page).last()).toContainText('keep me');

  await kerf.enter(kerf.filter, 'level=error');
  await bookmarksOf(page).first().getByRole('button', { name: '#10;' }).click();
  await kerf.expectCurrent(57);
  await expect(kerf.notices).toContainText('not in this view');
});

test('a bookmark leads into the rotated file, and says when that is gone @soak', async ({ kerf, page }) => {
  const path = await kerf.open(appLog(100));
  await kerf.jumpTo('10:00:42', 42);
  await writeNote(page, 'the cause');
  await kerf.stop();
  renameSync(path, `${path}.1`);
  await kerf.open(entriesOf(numbers(100, 200)));
  await choose(page, 'bookmarks');
  await page.getByRole('button', { name: 'Rotated to app.log.1' }).click();
  await kerf.expectCurrent(42);
  await expect(tabNames(page)).toHaveText(['app.log', 'app.log.1']);
  await kerf.storedTabs((tabs) => expect(tabs).toHaveLength(2));

  await kerf.stop();
  rmSync(`${path}.1`);
  await kerf.serve();
  await expect(page.getByRole('alert')).toContainText(/app\.log\.1 cannot be opened.*no such file/);
  await checkScreen(page);
  await kerf.button('Close the tab').click();
  await kerf.expectCurrent(100);
  await choose(page, 'bookmarks');
  await expect(bookmarksOf(page)).toHaveText([/#42;.*the cause.*No longer/]);
  await page.reload();
  await expect(tabNames(page)).toHaveText(['app.log']);
});

test('a restored tab offers its command, and runs it only when asked', async ({ kerf, page }) => {
  const runs = kerf.path('runs');
  const script = kerf.write(
    'print.cjs',
    `require('fs').appendFileSync(${JSON.stringify(runs)}, 'x'); console.log('hi');`,
  );
  const log = await kerf.open(appLog(10));
  await choose(page, 'run a command');
  await kerf.enter(page.getByRole('textbox', { name: 'Command' }), `"${process.execPath}" "${script}"`);
  await expect(page.getByText('Exited with status 0')).toBeVisible();
  await kerf.storedTabs((tabs) => expect(tabs).toHaveLength(2));
  await kerf.stop();
  rmSync(runs);

  await kerf.serve();
  await expect(page.getByRole('main')).toContainText(/This tab ran a command.*print\.cjs/);
  await page.keyboard.press(']');
  await kerf.expectCurrent(0);
  await kerf.stop();
  await kerf.serve([log]);
  await kerf.expectCurrent(0);
  await page.keyboard.press(']');
  await expect(kerf.button('Run it again')).toBeVisible();
  expect(existsSync(runs)).toBe(false);
  await kerf.button('Run it again').click();
  await expect(kerf.grid).toContainText('hi');
  expect(readFileSync(runs, 'utf8')).toBe('x');
  await expect(tabNames(page)).toHaveCount(2);
});

test('a damaged stored file is reported, and the log opens', async ({ kerf }) => {
  mkdirSync(kerf.path('home'), { recursive: true });
  kerf.write('home/tabs.json', '{"version":1,"ta');
  await kerf.open(appLog(10));
  await expect(kerf.notices).toContainText(/tabs\.json is damaged.*kept as .*\.unreadable/);
});

test('the palette lists every command, and those that need a log only with one', async ({ kerf, page }) => {
  const path = await kerf.open(appLog(100));
  const options = page.getByRole('option');
  await page.keyboard.press('ControlOrMeta+k');
  const titles = Object.values(COMMANDS).map(({ title }) => title);
  await expect(options.locator('.ellipsis')).toHaveText(titles.filter((title) => title !== COMMANDS.palette.title));
  await page.keyboard.press('Escape');
  await expect(kerf.grid).toBeFocused();
  await choose(page, 'jump');
  await expect(kerf.jump).toBeFocused();

  await kerf.enter(kerf.filter, 'level=error "pool exhausted"');
  await choose(page, 'copy as');
  await expect(kerf.notices).toContainText('Copied the command');
  const command = await page.evaluate(() => navigator.clipboard.readText());
  expect(command.replaceAll("'", '')).toBe(`kerf slice ${path} -q level=error "pool exhausted" --tz UTC`);

  await choose(page, 'close tab');
  await page.keyboard.press('ControlOrMeta+k');
  await expect(options.filter({ hasText: 'Recent' })).toHaveText(/app\.log/);
  await expect(options.filter({ hasText: 'Save slice' })).toHaveCount(0);
});

test('the palette reaches the status bar, the popovers and the timeline', async ({ kerf, page }) => {
  await kerf.open(appLog(2000));
  await choose(page, 'year');
  await expect(kerf.notices).toContainText('All timestamps include a year');
  await choose(page, 'only errors');
  await expect(kerf.status).toContainText('40 matches');
  await choose(page, 'last entry');
  await kerf.expectCurrent(1957);
  await choose(page, 'unfold');
  await expect(kerf.current).toContainText('Pool.take');
  await choose(page, 'zoom in');
  await expect(page.getByRole('region', { name: 'Timeline' }).getByRole('slider')).toBeFocused();
});

test('highlights, bookmarks, queries and redaction pass the screen check once filled @soak', async ({ kerf, page }) => {
  await kerf.open(appLog(100).replaceAll('service=auth', 'service=auth user=marta from 192.0.2.7 token=abc123'));
  await kerf.jumpTo('10:00:07', 7);
  await writeNote(page, 'The pool ran dry just after the deploy');
  await kerf.jumpTo('10:00:12', 12);
  await page.keyboard.press('b');
  await page.keyboard.press('i');
  await page.keyboard.press('h');
  for (const number of [2, 4, 5, 9, 14]) {
    await kerf.enter(page.getByRole('textbox', { name: 'Query to highlight' }), `"#${number};"`);
    await expect(kerf.row(number)).toHaveAttribute('data-highlight');
  }
  await checkScreen(page);
  await page.keyboard.press('Escape');
  await checkScreen(page);
  await kerf.enter(kerf.filter, 'request');
  await page.keyboard.press('q');
  await kerf.enter(page.getByRole('textbox', { name: 'Name' }), 'All requests');
  await expect(kerf.grid).toBeFocused();
  await page.keyboard.press('q');
  await checkScreen(page);
  await page.keyboard.press('Escape');
  await page.keyboard.press('ControlOrMeta+e');
  await page.getByRole('checkbox', { name: 'Redact' }).check();
  await expect(page.getByRole('region', { name: 'Redaction preview' })).toContainText('ip-');
  await checkScreen(page);
});
