import { appendFileSync } from 'node:fs';
import { expect, test } from './kerf-window.js';
import { appLog, entriesOf, entry, numbers, timestampOf } from './logs.js';
import { checkScreen } from './screen-check.js';

const matchesOf = (page) => page.getByRole('grid', { name: 'Matches' });
const rowIn = (grid, number) => grid.getByRole('row').filter({ hasText: `#${number};` });
const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());

async function drag(page, handle, right, down) {
  const { x, y, width, height } = await handle.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + right, y + height / 2 + down);
  await page.mouse.up();
}

test('the whole log follows the chosen match, and either pane takes the commands @soak', async ({ kerf, page }) => {
  const path = await kerf.open(appLog(20_000));
  const matches = matchesOf(page);
  await kerf.button('Split view').click();
  await kerf.enter(kerf.filter, 'level=error');
  await expect(matches).toBeFocused();
  await expect(kerf.status).toContainText('400 matches');
  await rowIn(matches, 407).click();
  await kerf.expectCurrent(407);
  await expect(kerf.row(406)).toBeInViewport();
  await page.keyboard.press('ArrowDown');
  await kerf.expectCurrent(457);
  await page.keyboard.press('End');
  await kerf.expectCurrent(19_957);

  await page.keyboard.press('F6');
  await expect(kerf.grid).toBeFocused();
  for (const key of ['ArrowDown', 'b', 'Shift+ArrowDown', 'ControlOrMeta+c']) await page.keyboard.press(key);
  await expect(kerf.panel).toContainText('request #19959;');
  await expect(kerf.row(19_958).getByLabel('Bookmark')).toBeVisible();
  await expect.poll(() => clipboard(page)).toBe(entriesOf([19_958, 19_959]));
  await kerf.button('Save slice').click();
  const saved = await kerf.download(() => page.getByRole('button', { name: 'The selection' }).click());
  expect(saved.text).toBe(entriesOf([19_958, 19_959]));
  await kerf.jumpTo('10:10:00', 600);
  await expect(matches.locator('[data-current]')).toContainText('#19957;');
  await rowIn(matches, 19_957).click();
  await kerf.expectCurrent(19_957);

  const splitter = page.getByRole('separator', { name: 'Height of the matches' });
  const before = await matches.boundingBox();
  await drag(page, splitter, 0, -100);
  expect((await matches.boundingBox()).height).toBeCloseTo(before.height + 100, -1);
  const share = Number(await splitter.getAttribute('aria-valuenow'));
  await splitter.press('ArrowDown');
  await expect(splitter).toHaveAttribute('aria-valuenow', `${share - 5}`);
  await checkScreen(page);

  await kerf.storedTabs(([tab]) => expect(tab.split.share).toBeCloseTo((share - 5) / 100, 1));
  await page.reload();
  await expect(splitter).toHaveAttribute('aria-valuenow', `${share - 5}`);
  await kerf.expectCurrent(19_957);

  await page.keyboard.press('f');
  appendFileSync(path, entriesOf(numbers(20_000, 20_100)));
  await expect(kerf.row(20_099)).toBeInViewport();
  await expect(rowIn(matches, 20_057)).toBeInViewport();
  await page.keyboard.press('ArrowUp');
  await expect(kerf.row(20_099)).not.toBeInViewport();
  await page.keyboard.press('End');
  await expect(kerf.row(20_099)).toBeInViewport();

  await page.keyboard.press('v');
  await expect(matches).toBeHidden();
  await expect(kerf.grid).toBeFocused();
  await expect(kerf.row(20_057)).toBeInViewport();
  await expect(kerf.row(20_099)).toBeHidden();
});

