import { appendFileSync } from 'node:fs';
import { expect, test } from './kerf-window.js';
import { TRACE, appLog, entriesOf, numbers } from './logs.js';
import { checkScreen } from './screen-check.js';

const START = Date.UTC(2026, 2, 1, 10);
const idOf = (request) => `r${(request * 7919 + 0x1a0000).toString(16)}`;
const line = (millis, level, request, text) => ({
  millis,
  request,
  text: `${new Date(START + millis).toISOString().replace('T', ' ').slice(0, -1)} ${level} [main] shop.Web - req=${idOf(request)} ${text}\n`,
});

/** Every third is a POST, every fifth fails, and number 7 never ends. Each overlaps the next two. */
function linesOf(request) {
  const [start, fails] = [request * 100, request % 5 === 0];
  return [
    line(start, 'INFO ', request, `Started ${request % 3 === 0 ? 'POST' : 'GET'} /orders request #${request};`),
    fails
      ? line(start + 130, 'ERROR', request, `Exception in card\n${TRACE.trimEnd()}`)
      : line(start + 130, 'DEBUG', request, 'rendered view'),
    ...(request === 7
      ? []
      : [line(start + 260, 'INFO ', request, `Completed ${fails ? 500 : 200} in ${200 + request}ms`)]),
  ];
}

const textOf = (lines) => lines.map(({ text }) => text).join('');
const LOG = textOf(
  numbers(0, 60)
    .flatMap(linesOf)
    .sort((a, b) => a.millis - b.millis),
);

/** Selects a piece of a row's message, and gives the middle of it. */
const selectText = (row, text) =>
  row.locator('.cell-message').evaluate((cell, needle) => {
    const node = [...cell.childNodes].find((child) => child.nodeType === Node.TEXT_NODE && child.data.includes(needle));
    const start = node.data.lastIndexOf(needle);
    getSelection().setBaseAndExtent(node, start, node, start + needle.length);
    const { x, y, width, height } = getSelection().getRangeAt(0).getBoundingClientRect();
    return [x + width / 2, y + height / 2];
  }, text);

test('context opens in place around a match, grows, and goes @soak', async ({ kerf, page }) => {
  await kerf.open(appLog(120));
  await kerf.enter(kerf.filter, 'level=error');
  await expect.poll(kerf.shown).toEqual([7, 57, 107]);
  await kerf.row(57).click();
  await page.keyboard.press('c');
  await expect.poll(kerf.shown).toEqual([7, ...numbers(52, 63), 107]);
  await expect(kerf.grid.locator('[data-context]')).toHaveCount(10);
  await expect(kerf.status).toContainText('3 matches');
  await kerf.button('More context below').click();
  await expect.poll(kerf.shown).toEqual([7, ...numbers(52, 68), 107]);

  await page.keyboard.press('d');
  await expect(kerf.row(52).locator('.cell-elapsed')).toHaveText('+45s');
  await kerf.row(57).click({ button: 'right' });
  await checkScreen(page);
  await page.getByRole('menuitem', { name: 'Measure elapsed time from this entry' }).click();
  await expect(kerf.row(54).locator('.cell-elapsed')).toHaveText('−3s');
  await expect(kerf.row(107).locator('.cell-elapsed')).toHaveText('+50s');

  await page.keyboard.press('ControlOrMeta+a');
  await expect(kerf.row(107)).toHaveAttribute('aria-selected', 'true');
  await page.keyboard.press('ControlOrMeta+c');
  await expect(kerf.notices).toContainText('Copied 18 entries');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(entriesOf([7, ...numbers(52, 68), 107]));
  await page.keyboard.press('Shift+C');
  await expect.poll(kerf.shown).toEqual([7, 57, 107]);
  await kerf.expectCurrent(57);
});

test('a long entry is wrapped for a value to be selected in it @soak', async ({ kerf, page }) => {
  const message = `${'the order went to the next step of the checkout, '.repeat(16)}and waited 4711`;
  await kerf.open(`2026-03-01 10:00:00 INFO ${message}\n`);
  await kerf.grid.getByRole('row').filter({ hasText: 'the order' }).click();
  await page.keyboard.press('e');
  const box = page.getByRole('textbox', { name: 'Select the value in this entry' });
  await expect(box).toBeFocused();
  expect(
    await box.evaluate((area) => [area.scrollWidth - area.clientWidth, area.scrollHeight - area.clientHeight]),
  ).toEqual([0, 0]);
  await page.keyboard.press('ControlOrMeta+End');
  for (let digit = 0; digit < 4; digit++) await page.keyboard.press('Shift+ArrowLeft');
  await expect(page.getByRole('textbox', { name: 'Name' })).toHaveValue('waited');
  await page.getByRole('textbox', { name: 'Name' }).focus();
  await expect(page.locator('.value-selector mark')).toHaveText('4711');
  await expect(page.locator('.value-selector mark')).toBeInViewport();
  await checkScreen(page);
  await box.press('Enter');
  await expect(kerf.grid.getByRole('columnheader', { name: 'waited' })).toBeVisible();
});

