import { appendFileSync, copyFileSync, mkdirSync, renameSync, truncateSync, writeFileSync } from 'node:fs';
import { chunk, eventLog, events } from '../support/evtx-writer.js';
import { JournalWriter } from '../support/journal-writer.js';
import { expect, test } from './kerf-window.js';
import { appLog, entriesOf, numbers, timestampOf } from './logs.js';
import { checkScreen } from './screen-check.js';

const evens = (count) => numbers(0, count).filter((number) => number % 2 === 0);
const odds = (count) => numbers(0, count).filter((number) => number % 2 === 1);

/** JSON lines whose timestamps are two hours east of the text log's. */
function jsonLog(list) {
  const timeOf = (number) => `${timestampOf(number + 7200).replace(' ', 'T')}+02:00`;
  return list.map((number) => `{"time":"${timeOf(number)}","level":"info","msg":"request #${number};"}\n`).join('');
}

async function openTwo(kerf, count) {
  await kerf.serve([kerf.write('app.log', entriesOf(evens(count))), kerf.write('api.jsonl', jsonLog(odds(count)))]);
  await kerf.expectCurrent(0);
}

async function dropFiles(page, files) {
  const dataTransfer = await page.evaluateHandle((contents) => {
    const transfer = new DataTransfer();
    for (const [name, content] of Object.entries(contents)) transfer.items.add(new File([content], name));
    return transfer;
  }, files);
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}

const tabsOf = (page) => page.getByRole('navigation', { name: 'Open logs' }).getByRole('listitem');

test('two formats in two zones merge by time, each row with its source and colour', async ({ kerf, page }) => {
  await openTwo(kerf, 20);
  await expect.poll(kerf.shown).toEqual(numbers(0, 20));
  await expect(kerf.grid.getByRole('columnheader', { name: 'Source' })).toBeVisible();
  const colourOf = (name) => name.evaluate((element) => getComputedStyle(element).color);
  expect(await colourOf(kerf.row(2).getByText('app.log'))).not.toBe(await colourOf(kerf.row(3).getByText('api.jsonl')));

  await page.keyboard.press(':');
  await page.getByRole('combobox', { name: 'File' }).selectOption('api.jsonl');
  await kerf.enter(page.getByRole('textbox', { name: 'Line number' }), '4');
  await kerf.expectCurrent(7);
});

test('a source that is switched on again is merged in at the position the user has moved to', async ({
  kerf,
  page,
}) => {
  await openTwo(kerf, 3000);
  const api = page.getByRole('switch', { name: 'api.jsonl' });
  await api.click();
  await expect.poll(async () => (await kerf.shown()).slice(0, 4)).toEqual([0, 2, 4, 6]);
  await expect(kerf.status).toContainText('1,500 matches');
  expect((await kerf.download(() => kerf.button('Save slice').click())).text).toBe(entriesOf(evens(3000)));
  await kerf.grid.focus();
  for (let step = 0; step < 3; step++) await page.keyboard.press('PageDown');
  await expect(kerf.row(0)).not.toBeInViewport();
  await api.click();
  await expect.poll(async () => (await kerf.shown()).some((number) => number % 2 === 1)).toBe(true);
  const shown = await kerf.shown();
  expect(shown[0]).toBeGreaterThan(100);
  expect(shown).toEqual(numbers(shown[0], shown[0] + shown.length));

  await kerf.button('2 sources').click();
  await kerf.button('All off').click();
  await page.keyboard.press('Escape');
  await kerf.button('Switch all on').click();
  await expect(kerf.current).toBeVisible();
});

test('a clock offset moves a source in the merge, and the reader keeps their position', async ({ kerf, page }) => {
  await openTwo(kerf, 3000);
  await kerf.jumpTo('10:20', 1200);
  const topOf = async (number) => (await kerf.screen()).find((row) => row.number === number)?.top;
  const before = await topOf(1200);
  await kerf.grid.press('o');
  const offset = page.getByRole('textbox', { name: 'Clock offset of api.jsonl' });
  await kerf.enter(offset, '5');
  await expect(page.getByRole('alert')).toContainText('with a unit');
  await kerf.enter(offset, '-1m 30s');
  await page.keyboard.press('Escape');
  await expect.poll(async () => (await kerf.shown()).join()).toContain('1200,1291,1202,1293');
  await expect(kerf.row(1291)).toContainText('10:20:01');
  expect(await topOf(1200)).toBe(before);
  await expect(page.getByRole('switch', { name: 'api.jsonl' })).toContainText('-1m 30s');
  await expect(page.getByText('truncated')).toHaveCount(0);
});

