import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from './kerf-window.js';
import { entry, numbers } from './logs.js';

const logWith = (extra) =>
  numbers(0, 6)
    .map((number) => entry(number, { extra }))
    .join('');

test.beforeEach(({ kerf }) => kerf.open(logWith(' from 192.0.2.7 password=hunter2')));

test('a redacted slice holds the placeholders that the preview showed', async ({ kerf, page }) => {
  await kerf.button('Export').click();
  await page.getByRole('checkbox', { name: 'Redact' }).check();
  const dialog = page.getByRole('dialog', { name: 'Export' });
  await expect(dialog).toContainText('In the first 6 entries: 1 IP address, 1 secret.');
  await expect(dialog).not.toContainText('hunter2');
  const [address, secret] = await dialog.getByRole('insertion').allTextContents();
  expect(await kerf.download(() => kerf.button('Save').click())).toEqual({
    name: 'app-redacted.log',
    text: logWith(` from ${address} password=${secret}`),
  });
});

test('a selection is exported as compressed CSV, and the view as a database, by keys', async ({ kerf, page }) => {
  async function save() {
    const [download] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('Enter')]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }
  await page.keyboard.press('Shift+ArrowDown');
  for (const key of ['ControlOrMeta+e', 'Tab', 'ArrowRight', 'ArrowRight', 'Tab', 'Space'])
    await page.keyboard.press(key);
  const table = await save();
  expect(table.name).toBe('app-slice.csv.gz');
  expect(String(gunzipSync(table.bytes))).toMatch(/^\ufefftime,level,source,message,.*\n.*#0;.*\n.*#1;.*\n$/);

  for (const key of ['ControlOrMeta+e', 'ArrowRight', 'Tab', 'ArrowRight']) await page.keyboard.press(key);
  const database = await save();
  expect([database.name, database.bytes.toString('latin1', 0, 15)]).toEqual(['app-slice.db', 'SQLite format 3']);
  await expect(kerf.notices).toContainText('Saved 6 entries');

  await page.keyboard.press('ControlOrMeta+e');
  await page.getByRole('radio', { name: 'Parquet' }).click();
  await expect(page.getByRole('checkbox', { name: 'Compress with gzip' })).toBeDisabled();
  const { name, bytes } = await save();
  expect([name, String(bytes.subarray(0, 4)), String(bytes.subarray(-4))]).toEqual([
    'app-slice.parquet',
    'PAR1',
    'PAR1',
  ]);
  await expect(kerf.notices).toContainText(/Saved 2 entries [^S]* as app-slice\.parquet/);
});

test("the user's own rules are checked, stored, previewed and used", async ({ kerf, page }) => {
  await kerf.button('Export').click();
  await page.getByRole('checkbox', { name: 'Redact' }).check();
  const dialog = page.getByRole('dialog', { name: 'Export' });
  await dialog.getByText('Custom redaction rules').click();
  const rules = dialog.getByRole('textbox', { name: 'Redaction rules' });
  await rules.fill("version: 1\nexpressions: ['(from']\n");
  await kerf.button('Apply rules').click();
  await expect(dialog).toContainText('Line 2: expressions has (from, which is no regular expression');

  await rules.fill("version: 1\nexpressions: ['from']\n");
  await kerf.button('Save').click();
  await expect(rules).toBeFocused();
  await kerf.button('Apply rules').click();
  await expect(dialog).toContainText('1 IP address, 2 secrets.');
  const [word, address, secret] = await dialog.getByRole('insertion').allTextContents();
  const { text } = await kerf.download(() => kerf.button('Save').click());
  expect(text).toBe(logWith(` ${word} ${address} password=${secret}`));
});
