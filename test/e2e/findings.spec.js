import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './kerf-window.js';
import { appLog, entry } from './logs.js';
import { checkScreen } from './screen-check.js';

test('bookmarks are filtered to, shown on the timeline and shared', async ({ kerf, page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await kerf.open(appLog(600) + entry(600, { extra: ' <b>bold</b> from 203.0.113.9' }));
  await kerf.jumpTo('10:00:57', 57);
  await page.keyboard.press('b');
  await kerf.jumpTo('10:10', 600);
  await page.keyboard.press('Shift+B');
  await kerf.enter(page.locator('.note-editor'), 'the cause');
  await expect(page.locator('.bookmark-note')).toHaveText('the cause');

  await kerf.button('Only bookmarks').click();
  await expect.poll(kerf.shown).toEqual([57, 600]);
  await expect(kerf.button('1 error')).toBeVisible();
  await page.keyboard.press('p');
  await expect(page.getByRole('tabpanel')).toContainText('Entries without a bookmark are counted too.');
  await page.getByRole('tab', { name: 'Bookmarks' }).click();
  const timeline = page.getByRole('region', { name: 'Timeline' });
  await timeline.getByRole('button', { name: /Bookmark: request #57;/ }).click();
  await kerf.expectCurrent(57);
  await page.keyboard.press('b');
  await expect.poll(kerf.shown).toEqual([600]);
  await page.keyboard.press('Shift+M');
  await expect(kerf.row(58)).toBeVisible();
  await kerf.expectCurrent(57);
  await page.keyboard.press('b');
  await expect(timeline.getByRole('button', { name: /Bookmark/ })).toHaveCount(2);
  await checkScreen(page, '.timeline');

  const dialog = page.getByRole('dialog', { name: 'Share findings' });
  await page.keyboard.press('Shift+E');
  await expect(dialog).toContainText('2 entries');
  await checkScreen(page, 'dialog');
  await dialog.getByRole('button', { name: 'Copy' }).press('Enter');
  await expect(kerf.notices).toContainText('Copied 2 entries as Markdown');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/Pool\.java.*> the cause.*203\.0\.113\.9/s);

  await kerf.button('Share…').click();
  await dialog.getByRole('radio', { name: 'HTML report' }).click();
  await dialog.getByRole('checkbox', { name: /Redact/ }).click();
  const { name, text } = await kerf.download(() => dialog.getByRole('button', { name: 'Save' }).click());
  expect(name).toBe('app-findings.html');
  const report = await context.newPage();
  await report.setContent(text);
  await expect(report.locator('pre').last()).toContainText(/<b>bold<\/b> from ip-\w+$/);
  await expect(report.getByRole('group', { name: 'Entries over time' }).getByRole('link')).toHaveCount(2);
  expect((await new AxeBuilder({ page: report }).setLegacyMode().analyze()).violations).toEqual([]);
});

test('X skips a stack trace, and a merged slice carries its sources', async ({ kerf, page }) => {
  const failure = { time: '2026-03-01T10:00:00Z', msg: 'failed', stack_trace: 'E\n at a', trace: { id: 'abcdef12' } };
  const lines = [JSON.stringify(failure), entry(1, { extra: ' traceId=abcdef12' })];
  await kerf.serve([kerf.write('a.json', `${lines[0]}\n`), kerf.write('b.log', lines[1] + entry(2))]);
  await expect(kerf.current).toContainText('failed');
  await page.keyboard.press('x');
  await expect(kerf.status).toContainText('2 matches');
  await page.keyboard.press('ControlOrMeta+e');
  await page.getByRole('checkbox', { name: 'Start each line with its source' }).press('Space');
  const { text } = await kerf.download(() => kerf.button('Save').click());
  expect(text).toBe(`a.json | ${lines[0]}\nb.log | ${lines[1]}`);
});
