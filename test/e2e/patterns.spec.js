import { appendFileSync } from 'node:fs';
import { incidentLog, outage } from '../support/incident-log.js';
import { expect, test } from './kerf-window.js';
import { checkScreen } from './screen-check.js';

const LOG = incidentLog(outage);
const countOf = (regex) => LOG.match(regex).length.toLocaleString('en-US');

const rowsOf = (page) => page.getByRole('tabpanel').locator('[data-row]');

async function chooseOutage(kerf, page) {
  await kerf.button('Range').click();
  await page.getByRole('textbox', { name: 'From' }).fill('11:00');
  await kerf.enter(page.getByRole('textbox', { name: 'Until' }), '11:10');
}

test('a pattern is shown and hidden from a list that stays put', async ({ kerf, page }) => {
  await kerf.open(LOG);
  await page.keyboard.press('p');
  const rows = rowsOf(page);
  await expect(rows).toHaveCount(6);
  await expect(rows.first()).toContainText(`request served status=# took=# request=# host=# ${countOf(/served/g)}`);

  await rows.filter({ hasText: 'slow query' }).click();
  await expect(kerf.filter).toHaveValue('pattern="slow query took=<#> host=<#>"');
  await expect(kerf.status).toContainText(`${countOf(/slow query/g)} matches`);
  await expect(rows).toHaveCount(6);

  await page.keyboard.press('Home');
  await page.keyboard.press('Delete');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await expect(kerf.status).toContainText(`${countOf(/slow query|heartbeat|release|ERROR/g)} matches`);
  await expect(kerf.button('Show this pattern again')).toHaveCount(2);

  await kerf.enter(kerf.filter, 'level>=warn');
  await expect(rows).toHaveCount(2);
  await expect(kerf.button('Show this pattern again')).toHaveCount(0);
});

test('a list says when the log has grown, and catches up when asked', async ({ kerf, page }) => {
  const path = await kerf.open(LOG);
  await page.keyboard.press('p');
  await expect(rowsOf(page)).toHaveCount(6);
  appendFileSync(path, '2026-03-01T12:00:00.000Z FATAL out of memory\n');
  await kerf.button('Update').click();
  await page.getByRole('combobox', { name: 'Order' }).selectOption('Most severe');
  await expect(rowsOf(page).first()).toContainText('out of memory');
});

test('what changed offers itself for a range, and each finding leads to its entries', async ({ kerf, page }) => {
  await kerf.open(LOG);
  await expect(kerf.button('What changed?')).toBeHidden();
  await chooseOutage(kerf, page);
  await kerf.button('What changed?').click();
  const rows = rowsOf(page);
  await expect(rows).toHaveText([
    new RegExp(
      `new error .* order # failed gateway=acme code=# mostly with code=77 .*${countOf(/ERROR/g)} here .* none elsewhere`,
    ),
    /11:00:00 release 4.18.0 is live/,
    /stopped info +heartbeat # sent none here/,
  ]);

  await page.keyboard.press('Tab');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await expect(kerf.status).toContainText(`${countOf(/ERROR/g)} matches`);
  await expect(kerf.current).toContainText(/order \d+ failed/.exec(LOG)[0]);

  await rows.last().click();
  await expect(kerf.status).toContainText(`${countOf(/heartbeat/g)} matches`);
  await expect(kerf.current).toContainText('11:10:');
  await expect(rows).toHaveCount(3);

  await rows.last().click();
  await expect(kerf.filter).toHaveValue('');
  await kerf.button('Remove the range').click();
  await expect(page.getByRole('heading', { name: 'When did it go wrong?' })).toBeVisible();
});

test('both lists pass the screen check with a row chosen @soak', async ({ kerf, page }) => {
  await kerf.open(LOG);
  await chooseOutage(kerf, page);
  await kerf.button('What changed?').click();
  for (const name of ['What changed', 'Patterns']) {
    await page.getByRole('tab', { name }).click();
    await rowsOf(page).first().click();
    await checkScreen(page, '.side-panel');
  }
});
