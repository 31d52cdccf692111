import { expect, test } from './kerf-window.js';
import { checkScreen } from './screen-check.js';

const LOG = Array.from({ length: 5000 }, (_, n) => {
  const time = new Date(Date.UTC(2026, 2, 1, 10, 0, n)).toISOString();
  return `${time} ${n % 50 ? 'INFO' : 'ERROR'} request #${n}; http.status=${n % 50 ? 200 : 503} took=${n === 3210 ? 9000 : n % 700}\n`;
}).join('');

test('SQL is completed, run, followed to an entry, saved and recalled', async ({ kerf, page }) => {
  await kerf.open(LOG);
  await page.keyboard.press('Shift+Q');
  const editor = page.getByRole('textbox', { name: 'SQL query' });
  const panel = page.getByRole('region', { name: 'SQL' });
  const rows = page.getByRole('grid', { name: 'SQL result' }).getByRole('row');
  await page.keyboard.press('Enter');
  await expect(rows).toHaveText(['levelentries', 'info4900', 'error100']);

  await editor.fill('SELECT time, level, message, took, ht');
  await expect(page.getByRole('option')).toHaveText(['http.status bigint']);
  await page.keyboard.press('Tab');
  await page.keyboard.type(' FROM log ORDER BY took DESC, time\n');
  await expect(panel).toContainText('5,000 rows');
  await rows.filter({ hasText: 'took=9000' }).click();
  await kerf.expectCurrent(3210);
  await checkScreen(page, '.sql-panel');
  await page.keyboard.press('End');
  await expect(rows.last()).toContainText('request #4900;');
  expect(await rows.count()).toBeLessThan(30);
  await page.keyboard.press('Enter');
  await kerf.expectCurrent(4900);

  await kerf.enter(editor, 'SELECT nothing_such FROM log');
  await expect(panel.getByRole('alert')).toContainText('"nothing_such" not found');
  await kerf.enter(editor, 'SELECT sum(range) FROM range(1_000_000_000_000)');
  await kerf.button('Stop').click();

  await kerf.enter(kerf.filter, 'level=error');
  await expect(kerf.status).toContainText('100 matches');
  await kerf.button('SQL history').click();
  await kerf.enter(page.getByRole('combobox', { name: 'Earlier query' }), 'entries');
  await expect(rows).toHaveText(['levelentries', 'error100']);
  const { text } = await kerf.download(() => kerf.button('Save as CSV').click());
  expect(text).toBe('\ufefflevel,entries\nerror,100\n');
});
