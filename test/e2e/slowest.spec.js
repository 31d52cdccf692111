// Sorting, the chart and the waterfall.
import { appendFileSync } from 'node:fs';
import { expect, test } from './kerf-window.js';
import { checkScreen } from './screen-check.js';

const START = Date.UTC(2026, 2, 1, 10);
const REQUESTS = 2400;
const SLOWEST = 1506;

/** Requests are a second apart. For a minute, those to /pay are slow. */
const routeOf = (number) => ['/pay', '/cart', '/home'][number % 3];
const isSlow = (number) => number >= 1500 && number < 1560 && routeOf(number) === '/pay';
const tookOf = (number) => (number === SLOWEST ? 9000 : isSlow(number) ? 4000 + number : 20 + ((number * 37) % 400));
const line = (milliseconds, text) => `${new Date(START + milliseconds).toISOString()} INFO ${text}\n`;
const traceOf = (number) => `trace_id=7f3a${String(number).padStart(8, '0')}`;
const done = (number) =>
  line(
    1000 * number,
    `request #${number}; runtime=node route=${routeOf(number)} took=${tookOf(number)}ms ${traceOf(number)}`,
  );
const all = Array.from({ length: REQUESTS }, (_, number) => number);

function sortedGrid(page) {
  const grid = page.getByRole('grid', { name: 'Sorted entries' });
  return { grid, current: grid.locator('[data-current]') };
}

test('from a latency spike in the chart to the slowest request and its waterfall', async ({ kerf, page }) => {
  const steps = [
    line(1000 * SLOWEST - 8900, `locking the order ${traceOf(SLOWEST)}`),
    line(1000 * SLOWEST - 400, `lock granted ${traceOf(SLOWEST)}`),
  ];
  await kerf.serve([kerf.write('gateway.log', all.map(done).join('')), kerf.write('orders.log', steps.join(''))]);
  await kerf.button('Chart a field').click();
  const chart = page.getByRole('region', { name: 'Chart', exact: true });
  const plot = chart.getByRole('slider', { name: 'took over time' });
  await expect(plot).toBeVisible();
  await expect(chart).toHaveAttribute('aria-busy', 'false');
  const box = await plot.boundingBox();
  const pointAt = (seconds, height) =>
    page.mouse.move(box.x + (box.width * seconds) / REQUESTS, box.y + box.height * (1 - height));

  await pointAt(1505, 0.5);
  await expect(plot).toHaveAttribute('aria-valuetext', /10:25:00.*p99 9,000 ms/);
  const sum = all.slice(1500, 1510).reduce((total, number) => total + tookOf(number), 0);
  await chart.getByLabel('Figure').selectOption('sum');
  await expect(plot).toHaveAttribute('aria-valuetext', new RegExp(`Sum ${sum.toLocaleString('en-US')} ms$`));
  await chart.getByLabel('Figure').selectOption('rate');
  await expect(plot).toHaveAttribute('aria-valuetext', /Sum per second 2,683 ms\/s$/);
  await chart.getByLabel('Figure').selectOption('percentiles');
  await chart.getByLabel('Split by').selectOption('route');
  await expect(plot).toHaveAttribute('aria-valuetext', /\/pay 9,000 ms/);

  await chart.getByLabel('Figure').selectOption('Heat map');
  await expect(plot.locator('.chart-heat').first()).toBeAttached();
  await pointAt(600, 1 - 0.01);
  await page.mouse.down();
  await pointAt(600, 0.8);
  await page.mouse.up();
  await expect(kerf.filter).toHaveValue('took>=2000ms');
  await expect(plot.locator('.chart-choice')).toBeVisible();
  await kerf.button('What differs?').click();
  const band = page.getByRole('dialog', { name: 'What differs in the band' });
  await expect(band.getByRole('row').nth(1)).toHaveText(/route=\/pay\s*100%\s*33%/);
  await checkScreen(page, 'dialog');
  await page.keyboard.press('Escape');
  await kerf.button('Remove the band').click();
  await expect(kerf.filter).toHaveValue('');

  // These ranges are too wide for the timeline to zoom in on them, which would move the points below.
  await pointAt(605, 0.5);
  await page.mouse.down();
  await pointAt(895, 0.5);
  await page.mouse.up();
  await expect(kerf.button('Range: 03-01 10:10:00 – 10:15:00')).toBeVisible();
  await plot.focus();
  for (const key of ['Home', 'PageUp', 'ArrowRight', 'Shift+PageUp', 'Shift+PageUp', 'Shift+PageUp', 'Enter'])
    await page.keyboard.press(key);
  await expect(kerf.button('Range: 03-01 10:01:50 – 10:07:00')).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(kerf.grid).toBeFocused();

  await pointAt(1505, 0.5);
  await page.mouse.down();
  await page.mouse.up();
  const { current } = sortedGrid(page);
  await expect(current).toContainText(`request #${SLOWEST};`);
  await expect(kerf.button('Range: 03-01 10:25:00 – 10:25:10')).toBeVisible();
  await checkScreen(page);

  await page.keyboard.press('Shift+W');
  const waterfall = page.getByRole('dialog', { name: /^Waterfall of trace_id/ });
  await expect(waterfall.getByRole('listitem')).toHaveText([
    /orders.log locking the order/,
    /orders.log lock granted.* \+8.5s/,
    /gateway.log request #1506;.* \+400ms 9s/,
  ]);
  await checkScreen(page, 'dialog');
  await waterfall.getByRole('button', { name: /lock granted/ }).click();
  await expect(kerf.current).toContainText('lock granted');
});

