// Popovers, the row menu and the lists under inputs: position, dismissal, focus and keys.
import { COMMANDS } from '../../shared/api/commands.ts';
import { expect, test } from './kerf-window.js';
import { appLog } from './logs.js';
import { checkScreen } from './screen-check.js';

test.use({ viewport: { width: 900, height: 600 } });

test('a popover closes on its button, a click outside, Tab and Escape', async ({ kerf, page }) => {
  await kerf.open(appLog(50));
  const [button, popover] = [kerf.button('Columns'), page.getByRole('dialog', { name: 'Columns' })];
  async function closesOn(action) {
    await button.click();
    await expect(popover.getByRole('textbox')).toBeFocused();
    await expect(popover).toBeInViewport({ ratio: 1 });
    await action();
    await expect(popover).toBeHidden();
  }
  await closesOn(() => button.click());
  await closesOn(() => kerf.filter.click());
  await expect(kerf.filter).toBeFocused();
  await closesOn(() => popover.locator('input, button:enabled').last().press('Tab'));
  await expect(button).not.toBeFocused();
  await closesOn(() => page.keyboard.press('Escape'));
  await expect(button).toBeFocused();
});

test('a popover that replaces another keeps the focus, and returns it to the table', async ({ kerf, page }) => {
  await kerf.open('03/04 10:00:00 INFO first\n03/04 10:00:01 INFO second\n');
  await kerf.run('warnings');
  await kerf.button(COMMANDS.chooseDayOrder.title).press('Enter');
  await expect(page.getByRole('dialog').getByRole('combobox')).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(kerf.grid).toBeFocused();
});

test('the row menu stays in the window, and its items are chosen by keys or the mouse', async ({ kerf, page }) => {
  await kerf.open(appLog(200));
  const [menu, items] = [page.getByRole('menu'), page.getByRole('menuitem')];
  const { x, y, width, height } = await kerf.grid.boundingBox();
  const openInCorner = () => page.mouse.click(x + width - 40, y + height - 30, { button: 'right' });
  await openInCorner();
  await expect(menu).toBeInViewport({ ratio: 1 });
  await expect(items.first()).toBeFocused();
  for (const [key, index] of Object.entries({ ArrowUp: -1, Home: 0, ArrowDown: 1, End: -1 })) {
    await page.keyboard.press(key);
    await expect(items.nth(index)).toBeFocused();
  }
  await items.nth(2).hover();
  await expect(items.nth(2)).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(kerf.grid).toBeFocused();

  await openInCorner();
  await kerf.filter.click();
  await expect(menu).toBeHidden();
  await expect(kerf.filter).toBeFocused();

  await openInCorner();
  await page.keyboard.press('i');
  await expect(menu).toBeHidden();
  await expect(kerf.panel).toBeVisible();

  await kerf.current.click({ button: 'right', position: { x: 60, y: 8 } });
  await checkScreen(page, '[role=menu]');
});

test('arrows pass through the suggestions and back to the text, and Home moves the caret', async ({ kerf, page }) => {
  await kerf.open(appLog(200));
  await kerf.filter.fill('level=');
  const [options, active] = [page.getByRole('option'), page.getByRole('option', { selected: true })];
  await expect(page.getByRole('option', { name: 'error' })).toBeVisible();
  await page.keyboard.press('ArrowDown');
  await expect(kerf.filter).toHaveAttribute('aria-activedescendant', await options.first().getAttribute('id'));
  await page.keyboard.press('ArrowUp');
  await expect(active).toHaveCount(0);
  await page.keyboard.press('ArrowUp');
  await expect(options.last()).toHaveAttribute('aria-selected', 'true');
  await page.keyboard.press('Home');
  expect(await kerf.filter.evaluate((input) => input.selectionStart)).toBe(0);
});

test('the active option of a long list is scrolled into view', async ({ kerf, page }) => {
  await kerf.open(appLog(5));
  await page.keyboard.press('ControlOrMeta+k');
  for (const [key, index] of Object.entries({ ArrowUp: -1, ArrowDown: 0, PageDown: 10 })) {
    await page.keyboard.press(key);
    await expect(page.getByRole('option').nth(index)).toHaveAttribute('aria-selected', 'true');
    await expect(page.getByRole('option').nth(index)).toBeInViewport();
  }
  await page.keyboard.press('ArrowDown');
  await expect(page.getByRole('option').nth(11)).toHaveAttribute('aria-selected', 'true');
});

test('the arrow keys switch between the tabs of the side panel, except with Alt', async ({ kerf, page }) => {
  await kerf.open(appLog(5));
  await kerf.run('bookmarks');
  const [first, selected] = [
    page.getByRole('tab', { name: 'Bookmarks' }),
    page.locator('.side-panel [aria-selected=true]'),
  ];
  await page.keyboard.press('Alt+ArrowRight');
  await expect(first).toBeFocused();
  await page.keyboard.press('ArrowRight');
  await expect(first).toHaveAttribute('aria-selected', 'false');
  await expect(selected).toBeFocused();
});
