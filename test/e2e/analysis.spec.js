import { appendFileSync } from 'node:fs';
import { expect, test } from './kerf-window.js';
import { appLog, entriesOf, entry, numbers } from './logs.js';
import { checkScreen } from './screen-check.js';

/** 2,000 entries a second apart make 200 buckets of 10 seconds. */
async function openTimeline(kerf, content = appLog(2000)) {
  const path = await kerf.open(content);
  const strip = kerf.page.getByRole('region', { name: 'Timeline' });
  const chart = strip.getByRole('slider');
  await expect(strip).toHaveAttribute('aria-busy', 'false');
  const box = await chart.boundingBox();
  const pointAt = (seconds) => kerf.page.mouse.move(box.x + (box.width * seconds) / 2000, box.y + 20);
  return { path, strip, chart, box, pointAt };
}

async function openFields(kerf) {
  await kerf.button('Side panel').click();
  return (name) => kerf.page.getByRole('tabpanel').getByRole('group', { name, exact: true });
}

const timedLog = () =>
  numbers(0, 1000)
    .map((number) => entry(number, { extra: ` took=${number % 100}` }))
    .join('');

test('a click jumps, and the viewport mark follows', async ({ kerf, page }) => {
  const { strip, box, pointAt } = await openTimeline(kerf);
  await pointAt(1005);
  await expect(strip).toContainText('10:16:40 – 10:16:5010 entries1 error9 info');
  await page.mouse.down();
  await page.mouse.up();
  await kerf.expectCurrent(1000);
  const mark = await strip.locator('.timeline-viewport').boundingBox();
  expect(mark.x).toBeLessThan(box.x + box.width / 2);
  expect(mark.x + mark.width).toBeGreaterThan(box.x + box.width / 2);
});

test('a drag chooses a range, and a thin one is zoomed to until it goes', async ({ kerf, page }) => {
  const { strip, pointAt } = await openTimeline(kerf);
  async function drag(from, to) {
    await pointAt(from);
    await page.mouse.down();
    await pointAt(to);
    await page.mouse.up();
  }
  await drag(895, 605);
  await expect(kerf.button('Range: 03-01 10:10:00 – 10:15:00')).toBeVisible();
  await expect(kerf.status).toContainText('300 matches');
  await expect(strip).toContainText('per 10 s');
  await drag(605, 625);
  await expect(kerf.status).toContainText('30 matches');
  await expect(strip).toContainText('per 500 ms');
  await kerf.button('Remove the range').click();
  await expect(strip).toContainText('per 10 s');
});

test('the wheel zooms down to milliseconds', async ({ kerf, page }) => {
  const { strip, chart, pointAt } = await openTimeline(kerf);
  await pointAt(0);
  await page.mouse.wheel(0, -5000);
  await expect(chart).toHaveAccessibleDescription(
    /^1 entry in 2026-03-01 10:00:00.000 – 10:00:00.020, in steps of 1 ms/,
  );
  await kerf.button('Show the whole log').click();
  await expect(strip).toContainText('per 10 s, up to 10');
});

