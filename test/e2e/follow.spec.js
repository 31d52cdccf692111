import { appendFileSync, writeFileSync } from 'node:fs';
import { expect, test } from './kerf-window.js';
import { TRACE, appLog, entriesOf, entry, numbers } from './logs.js';

const grow = (path, from, until) => appendFileSync(path, entriesOf(numbers(from, until)));

test('follow sticks to the end, pauses on scrolling up, counts what is new, and resumes', async ({ kerf, page }) => {
  const path = await kerf.open(appLog(3000));
  await kerf.button('Follow').click();
  await expect(kerf.row(2999)).toBeInViewport({ ratio: 1 });
  await expect(kerf.grid).toBeFocused();
  grow(path, 3000, 5000);
  await expect(kerf.row(4999)).toBeInViewport({ ratio: 1 });

  await kerf.grid.hover();
  await page.mouse.wheel(0, -400);
  await expect.poll(async () => (await kerf.shown()).at(-1)).toBe(4979);
  const paused = await kerf.screen();
  grow(path, 5000, 5025);
  await expect(kerf.button('25 new entries')).toBeVisible();
  expect(await kerf.screen()).toEqual(paused);

  await kerf.button('25 new entries').click();
  await expect(kerf.row(5024)).toBeInViewport({ ratio: 1 });
  grow(path, 5025, 5030);
  await expect(kerf.row(5029)).toBeInViewport({ ratio: 1 });
});

test('follow honours the filter, also one that matches nothing yet', async ({ kerf, page }) => {
  const path = await kerf.open(appLog(5));
  await kerf.button('Follow').click();
  await kerf.enter(kerf.filter, 'level=error');
  await expect(page.getByText('No entries match')).toBeVisible();
  grow(path, 5, 120);
  await expect.poll(kerf.shown).toEqual([7, 57, 107]);
});

test('without follow, an empty log fills, and a trace written in pieces becomes one entry', async ({ kerf, page }) => {
  const path = kerf.write('app.log', '');
  await kerf.serve([path]);
  await expect(page.getByText('This log is empty')).toBeVisible();
  appendFileSync(path, appLog(7) + entry(7).replace(TRACE, ''));
  await expect.poll(kerf.shown).toEqual(numbers(0, 8));
  appendFileSync(path, TRACE + entry(8));
  await expect(kerf.row(7)).toContainText('+3 lines');
  await expect.poll(kerf.shown).toEqual(numbers(0, 9));
  await expect(kerf.row(8)).toContainText('2026-03-01 10:00:08');
});

test('a truncated log is shown as it is now', async ({ kerf, page }) => {
  const path = await kerf.open(appLog(3000));
  await page.keyboard.press('End');
  await kerf.expectCurrent(2999);
  writeFileSync(path, entriesOf([9000, 9001]));
  await expect.poll(kerf.shown).toEqual([9000, 9001]);
  await expect(kerf.notices).toContainText('truncated');
});

test('a log that is truncated and grows past its old size never shows old and new rows together', async ({
  kerf,
  page,
}) => {
  const path = await kerf.open(entriesOf(numbers(0, 3000)));
  await expect.poll(kerf.shown).toContain(0);
  writeFileSync(path, entriesOf(numbers(5000, 9000)));
  await expect
    .poll(async () => {
      await page.keyboard.press('PageDown');
      const ages = new Set((await kerf.shown()).map((number) => (number < 5000 ? 'old' : 'new')));
      if (ages.size > 1) throw new Error('Old and new rows are on the screen together.');
      return [...ages];
    })
    .toEqual(['new']);
  await expect(kerf.notices).toContainText('truncated');
});
