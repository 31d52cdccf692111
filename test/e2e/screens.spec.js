// Every screen, opened from the palette and closed again by keyboard alone.
import { COMMANDS } from '../../shared/api/commands.ts';
import { expect, test } from './kerf-window.js';
import { appLog } from './logs.js';
import { checkScreen } from './screen-check.js';

const FLOATING = ':is(dialog, [role=dialog])';

/** These open only for a log whose timestamps are ambiguous. */
const PARSE_SETTINGS_DIALOGS = ['chooseZone', 'chooseYear', 'chooseDayOrder', 'warnings'];

/** A title that ends in … asks for more before it acts, so a new dialog joins the sweep by itself. */
const DIALOGS = Object.keys(COMMANDS)
  .filter((command) => COMMANDS[command].title.endsWith('…') && ![...PARSE_SETTINGS_DIALOGS, 'note'].includes(command))
  .concat('chooseRange', 'goToLine', 'alert', 'shortcuts');

async function checkDialog(kerf, command) {
  await test.step(COMMANDS[command].title, async () => {
    await kerf.run(command);
    const dialog = kerf.page.locator(FLOATING);
    await expect(dialog.and(kerf.page.locator(':focus-within'))).toBeVisible();
    await expect(dialog).not.toContainText('Reading sample lines');
    await checkScreen(kerf.page, FLOATING);
    await kerf.page.keyboard.press('Escape');
    await expect(dialog).toBeHidden();
    await expect.soft(kerf.grid).toBeFocused({ timeout: 2000 });
  });
}

async function openSample(kerf) {
  await kerf.run('openSample');
  await expect(kerf.current).toBeVisible();
  await expect(kerf.status).toHaveAttribute('aria-busy', 'false');
}

test('every dialog @soak', async ({ kerf }) => {
  test.slow();
  await kerf.serve();
  await openSample(kerf);
  await kerf.run('showErrors');
  await expect(kerf.status).toContainText('matches');
  // With a selection, Save slice has something to ask.
  await expect(kerf.grid).not.toContainText('INFO');
  await kerf.run('selectAll');
  for (const command of DIALOGS) await checkDialog(kerf, command);
});

test('the dialogs of the parse settings @soak', async ({ kerf, page }) => {
  await kerf.open('03/04 10:00:00 INFO first\n03/04 10:00:01 INFO second\n03/04 10:00:02 INFO third\n');
  await checkScreen(page);
  for (const command of PARSE_SETTINGS_DIALOGS) await checkDialog(kerf, command);

  await kerf.run('warnings');
  await expect(page.getByRole('dialog')).toContainText('switch the day order.');
  await kerf.button(COMMANDS.chooseDayOrder.title).press('Enter');
  await expect(page.getByRole('dialog').getByRole('option', { name: /Automatic/ })).toBeVisible();
});

test('the welcome screen, the palette, every pane and a filter without matches @soak', async ({ kerf, page }) => {
  test.slow();
  await kerf.serve();
  await expect(kerf.button('Open a log…')).toBeVisible();
  await checkScreen(page);
  await page.keyboard.press('ControlOrMeta+k');
  await checkScreen(page, FLOATING);
  await page.keyboard.press('Escape');

  await openSample(kerf);
  await kerf.enter(kerf.jump, '03:17');
  await expect(kerf.current).toContainText('03:17');
  await kerf.run('chooseRange');
  await kerf.button('± 5 min').press('Enter');
  for (const command of ['bookmarks', 'fields', 'patterns', 'whatChanged']) {
    await kerf.run(command);
    await expect(page.getByRole('tabpanel')).toBeVisible();
    await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
    await checkScreen(page, '.side-panel');
  }
  for (const command of ['entryPanel', 'find', 'note']) await kerf.run(command);
  await checkScreen(page);

  await kerf.filter.fill('level=');
  await expect(page.getByRole('option', { name: 'error' })).toBeVisible();
  await checkScreen(page, '.toolbar');
  await kerf.enter(kerf.filter, 'nothing-says-this');
  await expect(kerf.status).toContainText('0 matches');
  await checkScreen(page);
});

test('a press on the edge of a dialog, where its scrollbar is, leaves it open', async ({ kerf, page }) => {
  await kerf.serve();
  await kerf.run('shortcuts');
  const dialog = page.getByRole('dialog', { name: 'Keyboard shortcuts' });
  const { x, y } = await dialog.boundingBox();
  await page.mouse.click(x, y + 100);
  await expect(dialog).toBeVisible();
  await page.mouse.click(x - 5, y + 100);
  await expect(dialog).toBeHidden();
});

test('the keyboard goes to a pane that is asked for, and back to the table when its panel closes', async ({
  kerf,
  page,
}) => {
  await kerf.open(appLog(50));
  for (const command of ['patterns', 'fields', 'bookmarks']) {
    await kerf.run(command);
    await expect(page.getByRole('tab', { name: COMMANDS[command].title })).toBeFocused();
  }
  await page.keyboard.press('ControlOrMeta+b');
  await expect(kerf.grid).toBeFocused();

  await page.keyboard.press('i');
  await kerf.button('Copy the raw text').focus();
  await page.keyboard.press('i');
  await expect(kerf.grid).toBeFocused();
});