test('the keys move, jump, choose and zoom', async ({ kerf, page }) => {
  const { chart } = await openTimeline(kerf);
  await chart.focus();
  for (const key of ['PageUp', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
  await expect(chart).toHaveAttribute('aria-valuetext', '2026-03-01 10:01:50 – 10:02:00: 10 entries, 10 info');
  await kerf.expectCurrent(110);
  for (const key of ['Shift+PageUp', 'Shift+PageUp', 'Enter']) await page.keyboard.press(key);
  await expect(kerf.status).toContainText('210 matches');
  await page.keyboard.press('+');
  await expect(chart).toHaveAccessibleDescription(/in steps of 5 s/);
  await page.keyboard.press('Shift+T');
  await expect(chart).toBeHidden();
});

test('it draws errors, gaps and matches, and sets an outlier timestamp aside', async ({ kerf }) => {
  const outlier = entry(5000, { timestamp: '1970-01-01 00:00:00.000' });
  const { strip, chart } = await openTimeline(
    kerf,
    entriesOf(numbers(0, 500)) + outlier + entriesOf(numbers(800, 2000)),
  );
  await expect(chart).toHaveAccessibleDescription(/^1,700 entries.*Longest gap: 2026-03-01 10:08:20 – 10:13:20/);
  const colourAt = (seconds) =>
    strip
      .locator('canvas')
      .evaluate(
        (canvas, share) => [
          ...canvas.getContext('2d').getImageData(canvas.width * share, canvas.height - 1, 1, 1).data,
        ],
        seconds / 2000,
      );
  await expect.poll(() => colourAt(54)).toEqual([216, 52, 63, 255]);
  expect(await colourAt(604)).toEqual([0, 0, 0, 0]);
  await kerf.enter(kerf.filter, '"#1234;"');
  await expect(chart).toHaveAccessibleDescription(/Most matches: 1 at 2026-03-01 10:20:30/);
  await expect.poll(() => colourAt(1234)).toEqual([134, 143, 160, 255]);
  await kerf.enter(kerf.filter, '');
  await kerf.button('1 entry far earlier').click();
  await expect.poll(kerf.shown).toEqual([5000]);
});

test('both fill in with the index and keep up with growth', async ({ kerf, page }) => {
  kerf.holdIndex();
  const path = await kerf.open(appLog(9000));
  const chart = page.getByRole('slider', { name: 'Entries over time' });
  await expect(chart).toHaveAccessibleDescription(/^Still counting/);
  kerf.releaseIndex();
  await expect(chart).toHaveAccessibleDescription(/^9,000 entries/);
  const field = await openFields(kerf);
  await expect(field('service')).toContainText('auth 3,000');
  appendFileSync(path, entriesOf(numbers(9000, 9300)));
  await expect(chart).toHaveAccessibleDescription(/^9,300 entries/);
  await expect(field('service')).toContainText('auth 3,100');
});

test('a click on a value or a bin filters, and the other fields follow', async ({ kerf, page }) => {
  await kerf.open(timedLog());
  const field = await openFields(kerf);
  await field('service').getByRole('button', { name: 'billing 333 33%' }).click();
  await expect(kerf.filter).toHaveValue('service=billing');
  await expect(field('level')).toContainText('error 7');
  await field('service').getByRole('button', { pressed: true }).click();
  await expect(kerf.filter).toHaveValue('');
  await field('level').getByRole('button', { name: 'Filter out error' }).click();
  await expect(kerf.status).toContainText('980 matches');

  await page.getByRole('button', { name: 'took', exact: true }).click();
  await expect(field('took')).toContainText('max99');
  await field('took').getByRole('button', { name: '5 to under 10: 40 entries', exact: true }).click();
  await expect(kerf.filter).toHaveValue('level!=error took>=5 took<10');
  await expect(kerf.status).toContainText('40 matches');
});

test('opened fields and outlier timestamps pass the screen check @soak', async ({ kerf, page }) => {
  await kerf.open(timedLog() + entry(5000, { timestamp: '1970-01-01 00:00:00.000' }));
  const field = await openFields(kerf);
  await page.getByRole('button', { name: 'took', exact: true }).click();
  await field('service').getByRole('button', { name: /^auth/ }).click();
  await expect(field('service')).toContainText('1 value');
  await expect(field('took').getByRole('toolbar')).toBeVisible();
  await page.getByRole('slider').focus();
  await checkScreen(page);
});

test('numbers that name things are listed, and those that measure get a histogram', async ({ kerf, page }) => {
  const lineOf = (number) =>
    `{"time":"2026-03-01T10:00:00Z","msg":"done","pid":${100 + (number % 40)},"took":${number % 90}}\n`;
  await kerf.open(Array.from({ length: 400 }, (_, number) => lineOf(number)).join(''));
  await kerf.run('fields');
  await expect(page.getByRole('toolbar', { name: 'Distribution of took' })).toBeVisible();
  await expect(page.getByRole('group', { name: 'pid' }).getByRole('listitem')).toHaveCount(5);
});
