// Wide JSON: columns, the entry panel, highlights and the font size.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './kerf-window.js';
import { appLog, numbers, timestampOf } from './logs.js';
import { checkScreen } from './screen-check.js';

const BIG = '9223372036854775807';
const TRACE = [
  'java.io.IOException: pool exhausted',
  '\tat com.shop.Pool.take(Pool.java:41)',
  '\tat java.base/java.util.ArrayList.forEach(ArrayList.java:1511)',
  '\tat java.base/java.lang.Thread.run(Thread.java:833)',
].join('\n');
const PAYLOADS = {
  1: ` got {"order":${BIG},"price":1.10,"tags":["a"]}`,
  2: ' sent <quote><symbol> ACME </symbol><range from="1"/></quote>',
  4: " ran SELECT id, name FROM users WHERE name = 'a  b'",
};

function wideEntry(number) {
  const failed = number % 10 === 3;
  return JSON.stringify({
    time: timestampOf(number),
    level: failed ? 'error' : 'info',
    message: `request #${number};${PAYLOADS[number] ?? ''}`,
    origin: { file: { name: 'AccessLog.java', line: 88 } },
    agent: Object.fromEntries(numbers(0, 12).map((index) => [`setting${index}`, `constant-${index}`])),
    http: { response: { status_code: failed ? 504 : 200 } },
    url: { path: ['/cart', '/pay', '/search'][number % 3] },
    duration_ms: (number * 37) % 101,
    ...(failed && { error: { stack_trace: TRACE } }),
  });
}

const WIDE = `${numbers(0, 120).map(wideEntry).join('\n')}\n`;

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

test('columns are chosen by what they tell, searched, moved, pinned and remembered for the format', async ({
  kerf,
  page,
}) => {
  await kerf.open(WIDE);
  const headers = kerf.grid.getByRole('columnheader');
  const header = (name) => headers.filter({ hasText: name });
  await expect(headers).toHaveText(['Time', 'Level', 'status_code', 'path', 'duration_ms', 'Message']);
  await kerf.enter(kerf.filter, 'agent.setting11=constant-11');
  for (const number of [0, 1]) await expect(kerf.row(number).locator('mark')).toBeInViewport({ ratio: 1 });

  await header('duration_ms').dragTo(header('status_code'));
  await kerf.button('Columns').click();
  await kerf.button('Pin url.path').click();
  await expect(headers).toHaveText(['Time', 'Level', 'path', 'duration_ms', 'status_code', 'Message']);
  await checkScreen(page, '.popover');
  await page.keyboard.press('Escape');

  await kerf.run('columns');
  await page.keyboard.type('file.na');
  await expect(page.getByRole('dialog').getByRole('checkbox')).toHaveCount(1);
  for (const key of ['Enter', 'Tab', 'Tab', 'Tab', 'Enter', 'Enter']) await page.keyboard.press(key);
  const chosen = ['Time', 'Level', 'path', 'file.name', 'duration_ms', 'status_code', 'Message'];
  await expect(headers).toHaveText(chosen);
  await page.keyboard.press('Escape');

  await kerf.grid.evaluate((grid) => grid.scrollTo({ left: 600 }));
  await expect(header('file.name')).not.toBeInViewport();
  for (const text of ['10:00:03', 'ERROR', '/cart'])
    await expect(kerf.row(3).getByRole('gridcell').filter({ hasText: text }).first()).toBeInViewport({ ratio: 1 });

  await kerf.storedTabs(([tab]) =>
    expect(tab.columns).toContainEqual(expect.objectContaining({ id: 'field:origin.file.name', order: 5 })),
  );
  await kerf.stop();
  await kerf.serve([kerf.write('next-day.log', WIDE)]);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('next-day.log');
  await expect(headers).toHaveText(chosen);

  // Columns that nobody chose make way for one that somebody has widened.
  await kerf.button('Columns').click();
  await kerf.button('Reset columns').click();
  await page.getByRole('slider', { name: 'Width of Time' }).fill('900');
  await expect(header('duration_ms')).toBeHidden();
  await expect(kerf.row(0).getByText('request #0;')).toBeVisible();
  expect((await header('Message').boundingBox()).x).toBeLessThan(1440 - 330);
});