test('dropping several logs asks whether to merge them; a rotated set is one log', async ({ kerf, page }) => {
  await kerf.serve();
  await expect(kerf.button('Open a log…')).toBeVisible();
  const files = { 'app.log': entriesOf([0, 2]), 'api.jsonl': jsonLog([1, 3]) };
  await dropFiles(page, files);
  await expect(kerf.button('Merge by time')).toBeFocused();
  await page.keyboard.press('Enter');
  await expect.poll(kerf.shown).toEqual([0, 1, 2, 3]);
  await dropFiles(page, files);
  await kerf.button('A tab for each').click();
  await expect(tabsOf(page)).toHaveCount(3);

  await dropFiles(page, { 'db.log': entriesOf([12, 13]), 'db.log.1': entriesOf([10, 11]) });
  await expect.poll(kerf.shown).toEqual([10, 11, 12, 13]);
  await expect(kerf.row(12)).toContainText('db.log rotated');
  await expect(kerf.grid.getByRole('columnheader', { name: 'Source' })).toHaveCount(0);
});

function writeFolder(kerf) {
  mkdirSync(kerf.path('logs/web'), { recursive: true });
  kerf.write('logs/app.log', entriesOf([0, 2]));
  kerf.write('logs/web/api.log', jsonLog([1, 3]));
  kerf.write('logs/debug.log', entriesOf([4]));
  kerf.write('logs/notes.txt', entriesOf([5]));
  kerf.write('logs/core.log', Buffer.concat([Buffer.from('\x7fELF'), Buffer.alloc(4000, '\0\x01\x02\0')]));
  return kerf.path('logs');
}

test('a folder opens with patterns, and follow takes in its new files', async ({ kerf, page }) => {
  const folder = writeFolder(kerf);
  await kerf.serve();
  await kerf.button('Open a log…').click();
  await page.getByRole('combobox', { name: 'Path' }).fill(`${folder}/`);
  await page.getByRole('textbox', { name: 'Include' }).fill('*.{log,out}');
  await page.getByRole('textbox', { name: 'Exclude' }).fill('debug*, *.gz');
  await kerf.button('Open folder').click();
  await expect.poll(kerf.shown).toEqual([0, 1, 2, 3]);
  await kerf.button('Follow').click();
  kerf.write('logs/web/late.out', entriesOf(numbers(100, 300)));
  await expect(kerf.row(299)).toBeInViewport();
  await expect(kerf.row(299)).toContainText('web/late.out');
  await expect(kerf.status).not.toContainText('warning');
  await kerf.button('1 note').click();
  await expect(page.getByRole('list', { name: 'Notes' })).toContainText('Skipped as binary: core.log');
});

test('the dialog merges ticked files, and opens a glob', async ({ kerf, page }) => {
  const folder = writeFolder(kerf);
  await kerf.serve([folder, '--include', '*.txt']);
  await expect.poll(kerf.shown).toEqual([5]);
  const path = page.getByRole('combobox', { name: 'Path' });
  await kerf.button('Open…').click();
  await path.fill(`${folder}/`);
  for (const name of ['app.log', 'debug.log']) await page.getByRole('option', { name }).click({ modifiers: ['Shift'] });
  await kerf.button('Merge 2').click();
  await expect.poll(kerf.shown).toEqual([0, 2, 4]);
  await kerf.button('Open…').click();
  await kerf.enter(path, `${folder}/**/a*.log`);
  await expect.poll(kerf.shown).toEqual([0, 1, 2, 3]);
});

test('a folder dropped on a browser is uploaded with its subfolders', async ({ kerf, page }) => {
  const folder = writeFolder(kerf);
  await kerf.serve();
  await expect(kerf.button('Open a log…')).toBeVisible();
  const devtools = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await devtools.send('Input.dispatchDragEvent', { type, x: 300, y: 300, data });
  await expect.poll(kerf.shown).toEqual(numbers(0, 6));
  await expect(kerf.row(1)).toContainText('web/api.log');
  await expect(tabsOf(page)).toHaveText(['logs']);
});

