import { appendFileSync, mkdirSync } from 'node:fs';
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
  await page.keyboard.press('Alt+ArrowLeft');
  await kerf.expectCurrent(19_959);
  await kerf.button('Forward').click();
  await kerf.expectCurrent(600);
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
  await kerf.expectCurrent(19_957);
  await expect(rowIn(matches, 19_957)).toBeInViewport();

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

  await kerf.row(20_098).click();
  await page.keyboard.press('f');
  await kerf.jumpTo('11:00', 3600);
  await kerf.filter.fill('level=error service=auth');
  await expect(matches.locator('[data-current]')).toContainText('#3657;');
  await matches.press('End');
  await expect(rowIn(matches, 20_007)).toBeInViewport();

  await page.keyboard.press('v');
  await expect(matches).toBeHidden();
  await expect(kerf.grid).toBeFocused();
  await expect(kerf.row(20_007)).toBeInViewport();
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

test('Find counts its matches, and the scrollbar marks them with errors and bookmarks', async ({ kerf, page }) => {
  const needles = [2000, 5000, 7500];
  const lineOf = (number) => entry(number, { extra: needles.includes(number) ? ' needle' : '' });
  const isKept = (number) => number % 50 !== 7 || number === 9007;
  await kerf.open(numbers(0, 10_000).filter(isKept).map(lineOf).join(''));
  const bar = page.getByRole('scrollbar');
  const lane = (kind) => bar.locator(`[data-kind=${kind}] path`);
  const search = page.getByRole('search');
  async function expectMarks(kind, fractions) {
    const { height } = await bar.boundingBox();
    const tops = async () => (await lane(kind).getAttribute('d')).match(/(?<=M0 )\d+/g).map((top) => top / height);
    await expect.poll(tops).toEqual(fractions.map((fraction) => expect.closeTo(fraction, 1.5)));
  }

  await page.keyboard.press('ControlOrMeta+f');
  await page.keyboard.type('needle');
  await expect(search).toContainText('3 matches');
  await page.keyboard.press('Enter');
  await expect(search).toContainText('1 of 3');
  await kerf.button('Find previous').click();
  await expect(search).toContainText('3 of 3');
  await expectMarks('match', [0.2, 0.5, 0.75]);
  await expectMarks('error', [0.9]);
  await kerf.row(7501).click();
  await expect(search).toContainText('3 matches');
  await page.keyboard.press('b');
  await expectMarks('bookmark', [0.75]);
  await checkScreen(page, '.log-centre');

  await lane('error').click();
  await kerf.expectCurrent(9007);
  await lane('match').click({ position: { x: 2, y: 1 } });
  await kerf.expectCurrent(2000);
  await lane('bookmark').click();
  await kerf.expectCurrent(7501);

  await kerf.enter(kerf.filter, 'service=checkout OR level=error');
  await expect(search).toContainText('2 matches');
  await page.keyboard.press('F3');
  await expect(search).toContainText('1 of 2');
  await expect(lane('bookmark')).toHaveCount(0);
});

test('after a match far to the right, no jump or scroll lands on a blank table', async ({ kerf, page }) => {
  const extra = `${' word'.repeat(400)} needle`;
  await kerf.open(appLog(900) + entry(900, { extra }) + entriesOf(numbers(901, 1200)));
  const scrollLeft = () => kerf.grid.evaluate((grid) => grid.scrollLeft);
  const moves = [
    () => kerf.jumpTo('10:14:58', 898),
    () => page.keyboard.press('PageDown'),
    () => kerf.grid.hover().then(() => page.mouse.wheel(0, -1500)),
    () => kerf.enter(kerf.filter, 'request'),
  ];
  for (const move of moves) {
    await page.keyboard.press('ControlOrMeta+f');
    await kerf.enter(page.getByRole('textbox', { name: 'Find' }), 'needle');
    await expect.poll(scrollLeft).toBeGreaterThan(10_000);
    await kerf.grid.focus();
    await move();
    await expect.poll(scrollLeft).toBe(0);
  }
});

test('among many tabs the active one stays in sight, and names stay whole', async ({ kerf, page }) => {
  const names = numbers(1, 17).map((number) => `logfile-${number}.log`);
  const tabs = names.map((name) => ({
    name,
    files: { paths: [kerf.write(name, appLog(3))] },
    commands: [],
    hasStreams: false,
    hidden: [],
    view: { query: '', range: null },
    columns: [],
    follows: false,
    top: 0,
    isOpen: true,
    anchor: null,
  }));
  mkdirSync(kerf.path('home'));
  kerf.write('home/tabs.json', JSON.stringify({ version: 1, tabs, active: null }));
  await kerf.serve();
  const expectShown = (name) =>
    expect(kerf.button(name).and(page.locator('[aria-current=true]'))).toBeInViewport({ ratio: 0.99 });
  await expectShown('logfile-16.log');
  await page.setViewportSize({ width: 900, height: 600 });
  await expectShown('logfile-16.log');
  const isCut = (texts) => texts.some((text) => text.scrollWidth > text.clientWidth);
  expect(await page.locator('.tab-name .ellipsis').evaluateAll(isCut)).toBe(false);
  await page.keyboard.press(']');
  await expectShown('logfile-1.log');
  // A stored tab is brought into sight once more when it has opened.
  await expect(page.getByRole('heading', { name: 'Opening logfile-1.log' })).toBeHidden();
  await expect(kerf.status).toContainText('3 entries');
  await expect(kerf.grid).toBeFocused();
  await kerf.button('logfile-2.log').hover();
  await page.mouse.wheel(0, 5000);
  await expect(kerf.button('logfile-16.log')).toBeInViewport();
  await kerf.button('All tabs').click();
  await checkScreen(page, '.tab-bar');
  await kerf.enter(page.getByRole('combobox', { name: 'Log' }), 'logfile-9');
  await expectShown('logfile-9.log');
  await expect(kerf.grid).toBeFocused();

  const path = page.getByRole('combobox', { name: 'Path' });
  for (const [folder, ending] of Object.entries({ web: '', db: '/' })) {
    mkdirSync(kerf.path(`${folder}/logs`), { recursive: true });
    kerf.write(`${folder}/logs/a.log`, appLog(5));
    await page.keyboard.press('ControlOrMeta+o');
    await path.fill(kerf.path(`${folder}/logs`) + ending);
    await expect(page.getByRole('option').last()).toContainText(ending ? 'a.log' : 'logs');
    await path.press('Enter');
    await expect(path).toBeHidden();
    await expect(kerf.status).toContainText('5 entries');
  }
  await expectShown('logs in db');

  await page.keyboard.press('?');
  const group = page.locator('section').filter({ has: page.getByRole('heading', { name: 'Tabs and panes' }) });
  await expect(group).toContainText('Split viewV');
});
