import { mkdirSync } from 'node:fs';
import { expect, test } from './kerf-window.js';
import { appLog } from './logs.js';

test('a dropped log is on screen, with its fields as columns', async ({ kerf }) => {
  await kerf.serve();
  await kerf.drop('dropped.log', appLog(500));
  await kerf.expectCurrent(0);
  await expect(kerf.current).toContainText('2026-03-01 10:00:00');
  await expect(kerf.grid.getByRole('columnheader')).toContainText(['Time', 'Level', 'Message']);
  await expect(kerf.status).toContainText('500 entries');
  await expect(kerf.grid).toBeFocused();
});

test('a log named at the start opens with no welcome screen before it', async ({ kerf, page }) => {
  await page.addInitScript(() => {
    const record = () => (window.wasWelcomed ||= document.querySelector('.welcome') !== null);
    new MutationObserver(record).observe(document, { subtree: true, childList: true });
  });
  await kerf.open(appLog(20));
  expect(await page.evaluate(() => window.wasWelcomed)).toBe(false);
});

test('the sample log opens from the empty window', async ({ kerf }) => {
  await kerf.serve();
  await kerf.button('Try a sample log').click();
  await expect(kerf.current).toContainText(/\d\d:\d\d:\d\d/);
});

test('the dialog walks folders by keyboard, and the log is then among the recent ones', async ({ kerf, page }) => {
  mkdirSync(kerf.path('logs'));
  kerf.write('logs/shop.log', appLog(20));
  await kerf.serve();
  await kerf.button('Open a log…').click();
  const path = page.getByRole('combobox', { name: 'Path' });
  await path.fill(kerf.path('log'));
  await expect(page.getByRole('option')).toHaveText(['logs']);
  await path.press('Tab');
  await expect(page.getByRole('option')).toContainText(['..', 'shop.log']);
  for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await path.press(key);
  await kerf.expectCurrent(0);
  await expect(kerf.grid).toBeFocused();

  await kerf.button('Close shop.log').click();
  await page.getByRole('region', { name: 'Recent' }).getByText('shop.log').click();
  await kerf.expectCurrent(0);
});

test('a whole path pasted after the suggested folder takes its place', async ({ kerf, page }) => {
  kerf.write('shop.log', appLog(20));
  await kerf.serve();
  await kerf.button('Open a log…').click();
  const path = page.getByRole('combobox', { name: 'Path' });
  await expect(path).not.toHaveValue('');
  await path.press('End');
  await page.keyboard.insertText(kerf.path('shop.log'));
  await expect(path).toHaveValue(kerf.path('shop.log'));
});

test('a path pasted while a log is open replaces its folder, and a name that is not there says so', async ({
  kerf,
  page,
}) => {
  await kerf.open(appLog(20));
  await page.keyboard.press('ControlOrMeta+o');
  await page.keyboard.insertText(`"${kerf.write('other.log', appLog(30))}"`);
  await page.keyboard.press('Enter');
  await expect(kerf.status).toContainText('30 entries');

  await page.keyboard.press('ControlOrMeta+o');
  await page.keyboard.insertText('absent');
  await expect(page.getByRole('dialog')).toContainText('No matching files');
});

test('each tab keeps its filter and its position', async ({ kerf, page }) => {
  await kerf.open(appLog(40));
  await kerf.drop('two.log', appLog(9000));
  await expect(kerf.status).toContainText('9,000 entries');
  await kerf.enter(kerf.filter, 'service=auth');
  await kerf.jumpTo('11:00', 3600);
  const before = await kerf.screen();

  await page.keyboard.press('[');
  await expect(kerf.status).toContainText('40 entries');
  await expect(kerf.filter).toHaveValue('');
  await page.keyboard.press(']');
  await expect(kerf.filter).toHaveValue('service=auth');
  await expect.poll(() => kerf.screen()).toEqual(before);
});