test('follow goes through rename and copytruncate, and marks each rotation', async ({ kerf, page }) => {
  const path = await kerf.open(appLog(6));
  await kerf.button('Follow').click();
  renameSync(path, `${path}.1`);
  appendFileSync(`${path}.1`, entriesOf([6]));
  writeFileSync(path, entriesOf(numbers(8, 14)));
  await expect.poll(kerf.shown).toEqual([...numbers(0, 7), ...numbers(8, 14)]);
  await expect(kerf.row(8)).toContainText('app.log rotated');

  renameSync(`${path}.1`, `${path}.2`);
  copyFileSync(path, `${path}.1`);
  truncateSync(path);
  appendFileSync(path, entriesOf([14, 15]));
  await expect.poll(kerf.shown).toEqual([...numbers(0, 7), ...numbers(8, 16)]);
  await expect(kerf.row(14)).toContainText('app.log rotated');
  await expect(page.getByText('app.log rotated')).toHaveCount(2);
  appendFileSync(path, entriesOf(numbers(16, 400)));
  await expect(kerf.row(399)).toBeInViewport();
});

test('a paused reader stays put when another source is rewritten', async ({ kerf, page }) => {
  await openTwo(kerf, 3000);
  await kerf.button('Follow').click();
  await expect(kerf.row(2999)).toBeInViewport();
  await kerf.jumpTo('10:20', 1200);
  kerf.write('api.jsonl', jsonLog([5001, 5003]));
  await expect(kerf.notices).toContainText('api.jsonl was truncated');
  await expect.poll(async () => (await kerf.shown()).join()).toContain('1198,1200,1202');
  await kerf.expectCurrent(1200);
  await page.getByRole('button', { name: '2 new entries' }).click();
  await expect(kerf.row(5003)).toBeInViewport();
});

test('one of a thousand sources can be found and shown alone', async ({ kerf, page }) => {
  mkdirSync(kerf.path('pods'));
  for (const pod of numbers(0, 1000)) kerf.write(`pods/pod-${pod}.log`, entriesOf([pod, pod + 1000, pod + 2000]));
  await kerf.serve([kerf.path('pods')]);
  await kerf.expectCurrent(0);
  await kerf.jumpTo('10:20', 1200);
  await kerf.button('1,000 sources').click();
  await page.getByRole('textbox', { name: 'Find a source' }).fill('pod-777');
  await kerf.button('Only pod-777.log').click();
  await page.keyboard.press('Escape');
  await expect.poll(kerf.shown).toEqual([777, 1777, 2777]);
  await expect(kerf.button('1 of 1,000 sources')).toBeVisible();
});

test('a merged log, a failed command and the list of sources pass the screen check @soak', async ({ kerf, page }) => {
  mkdirSync(kerf.path('logs'));
  for (const host of numbers(0, 8)) kerf.write(`logs/web${host}.log`, entriesOf([host + 2, host + 10]));
  kerf.write('logs/web0.log.1', entriesOf([0, 1]));
  await kerf.serve([kerf.path('logs')]);
  await kerf.expectCurrent(0);
  await page.keyboard.press('!');
  await page.getByRole('checkbox', { name: 'Merge with logs' }).check();
  await checkScreen(page);
  await kerf.enter(page.getByRole('textbox', { name: 'Command' }), 'echo refused >&2; exit 3');
  await expect(page.getByText('exited with status 3').first()).toBeVisible();
  await checkScreen(page);
  await kerf.button('9 sources').click();
  await page.getByRole('button', { name: '2 files' }).click();
  await checkScreen(page);
});

test('the palette switches a source off and on', async ({ kerf, page }) => {
  mkdirSync(kerf.path('logs'));
  for (const host of [0, 1]) kerf.write(`logs/web${host}.log`, entriesOf([host, host + 2]));
  await kerf.serve([kerf.path('logs')]);
  await kerf.expectCurrent(0);
  for (const [typed, shown] of Object.entries({ 'off web1': [0, 2], 'on web1': [0, 1, 2, 3] })) {
    await page.keyboard.press('ControlOrMeta+k');
    await kerf.enter(page.getByRole('combobox', { name: 'Command' }), typed);
    await expect.poll(kerf.shown).toEqual(shown);
  }
});

test('a journal and an event log merge, and the journal is followed', async ({ kerf, page }) => {
  const path = kerf.write('system.journal', '');
  const journal = new JournalWriter(path, { firstSecond: 10 }).append([['MESSAGE=disk is slow', 'PRIORITY=4']]);
  await kerf.serve([path, kerf.write('System.evtx', eventLog([chunk(events(1, 3))]))]);
  const grid = page.getByRole('grid', { name: 'Log entries' });
  await expect(grid).toContainText(/job 3.*disk is slow/s);
  journal.append([['MESSAGE=disk has failed', 'PRIORITY=3']]).close();
  await expect(page.getByRole('status')).toContainText('5 entries');
});