test('the entry panel lays out data and traces, and searches, folds, copies and docks', async ({ kerf, page }) => {
  await kerf.open(WIDE);
  const { panel } = kerf;
  const message = panel.getByRole('group', { name: 'Message' });
  const expectMessage = (text) => expect.poll(() => message.textContent()).toContain(text);
  const expectCopied = (text) => expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(text);
  const item = (name) => panel.getByRole('treeitem', { name, exact: true });

  await kerf.row(1).click({ position: { x: 40, y: 8 } });
  await expect(panel).toContainText('app.logline 2');
  await expectMessage(`{\n  "order": ${BIG},\n  "price": 1.10,`);
  await expect(item('price: 1.10')).toBeVisible();
  await kerf.button('Copy order').click();
  await expectCopied(BIG);
  await kerf.button('Pretty-print the message').click();
  await expectMessage(PAYLOADS[1]);
  await page.keyboard.press('Enter');
  await kerf.grid.press('ArrowDown');
  await expectMessage('<quote>\n  <symbol> ACME </symbol>\n  <range from="1"/>\n</quote>');
  for (const key of ['ArrowDown', 'ArrowDown']) await page.keyboard.press(key);
  await expectMessage("FROM\n  users\nWHERE\n  name = 'a  b'");

  await page.keyboard.press('ArrowUp');
  const trace = panel.getByRole('group', { name: 'error.stack_trace' });
  await expect(trace).toContainText('Pool.take');
  await expect(trace).not.toContainText('Thread.run');
  await kerf.button('2 library frames').click();
  await expect(trace).toContainText('Thread.run');
  await page.keyboard.press('Enter');
  await expect(trace).not.toContainText('Thread.run');
  await checkScreen(page);

  await item('agent').getByText('agent').click();
  await expect(item('agent.setting0: constant-0')).toBeHidden();
  for (const key of ['ArrowRight', 'ArrowDown', 'ArrowDown', 'ControlOrMeta+c']) await page.keyboard.press(key);
  await expectCopied('constant-1');
  const covered = await panel.getByRole('treeitem').evaluateAll(
    (rows) =>
      rows.filter((row) => {
        const buttons = row.querySelector('.entry-actions').getBoundingClientRect();
        const boxes = [...row.querySelectorAll('.entry-name, .entry-value')].map((part) =>
          part.getBoundingClientRect(),
        );
        return boxes.some(({ right, top }) => right > buttons.left + 1 && top < buttons.bottom - 1);
      }).length,
  );
  expect(covered).toBe(0);

  await page.keyboard.press('Shift+I');
  await page.keyboard.type('setting11');
  await expect(panel.getByRole('treeitem')).toHaveText(['agent', 'setting11constant-11']);
  await page.keyboard.press('Escape');
  await panel.getByRole('textbox').fill('thread.run');
  await expect(trace.locator('mark')).toHaveText('Thread.run');
  await kerf.button('Clear the search').click();

  await kerf.button('Dock below').click();
  const [table, below] = [await kerf.grid.boundingBox(), await panel.boundingBox()];
  expect(below.y).toBeGreaterThanOrEqual(table.y + table.height);
  await page.getByRole('separator', { name: 'Height of the entry panel' }).press('ArrowUp');
  await expect(panel).toHaveCSS('height', `${below.height + 24}px`);
  await checkScreen(page);
  await kerf.run('dockEntryPanel');
  await expect(kerf.button('Dock below')).toBeVisible();
});

test('highlights are edited, ordered and switched off; all entries unfold; the font grows', async ({ kerf, page }) => {
  await kerf.open(appLog(600));
  const background = (row) => row.evaluate((element) => getComputedStyle(element).backgroundColor);
  const red = await background(kerf.row(7));
  const rows = page.locator('.row');
  const row = (number) => rows.filter({ hasText: `request #${number};` });
  await page.keyboard.press('h');
  const add = page.getByRole('textbox', { name: 'Query to highlight' });
  for (const query of ['billing', 'request']) {
    await kerf.enter(add, query);
    await expect(add).toHaveValue('');
  }
  await expect(row(7)).toHaveAttribute('data-highlight', 'violet');
  expect(await background(row(7))).toBe(red);
  await kerf.button('Move request up').click();
  await expect(row(1)).toHaveAttribute('data-highlight', 'teal');
  await kerf.button('Move request down').press('Enter');
  await expect(row(1)).toHaveAttribute('data-highlight', 'violet');

  await page.getByRole('combobox', { name: 'What billing colours' }).selectOption('Words');
  await expect(row(1).locator('.highlighted-word')).toHaveText('billing');
  const first = page.getByRole('textbox', { name: 'Query of rule 1' });
  await kerf.enter(first, 'level=error');
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('Colour the row instead');
  await checkScreen(page, 'dialog');
  await kerf.enter(first, 'auth');
  await expect(row(3).locator('.highlighted-word')).toHaveText('auth');
  await expect(first).toBeFocused();
  await page.getByRole('checkbox', { name: 'Apply request' }).click();
  await expect(row(1)).not.toHaveAttribute('data-highlight');
  await page.keyboard.press('Space');
  await expect(row(1)).toHaveAttribute('data-highlight', 'teal');
  await page.keyboard.press('Escape');

  await kerf.button('Unfold all').click();
  await expect(kerf.row(7)).toContainText('Cart.java:7');
  await page.keyboard.press('End');
  await expect(kerf.row(557)).toContainText('Cart.java:7');
  await page.keyboard.press('u');
  await expect(kerf.row(557)).not.toContainText('Cart.java:7');

  await page.keyboard.press('Home');
  await kerf.expectCurrent(0);
  for (const key of ['+', '+', '+', '-']) await page.keyboard.press(key);
  await kerf.button('Columns').click();
  await kerf.button('Larger font').dblclick();
  await page.keyboard.press('Escape');
  await expect(kerf.row(1)).toHaveCSS('height', '26px');
  await checkScreen(page);
  await page.reload();
  await expect(kerf.grid).toHaveCSS('font-size', '16px');
});

test('the columns and highlight rules of the first release still apply', async ({ kerf, page }) => {
  cpSync(join(import.meta.dirname, '../stored/version-1'), kerf.path('old'), { recursive: true });
  const folder = kerf.path('old');
  kerf.write('old/home/tabs.json', readFileSync(join(folder, 'home/tabs.json'), 'utf8').replaceAll('/logs', folder));
  await kerf.serve([], { KERF_HOME: join(folder, 'home') });
  await expect(kerf.grid.getByRole('columnheader', { name: 'Time' })).toHaveCSS('width', '120px');
  await expect(kerf.grid).toHaveCSS('font-size', '12px');
  await kerf.run('ungroup');
  await expect(page.locator('.row[data-highlight=teal]')).toContainText('payment failed');
  await kerf.run('highlights');
  await expect(page.getByRole('checkbox', { name: 'Apply payment' })).toBeChecked();
  await expect(page.getByRole('combobox', { name: 'What payment colours' })).toHaveValue('row');
});