test('a field is made from selected text, filters, and is remembered @soak', async ({ kerf, page }) => {
  const path = await kerf.open(LOG);
  const row = kerf.grid.getByRole('row').filter({ hasText: 'in 203ms' });
  await row.click();
  await page.mouse.click(...(await selectText(row, '203')), { button: 'right' });
  await page.getByRole('menuitem', { name: 'Extract a field from “203”' }).click();
  const expression = page.getByRole('textbox', { name: 'Regular expression' });
  const preview = page.getByRole('region', { name: 'Preview' });
  await expect(preview.getByRole('listitem').first()).toContainText('203');
  await expect(preview).toContainText('Found in 59 of 179');
  await checkScreen(page);
  const drafted = await expression.inputValue();
  await expression.fill('took (');
  await expect(preview.getByRole('alert')).toContainText('Cannot read');
  await expect(kerf.button('Add the field')).toBeDisabled();
  await expression.fill(drafted);
  await kerf.enter(page.getByRole('textbox', { name: 'Name' }), 'took');
  await expect(kerf.grid.getByRole('columnheader', { name: 'took' })).toBeVisible();
  await expect(row.locator('.cell-field', { hasText: '203' })).toBeVisible();
  await expect(kerf.panel).toContainText('took203');

  await kerf.stop();
  await kerf.serve([path]);
  await kerf.enter(kerf.filter, 'took>=255');
  await expect(kerf.status).toContainText('5 matches');
  await page.keyboard.press('e');
  await page
    .getByRole('dialog')
    .getByRole('button', { name: /^Remove .*took/ })
    .click();
  await expect(kerf.status).toContainText('0 matches');
});

test('everything with an id is shown, and the filter comes back', async ({ kerf, page }) => {
  await kerf.open(LOG);
  await kerf.enter(kerf.filter, 'POST');
  await expect(kerf.status).toContainText('20 matches');
  await kerf.row(15).click();
  await kerf.button('Show everything with this req').click();
  await expect(kerf.status).toContainText('3 matches');
  await expect(kerf.grid).toContainText('Completed 500 in 215ms');
  await kerf.button('Back to the earlier filter').click();
  await expect(kerf.filter).toHaveValue('POST');
  await kerf.row(9).click();
  await selectText(kerf.row(9), idOf(9));
  await page.keyboard.press('x');
  await expect(kerf.grid).toContainText('Completed 200 in 209ms');
  await expect(kerf.status).toContainText('3 matches');
});

test('requests are rows that unfold, filter, grow and copy whole @soak', async ({ kerf, page }) => {
  const path = await kerf.open(LOG);
  await page.keyboard.press('g');
  await expect(page.getByRole('textbox', { name: 'Fields' })).toHaveValue('req');
  await page.getByRole('textbox', { name: 'Starts with' }).fill('Started');
  await page.getByRole('textbox', { name: 'Ends with' }).fill('Completed');
  await checkScreen(page);
  await page.keyboard.press('Enter');
  await expect(kerf.status).toContainText('60 rows');
  await expect(kerf.row(7)).toContainText('unfinished');
  await kerf.row(5).locator('.cell-time').click();
  await page.keyboard.press('Enter');
  await expect(kerf.row(5)).toContainText(/3 entries · 260ms.*\+130ms +ERROR.*Pool\.take.*\+260ms +INFO/s);
  await expect(kerf.panel).toContainText('Completed 500 in 205ms');
  await checkScreen(page);

  appendFileSync(path, line(9000, 'INFO ', 7, 'Completed 200 in 8300ms').text);
  await expect(kerf.row(7)).toContainText('3 entries · 8.3s');
  await expect(kerf.row(7)).not.toContainText('unfinished');

  await kerf.enter(kerf.filter, 'POST exception');
  await expect.poll(kerf.shown).toEqual([0, 15, 30, 45]);
  await page.keyboard.press('ControlOrMeta+a');
  await expect(kerf.status).toContainText('4 selected');
  await page.keyboard.press('ControlOrMeta+c');
  await expect(kerf.notices).toContainText('Copied 4');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(textOf([0, 15, 30, 45].flatMap(linesOf)));
  await kerf.button('Ungroup').click();
  await expect(kerf.status).toContainText('0 matches');
});
