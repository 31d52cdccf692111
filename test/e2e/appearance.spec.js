import { expect, test } from './kerf-window.js';
import { appLog } from './logs.js';
import { checkScreen } from './screen-check.js';

test('the chosen theme overrides the system’s and survives a reload', async ({ kerf, page }) => {
  await kerf.serve();
  await kerf.button('Theme: system').click();
  await kerf.button('Theme: light').click();
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(20, 23, 28)');
  await expect(async () => {
    await page.reload();
    await expect(kerf.button('Theme: dark')).toBeVisible({ timeout: 2000 });
  }).toPass();
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(20, 23, 28)');
});

test('a range over several days leaves the toolbar on one row @soak', async ({ kerf, page }) => {
  await kerf.open(appLog(2000));
  await page.keyboard.press('r');
  await page.getByRole('textbox', { name: 'From' }).fill('2025-12-30 10:00:00.123');
  await kerf.enter(page.getByRole('textbox', { name: 'Until' }), '2026-03-01 10:05:00.456');
  await expect(kerf.status).toContainText('301 matches');
  await checkScreen(page, '.toolbar');
});

test('an idle window asks for nothing and draws nothing', async ({ kerf, page }) => {
  let messages = 0;
  page.on('websocket', (socket) => socket.on('framesent', () => messages++).on('framereceived', () => messages++));
  await kerf.open(appLog(2000));
  await kerf.button('Follow').click();
  await expect(kerf.row(1999)).toBeVisible();
  const changesInASecond = () =>
    page.evaluate(async () => {
      let changes = document.getAnimations().length;
      const observer = new MutationObserver((records) => (changes += records.length));
      observer.observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
      await new Promise((resolve) => setTimeout(resolve, 1000));
      observer.disconnect();
      return changes;
    });
  await expect
    .poll(async () => {
      const before = messages;
      return (await changesInASecond()) + messages - before;
    })
    .toBe(0);
  expect(messages).toBeGreaterThan(0);
});