test('separate rows are picked, copied, saved and bookmarked', async ({ kerf, page }) => {
  await kerf.open(appLog(5000));
  const pick = (number) => kerf.row(number).click({ modifiers: ['ControlOrMeta'] });
  await kerf.row(9).click();
  for (const number of [3, 7, 5, 3]) await pick(number);
  await expect(kerf.grid.getByRole('row', { selected: true })).toContainText(['#5;', '#7;', '#9;']);
  for (const key of ['End', 'm']) {
    await page.keyboard.press(key);
    await expect(kerf.current).toContainText('#4999;');
  }
  for (const key of ['ArrowUp', 'ArrowUp', 'ControlOrMeta+Space', 'Shift+ArrowUp']) await page.keyboard.press(key);
  const picked = [5, 7, 9, 4996, 4997, 4999];
  await expect(kerf.status).toContainText('6 selected');

  await page.keyboard.press('ControlOrMeta+c');
  await expect.poll(() => clipboard(page)).toBe(entriesOf(picked));
  await kerf.button('Save slice').click();
  const saved = await kerf.download(() => page.getByRole('button', { name: 'The selection' }).click());
  expect(saved.text).toBe(entriesOf(picked));
  await page.keyboard.press('b');
  await expect(kerf.grid.getByLabel('Bookmark')).toHaveCount(3);
  await page.keyboard.press('Escape');
  await expect(kerf.status).not.toContainText('selected');
  await page.keyboard.press('F2');
  await kerf.expectCurrent(4997);
  await page.keyboard.press('Home');
  await expect(kerf.row(5).getByLabel('Bookmark')).toBeVisible();
  await expect(kerf.grid.getByLabel('Bookmark')).toHaveCount(3);

  await page.keyboard.press('ControlOrMeta+a');
  await expect(kerf.status).toContainText('5,000 selected');
  await pick(2);
  await expect(kerf.status).toContainText('4,999 selected');
  await page.keyboard.press('b');
  await expect(kerf.notices).toContainText('Select at most 100 entries');
  await kerf.row(4).click();
  await expect(kerf.grid.getByRole('row', { selected: true })).toHaveCount(1);
});

test('two logs stand side by side and scroll together by time @soak', async ({ kerf, page }) => {
  const slowLog = numbers(0, 2000).map((number) => entry(number, { timestamp: timestampOf(10 * number) }));
  await kerf.open(appLog(20_000));
  for (const [name, text] of Object.entries({ 'slow.log': slowLog.join(''), 'other.log': appLog(3) })) {
    await page.keyboard.press('ControlOrMeta+o');
    await kerf.enter(page.getByRole('combobox', { name: 'Path' }), kerf.write(name, text));
    await expect(page).toHaveTitle(`${name} – Kerf`);
  }
  await kerf.button('app.log').click();
  await kerf.button('Side by side').click();
  await page.getByRole('option', { name: 'slow.log' }).click();
  const [left, right] = ['app.log', 'slow.log'].map((name) => page.getByRole('group', { name }));
  const topOf = async (side, number) => (await rowIn(side, number).boundingBox())?.y;

  await rowIn(right, 3).click();
  await expect(kerf.status).toContainText('2,000 entries');
  await expect(right.locator('[data-current]')).toContainText('#3;');
  await expect(left.locator('[data-current]')).toContainText('#0;');
  await right.getByRole('button', { name: 'Scroll together by time' }).click();
  await expect(left.locator('[data-current]')).toContainText('#30;');
  await page.keyboard.press('F6');
  await expect(left.getByRole('grid')).toBeFocused();
  await kerf.enter(kerf.jump, '12:30');
  await expect(right.locator('[data-current]')).toContainText('#900;');
  expect(await topOf(right, 900)).toBe(await topOf(left, 9000));
  await right.getByRole('grid').hover();
  await page.mouse.wheel(0, 2000);
  await expect(rowIn(right, 900)).not.toBeInViewport();
  await expect(async () => {
    const first = await right
      .getByRole('row')
      .filter({ hasText: '#' })
      .evaluateAll((rows) => {
        const { bottom } = rows[0].closest('[role=grid]').querySelector('[role=row]').getBoundingClientRect();
        return Number(/#(\d+);/.exec(rows.find((row) => row.getBoundingClientRect().top >= bottom).textContent)[1]);
      });
    await expect(rowIn(left, 10 * first)).toBeInViewport({ timeout: 100 });
  }).toPass();

  await drag(page, page.getByRole('separator', { name: 'Width of the right log' }), 144, 0);
  await kerf.storedTabs((tabs) =>
    expect(tabs.filter(({ pair }) => pair?.scrollsTogether && pair.share < 0.45)).toHaveLength(2),
  );
  await page.reload();
  await expect(right.getByRole('button', { name: 'Scroll together by time', pressed: true })).toBeVisible();
  await checkScreen(page);

  await page.keyboard.press('Shift+V');
  await expect(kerf.grid).toHaveCount(1);
  await page.keyboard.press('Shift+V');
  await kerf.enter(page.getByRole('combobox', { name: 'Log' }), 'other');
  await expect(kerf.grid).toHaveCount(2);
  await kerf.button('Hide app.log').click();
  await expect(kerf.grid).toBeFocused();
  await expect(kerf.status).toContainText('3 entries');
});
