import { rmSync } from 'node:fs';
import { expect, test } from './kerf-window.js';
import { appLog, entry } from './logs.js';

test('a missing or binary file is named, and the window goes on', async ({ kerf, page }) => {
  const gone = await kerf.open(appLog(10));
  await kerf.button('Close app.log').click();
  rmSync(gone);
  await page.getByRole('region', { name: 'Recent' }).getByText('app.log').click();
  await expect(page.getByRole('alert')).toContainText(/app\.log.*(not exist|no such)/i);
  await kerf.button('Dismiss').click();

  await kerf.drop('program', '\x7fELF\0\0\0\x01\x02'.repeat(500));
  await expect(page.getByRole('alert')).toContainText(/program.*binary/i);
  await kerf.button('Dismiss').click();

  await kerf.button('Open a log…').click();
  await kerf.enter(page.getByRole('combobox', { name: 'Path' }), kerf.path('nowhere.log'));
  await expect(page.getByRole('alert')).toContainText('nowhere.log');
  await kerf.enter(page.getByRole('combobox', { name: 'Path' }), kerf.write('good.log', appLog(10)));
  await kerf.expectCurrent(0);
});

test('a bad query or time names its cause, and the rows stay', async ({ kerf, page }) => {
  await kerf.open(appLog(300));
  await kerf.enter(kerf.filter, 'level=error');
  await expect(kerf.status).toContainText('6 matches');
  await kerf.enter(kerf.filter, 'level=error )');
  await expect(page.getByRole('alert')).toContainText('column 13');
  await expect(kerf.filter).toHaveAttribute('aria-invalid', 'true');
  await expect(kerf.status).toContainText('6 matches');

  // Saving now would write something other than the filter bar says.
  await kerf.button('Save slice').click();
  await expect(kerf.filter).toBeFocused();
  await kerf.enter(kerf.filter, '');

  await kerf.enter(kerf.jump, 'teatime');
  await expect(page.getByRole('alert')).toContainText('"teatime"');
  await kerf.jumpTo('10:01', 60);
});

test('markup in a log is text, in the table and in the panel', async ({ kerf, page }) => {
  const markup = '<img src=x onerror="document.title=1"><script>document.title=2</script><b>bold</b>';
  await kerf.open(entry(0, { extra: ` ${markup}` }) + entry(1));
  await kerf.enter(kerf.filter, 'onerror');
  await expect(kerf.current.locator('mark').first()).toHaveText('onerror');
  await kerf.current.click();
  await expect(kerf.current).toContainText(markup);
  await expect(kerf.panel).toContainText(markup);
  await expect(page.locator('main :is(img, script, b)')).toHaveCount(0);
  await expect(page).toHaveTitle('app.log – Kerf');
});

test('a log without times shows line numbers, and says why it cannot jump', async ({ kerf, page }) => {
  await kerf.open('alpha\nbeta\ngamma\n');
  await expect(kerf.grid.getByRole('row')).toHaveText(['LineMessage', '1alpha', '2beta', '3gamma']);
  await page.keyboard.press('t');
  await expect(kerf.notices).toContainText('This log has no timestamps');
});

test('losing the engine is said plainly', async ({ kerf, page }) => {
  await kerf.open(appLog(10));
  await expect(kerf.status).toContainText('10 entries');
  await kerf.stop();
  await expect(page.getByRole('alert').first()).toContainText('connection');
  await expect(kerf.row(9)).toBeVisible();
});

test('a window that cannot reach its server at the start says so', async ({ kerf, page }) => {
  await page.route('**/api/launch*', (route) => route.abort());
  await kerf.serve();
  await expect(page.getByRole('alert')).toContainText(/Kerf could not start.*does not answer/);
});

test('a rendering error is named, and a reload brings the log back', async ({ kerf, page }) => {
  await kerf.open(appLog(10));
  page.removeAllListeners('pageerror');
  await page.evaluate(() => {
    const create = document.createElement.bind(document);
    document.createElement = (tag) => {
      if (tag === 'kbd') throw new Error('No keys today');
      return create(tag);
    };
  });
  await kerf.button('Keyboard shortcuts').click();
  await expect(page.getByRole('alert')).toContainText(/could not draw.*No keys today/);
  await kerf.button('Reload').click();
  await expect(kerf.row(9)).toBeVisible();
});
