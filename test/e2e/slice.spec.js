import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { expect, test } from './kerf-window.js';
import { appLog, entriesOf, isError, numbers } from './logs.js';

test.beforeEach(({ kerf }) => kerf.open(appLog(20_000)));

async function copy(kerf, count) {
  await kerf.page.keyboard.press('ControlOrMeta+c');
  await expect(kerf.notices).toContainText(`Copied ${count}`);
  return (await kerf.page.evaluate(() => navigator.clipboard.readText())).trimEnd();
}

test('Save slice writes the filter and range, byte for byte', async ({ kerf, page }) => {
  await kerf.enter(kerf.filter, 'level=error');
  await kerf.button('Range').click();
  await page.getByLabel('From', { exact: true }).fill('11:00');
  await kerf.enter(page.getByLabel('Until', { exact: true }), '12:00');
  await expect(kerf.grid).toBeFocused();
  expect(await kerf.download(() => kerf.button('Save slice').click())).toEqual({
    name: 'app-slice.log',
    text: entriesOf(numbers(3600, 7200).filter(isError)),
  });
  await expect(kerf.notices).toContainText('Saved 72 entries');
});

test('entries are selected by key and by dragging, and copied whole', async ({ kerf, page }) => {
  await kerf.jumpTo('10:00:08', 8);
  await page.keyboard.press('Shift+ArrowUp');
  await page.keyboard.press('Shift+ArrowUp');
  await expect(kerf.grid.getByRole('row', { selected: true })).toHaveCount(3);
  expect(await copy(kerf, '3 entries')).toBe(entriesOf([6, 7, 8]).trimEnd());

  await kerf.row(10).hover();
  await page.mouse.down();
  await kerf.row(14).hover();
  await page.mouse.up();
  expect(await copy(kerf, '5 entries')).toBe(entriesOf(numbers(10, 15)).trimEnd());

  await page.keyboard.press('Escape');
  expect(await copy(kerf, '1 entry')).toBe(entriesOf([14]).trimEnd());
  await page.keyboard.press('ControlOrMeta+a');
  await expect(kerf.status).toContainText('20,000 selected');
});

test.describe('a selection that a truncation has cleared behind a dialog', () => {
  async function selectAndTruncate(kerf, buttons) {
    await kerf.jumpTo('10:00:08', 8);
    await kerf.page.keyboard.press('Shift+ArrowUp');
    for (const name of buttons) await kerf.button(name).click();
    await expect(kerf.page.getByRole('dialog')).toContainText('The selection');
    writeFileSync(kerf.path('app.log'), entriesOf(numbers(30_000, 30_020)));
    await expect(kerf.page.getByText('was truncated or replaced')).toBeAttached();
  }

  for (const [dialog, button] of [
    ['Save slice', /^The selection/],
    ['Export', /^Save$/],
  ]) {
    test(`is not replaced by the whole log in ${dialog}`, async ({ kerf, page }) => {
      await selectAndTruncate(kerf, [dialog]);
      await page.getByRole('dialog').getByRole('button', { name: button }).click();
      await expect(kerf.notices).toContainText('Nothing was saved');
    });
  }

  test('is not replaced by the whole log in Send to…', async ({ kerf, page }) => {
    await selectAndTruncate(kerf, ['Export', 'Send to…']);
    const receiver = createServer().listen(0, '127.0.0.1').unref();
    await once(receiver, 'listening');
    const address = page.getByRole('textbox', { name: 'Address', exact: true });
    await kerf.enter(address, `tcp://127.0.0.1:${receiver.address().port}`);
    await expect(page.getByRole('dialog').getByRole('alert')).toContainText('Nothing was sent');
    receiver.close();
  });
});

test('a selection spans far more than is loaded, and can be saved', async ({ kerf, page }) => {
  await kerf.jumpTo('11:00', 3600);
  await page.keyboard.press('Shift+End');
  await expect(kerf.status).toContainText('16,400 selected');
  await kerf.row(19_990).click({ modifiers: ['Shift'] });
  await expect(kerf.status).toContainText('16,391 selected');
  await kerf.button('Save slice').click();
  const { text } = await kerf.download(() => page.getByRole('button', { name: 'The selection' }).click());
  expect(text === entriesOf(numbers(3600, 19_991))).toBe(true);
});

test('find ignores case beyond ASCII, and marks the text as the log has it', async ({ kerf, page }) => {
  await kerf.stop();
  await kerf.open(`${appLog(50)}2026-03-01 11:00:00.000 INFO [main] com.shop.App - η προσβαση στην Straße\n`);
  await page.keyboard.press('ControlOrMeta+f');
  for (const [typed, marked] of [
    ['ΠΡΟΣ', 'προσ'],
    ['STRASSE', 'Straße'],
  ]) {
    await kerf.enter(page.getByRole('textbox', { name: 'Find' }), typed);
    await expect(kerf.current.locator('mark')).toHaveText(marked);
  }
});
