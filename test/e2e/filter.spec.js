import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from './kerf-window.js';
import { appLog, isError, numbers } from './logs.js';

test.beforeEach(({ kerf }) => kerf.open(appLog(6000)));

test('a filter applies as it is typed, counts and marks its matches, and keeps traces whole', async ({ kerf }) => {
  await kerf.filter.pressSequentially('level>=error billing');
  const expected = numbers(0, 6000).filter((number) => isError(number) && number % 3 === 1);
  await expect(kerf.status).toContainText(`${expected.length} matches`);
  await expect.poll(async () => (await kerf.shown()).slice(0, 20)).toEqual(expected.slice(0, 20));
  await expect(kerf.row(7).locator('mark', { hasText: 'billing' }).first()).toBeVisible();

  await kerf.enter(kerf.filter, 'Cart.java');
  await expect(kerf.status).toContainText('120 matches');
  await expect(kerf.row(7).getByText('+3 lines')).toHaveAttribute('data-match');
});

test('clearing the filter leaves the current entry where it stands', async ({ kerf }) => {
  await kerf.enter(kerf.filter, 'level=error');
  await kerf.jumpTo('11:00', 3607);
  const { y } = await kerf.current.boundingBox();
  await kerf.filter.fill('');
  await expect(kerf.row(3608)).toBeVisible();
  await kerf.expectCurrent(3607);
  expect((await kerf.current.boundingBox()).y).toBe(y);
});

test('half-typed queries on the way do not carry the user off', async ({ kerf }) => {
  await kerf.jumpTo('11:00', 3600);
  await kerf.filter.fill('"#5900;"');
  await kerf.expectCurrent(5900);
  await kerf.filter.fill('request');
  await kerf.expectCurrent(3600);
});

test('fields and values complete, and used queries come back', async ({ kerf, page }) => {
  await page.keyboard.type('/serv');
  await expect(page.getByRole('option')).toHaveText(['service']);
  await page.keyboard.press('Tab');
  await page.keyboard.type('ch');
  await expect(page.getByRole('option')).toHaveText(['checkout']);
  for (const key of ['ArrowDown', 'Enter', 'Enter']) await page.keyboard.press(key);
  await expect(kerf.filter).toHaveValue('service=checkout');
  await expect(kerf.status).toContainText('2,000 matches');

  await kerf.button('Clear').click();
  await kerf.filter.click();
  await page.getByRole('option', { name: 'service=checkout' }).click();
  await expect(kerf.filter).toHaveValue('service=checkout');
});

test('no match says so and offers the way back', async ({ kerf, page }) => {
  await kerf.jumpTo('11:00', 3600);
  await kerf.enter(kerf.filter, 'unicorn');
  await expect(page.getByText('No entries match')).toBeVisible();
  await kerf.button('Remove the filter').click();
  await kerf.expectCurrent(3600);
});

test('the entry panel shows fields and raw text, and filters for or out in one click', async ({ kerf }) => {
  await kerf.row(7).click();
  await expect(kerf.panel).toContainText('line 8');
  await expect(kerf.panel.locator('pre').last()).toContainText('10:00:07.000 ERROR [main] com.shop.App - request #7;');
  await kerf.button('Filter for this level').click();
  await expect(kerf.status).toContainText('120 matches');
  await kerf.button('Filter out this service').click();
  await expect(kerf.filter).toHaveValue('level=error service!=billing');
  await expect(kerf.status).toContainText('80 matches');
});

test('find steps through matches without hiding the rest, and goes round', async ({ kerf, page }) => {
  await page.keyboard.press('ControlOrMeta+f');
  const find = page.getByRole('textbox', { name: 'Find' });
  await kerf.enter(find, '/#[14]000;/');
  await kerf.expectCurrent(1000);
  await expect(kerf.current.locator('mark')).toHaveText('#1000;');
  await expect(kerf.row(1001)).toBeVisible();
  await find.press('Enter');
  await kerf.expectCurrent(4000);
  await find.press('Enter');
  await kerf.expectCurrent(1000);
  await expect(page.getByRole('search')).toContainText('Wrapped to the start');
  await find.press('Shift+Enter');
  await kerf.expectCurrent(4000);

  await kerf.enter(find, 'Cart.java');
  await kerf.expectCurrent(4007);
  await expect(kerf.current.locator('mark')).toHaveText('Cart.java');
  await kerf.enter(find, 'unicorn');
  await expect(page.getByRole('search')).toContainText('No entry matches');
  await find.press('Escape');
  await expect(kerf.grid).toBeFocused();
});

test('a new query pushes only the oldest out of a full history', async ({ kerf, page }) => {
  const path = kerf.path('home/settings.json');
  const stored = () => JSON.parse(readFileSync(path, 'utf8'));
  const full = numbers(0, 50).map((number) => `old${number}`);
  writeFileSync(path, JSON.stringify({ ...stored(), queryHistory: full }));
  await page.reload();
  await kerf.enter(kerf.filter, 'billing');
  await expect(() => expect(stored().queryHistory).toEqual(['billing', ...full.slice(0, -1)])).toPass({
    timeout: 15_000,
  });
});
