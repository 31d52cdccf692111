import { expect, test } from './kerf-window.js';
import { appLog, entry, numbers, timestampOf } from './logs.js';

test('a jump says how it read the time, and Back and Forward retrace it', async ({ kerf, page }) => {
  await kerf.open(appLog(20_000));
  await kerf.jump.fill('12:30');
  await expect(page.locator('#jump-preview')).toContainText(/2026-03-01 12:30:00 UTC.*time of day/);
  await kerf.jump.press('Enter');
  await kerf.expectCurrent(9000);
  const landed = await kerf.screen();

  await kerf.jumpTo('+5m', 9300);
  await page.keyboard.press('Alt+ArrowLeft');
  await kerf.expectCurrent(9000);
  expect(await kerf.screen()).toEqual(landed);
  await kerf.button('Back').click();
  await kerf.expectCurrent(0);
  await kerf.button('Forward').click();
  await kerf.expectCurrent(9000);

  await kerf.jumpTo('2027-01-01', 19_999);
  await expect(kerf.notices).toContainText('No entry at or after 2027-01-01 00:00:00');
});

test('rows, the last screen and a jump all arrive while the index is held back', async ({ kerf, page }) => {
  kerf.holdIndex();
  await kerf.open(appLog(100_000));
  await page.keyboard.press('End');
  await kerf.expectCurrent(99_999);
  await kerf.jumpTo('2026-03-01 20:00:00', 36_000);
  await expect(kerf.status).toContainText('Indexed 0%');
  await expect(kerf.status).toContainText('Verifying the jump');

  kerf.releaseIndex();
  await expect(kerf.status).toContainText('100,000 entries');
  await expect(kerf.status).not.toContainText('Verifying the jump');
  await kerf.expectCurrent(36_000);
});

test.describe('in a log out of order', () => {
  // Entry 20,000 was timestamped far ahead of its neighbours, where no binary search would look.
  const log = numbers(0, 100_000)
    .map((number) => entry(number, { timestamp: timestampOf(number === 20_000 ? 90_001 : number) }))
    .join('');

  test.beforeEach(async ({ kerf }) => {
    kerf.holdIndex();
    await kerf.open(log);
    await kerf.jumpTo(timestampOf(90_000), 90_000);
  });

  test('the index corrects the landing', async ({ kerf }) => {
    kerf.releaseIndex();
    await kerf.expectCurrent(20_000);
    await expect(kerf.notices).toContainText('out of order');
  });

  test('a user who has moved on is left alone', async ({ kerf, page }) => {
    await page.keyboard.press('ArrowDown');
    kerf.releaseIndex();
    await expect(kerf.status).toContainText('100,000 entries');
    await page.keyboard.press('ArrowDown');
    await kerf.expectCurrent(90_002);
  });
});

test('going to a line inside a trace unfolds its entry', async ({ kerf, page }) => {
  const log = appLog(5000);
  await kerf.open(log);
  const line = log.split('\n').findIndex((text) => text.includes('#3007;')) + 1;
  await page.keyboard.press(':');
  await kerf.enter(page.getByLabel('Line number'), String(line + 2));
  await kerf.expectCurrent(3007);
  await expect(kerf.current.getByRole('gridcell').first()).toHaveText(String(line));
  await expect(kerf.current).toContainText('Pool.java:41');
  await expect(kerf.grid).toBeFocused();
});

test('a range, typed or around the current entry, narrows the table', async ({ kerf, page }) => {
  await kerf.open(appLog(5000));
  await kerf.button('Range').click();
  await page.getByLabel('From', { exact: true }).fill('10:10');
  await kerf.enter(page.getByLabel('Until', { exact: true }), '10:05');
  await expect(page.getByRole('alert')).toHaveText('Until must be later than From.');
  await kerf.enter(page.getByLabel('Until', { exact: true }), '10:10:05');
  await expect.poll(kerf.shown).toEqual(numbers(600, 605));

  await kerf.button('Remove the range').click();
  await kerf.jumpTo('11:00', 3600);
  await page.keyboard.press('r');
  await kerf.button('± 10 s').click();
  await expect.poll(kerf.shown).toEqual(numbers(3590, 3611));

  // The form gives back the very range it was opened with.
  await page.keyboard.press('r');
  await kerf.button('Apply').click();
  await expect(kerf.grid).toBeFocused();
  await expect(kerf.status).toContainText('21 matches');
});

test.describe('in Berlin', () => {
  test.use({ timezoneId: 'Europe/Berlin' });

  test('times are local, keep their microseconds, and are typed as shown', async ({ kerf }) => {
    const lines = ['2026-07-01T10:00:00.000250Z', '2026-07-01T11:00:00.5Z'].map((time, number) =>
      JSON.stringify({ time, level: 'info', msg: `request #${number};` }),
    );
    await kerf.open(`${lines.join('\n')}\n`, { TZ: 'Europe/Berlin' });
    await expect(kerf.row(0)).toContainText('2026-07-01 12:00:00.000250');
    await expect(kerf.row(1)).toContainText('2026-07-01 13:00:00.500000');
    await expect(kerf.status).toContainText('Europe/Berlin');
    await kerf.jumpTo('12:30', 1);
  });
});

test('a refused time is marked only while its reason shows', async ({ kerf }) => {
  await kerf.open(appLog(20));
  await kerf.enter(kerf.jump, 'yesterdy');
  await expect(kerf.jump).toHaveAttribute('aria-invalid', 'true');
  await kerf.jump.press('Escape');
  await expect(kerf.jump).toHaveAttribute('aria-invalid', 'false');
});