test('a header sorts, a key shows the neighbours, and figures lead to their entries', async ({ kerf, page }) => {
  const path = await kerf.open(all.map(done).join(''));
  const { grid, current } = sortedGrid(page);
  const byTook = all.toSorted((a, b) => tookOf(b) - tookOf(a));
  await kerf.enter(kerf.filter, 'NOT "#1507;"');
  await expect(kerf.status).toContainText('2,399 matches');
  await page.keyboard.press('s');
  await kerf.enter(page.getByRole('combobox', { name: 'Field to sort by' }), 'took');
  await expect(current).toContainText(`#${SLOWEST};`);
  await expect(grid.getByRole('columnheader', { name: 'took' })).toHaveAttribute('aria-sort', 'descending');

  await page.keyboard.press('Enter');
  await kerf.expectCurrent(SLOWEST);
  await expect(kerf.row(1507)).toBeVisible();
  await expect(kerf.grid).toBeFocused();
  await page.keyboard.press('s');
  await expect(grid).toBeFocused();
  await page.keyboard.press('End');
  await expect(current).toContainText(`#${byTook.at(-1)};`);
  const { text } = await kerf.download(() => kerf.button('Save slice').click());
  expect(text).toBe(byTook.flatMap((number) => (number === 1507 ? [] : done(number))).join(''));

  await kerf.run('sendTo');
  await expect(page.getByRole('dialog')).toContainText('not as sorted');
  await page.keyboard.press('Escape');

  await kerf.enter(kerf.filter, '');
  await expect(page.getByText('1 of 2,400', { exact: true })).toBeVisible();
  await kerf.button('Side panel').click();
  await page.getByRole('button', { name: /the p95 of took/ }).click();
  await expect(current).toContainText(`#${byTook[120]};`);

  appendFileSync(path, line(1000 * REQUESTS, 'request #2400; took=1m'));
  await kerf.button('Sort the new entries too').click();
  await expect(current).toContainText('#2400;');
  const header = grid.getByRole('columnheader', { name: 'Time' });
  await header.click();
  await expect(current).toContainText('#0;');
  await header.click();
  await expect(current).toContainText('#2400;');
  await kerf.jumpTo('10:01:00', 60);
  await expect(grid).toBeHidden();
});
