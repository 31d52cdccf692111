import { buildLog } from '../support/run-logs.js';
import { expect, test } from './kerf-window.js';
import { checkScreen } from './screen-check.js';

test('a failed build is compared with good ones', async ({ kerf, page }) => {
  const rowsOf = (name) => page.getByRole('list', { name }).getByRole('button');
  const baseline = page.getByRole('combobox', { name: 'Baseline' });
  kerf.write('good.log', buildLog(1));
  kerf.write('cold.log', buildLog(2, { cache: 'miss for' }));
  await kerf.open(buildLog(3, { jdk: '21.0.1', cache: 'miss for', stopAfter: 60 }));

  await kerf.run('compareWith');
  await expect(page.getByRole('option', { name: /good\.log/ })).toBeVisible();
  await kerf.enter(baseline, 'good.log');
  await expect(rowsOf('New or more frequent')).toContainText(['unsupported version', 'Build aborted', 'Cache miss']);
  await expect(rowsOf('Changed values')).toContainText(['17.0.9 → 21.0.1']);
  await expect(rowsOf('Missing or less frequent').first()).toContainText('Cache hit');
  await checkScreen(page, '.side-panel');

  await kerf.button('Only what is new').click();
  await expect(kerf.status).toContainText('9 matches');
  await rowsOf('Changed values').click();
  await expect(kerf.current).toContainText('Using JDK 21.0.1');

  await kerf.button('Add a baseline').click();
  await page.getByRole('option', { name: /cold\.log/ }).click();
  await expect(rowsOf('New or more frequent')).toHaveCount(2);
  await expect(kerf.filter).toHaveValue('');

  await kerf.button('Add a baseline').click();
  await kerf.enter(baseline, kerf.path('none.log'));
  await expect(page.getByRole('tabpanel').getByRole('alert')).toContainText('none.log');
  await kerf.button('Stop comparing with none.log').click();

  await rowsOf('Missing or less frequent').filter({ hasText: 'Published' }).click();
  await expect(page).toHaveTitle(/good\.log/);
  await expect(kerf.status).toContainText('1 match');
  await expect(kerf.current).toContainText('Published the artifact');
});
