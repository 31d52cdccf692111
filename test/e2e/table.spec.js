import { rmSync } from 'node:fs';
import { expect, test } from './kerf-window.js';
import { appLog, entriesOf, entry, numbers } from './logs.js';

/** Entries of many lengths, some in a script whose width the table cannot foresee. */
const raggedLog = (count) =>
  numbers(0, count)
    .map((number) => entry(number, { extra: (number % 7 === 0 ? ' 日本語🙂' : ' word').repeat((number * 37) % 61) }))
    .join('');

/**
 * Scrolls by `step` a frame until `goal` shows. Returns what was wrong with any frame: a gap on screen, entries out
 * of sequence, or a row that moved by anything but the step.
 */
function scrollAndWatch(grid, step, goal) {
  return grid.evaluate(
    async (element, { distance, target }) => {
      const nextFrame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      const measure = () => {
        const [header, ...rows] = element.querySelectorAll('[role=row]');
        const top = header.getBoundingClientRect().bottom;
        const bottom = element.getBoundingClientRect().top + element.clientHeight;
        const shown = rows
          .map((row) => ({ number: Number(/#(\d+);/.exec(row.textContent)[1]), box: row.getBoundingClientRect() }))
          .filter(({ box }) => box.bottom > top && box.top < bottom);
        return { shown, full: shown[0]?.box.top <= top && shown.at(-1)?.box.bottom >= bottom - 1 };
      };
      const problems = [];
      let before = measure().shown;
      while (problems.length === 0 && !before.some(({ number }) => number === target)) {
        const offset = element.scrollTop;
        element.scrollTop += distance;
        const scrolled = element.scrollTop - offset;
        await nextFrame();
        const { shown, full } = measure();
        if (!full) return [`a gap after #${before[0].number}`];
        if (shown.some(({ number }, index) => number !== shown[0].number + index)) problems.push('out of sequence');
        const mark = distance > 0 ? before.at(-1) : before[0];
        const moved = mark.box.top - shown.find(({ number }) => number === mark.number)?.box.top;
        if (!(Math.abs(moved - scrolled) <= 1)) problems.push(`#${mark.number} moved ${moved}, not ${scrolled}`);
        before = shown;
      }
      return problems;
    },
    { distance: step, target: goal },
  );
}

for (const wrap of [false, true]) {
  test(`scrolling far beyond the held rows never skips, repeats or jumps (wrap ${wrap})`, async ({ kerf, page }) => {
    await kerf.open(raggedLog(20_000));
    if (wrap) await page.keyboard.press('w');
    await kerf.jumpTo('12:30', 9000);
    expect(await scrollAndWatch(kerf.grid, -600, 7700)).toEqual([]);
    expect(await scrollAndWatch(kerf.grid, 600, 9300)).toEqual([]);
    expect(await kerf.grid.getByRole('row').count()).toBeLessThan(100);
  });
}

test('the wheel and the keys move through the log', async ({ kerf, page }) => {
  await kerf.open(appLog(20_000));
  for (const key of ['ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowUp']) await page.keyboard.press(key);
  await kerf.expectCurrent(2);

  const firstScreen = await kerf.shown();
  await page.keyboard.press('PageDown');
  await expect(kerf.row(2)).not.toBeInViewport();
  const [top] = await kerf.shown();
  expect(firstScreen.slice(-3)).toContain(top);
  await kerf.expectCurrent(top + 2);
  await page.keyboard.press('PageUp');
  await kerf.expectCurrent(2);

  await page.keyboard.press('End');
  await kerf.expectCurrent(19_999);
  await page.keyboard.press('Home');
  await kerf.expectCurrent(0);

  await kerf.grid.hover();
  await page.mouse.wheel(0, 2000);
  await expect.poll(async () => (await kerf.shown())[0]).toBe(100);
  await page.keyboard.press('ArrowDown');
  await kerf.expectCurrent(100);
});

test('the scrollbar stands for the whole log', async ({ kerf, page }) => {
  await kerf.open(appLog(100_000));
  const bar = page.getByRole('scrollbar');
  const { x, y, height } = await bar.boundingBox();
  await page.mouse.move(x + 7, y + 14);
  await page.mouse.down();
  await page.mouse.move(x + 7, y + height / 2, { steps: 20 });
  await expect.poll(async () => Math.abs((await kerf.shown())[0] - 50_000)).toBeLessThan(1000);
  await page.mouse.move(x + 7, y + height + 10);
  await page.mouse.up();
  await expect(kerf.row(99_999)).toBeInViewport({ ratio: 1 });
  await expect(bar).toHaveAttribute('aria-valuenow', '100');

  await kerf.jumpTo('2026-03-01 16:56:40', 25_000);
  await expect(bar).toHaveAttribute('aria-valuenow', '25');
});

test('a log of 100 million entries is reached everywhere, to the row', async ({ kerf, page }) => {
  // Chromium's tallest element, of 33.5 million pixels, would hold 1.7 million rows.
  test.slow();
  const count = 100_000_000;
  const path = kerf.write('tall.log', Buffer.alloc(2 * count, 'x\n'));
  await kerf.serve([path]);
  await expect(kerf.status).toContainText(`${count.toLocaleString('en')} entries`, { timeout: 120_000 });
  const bar = page.getByRole('scrollbar');
  const lines = async () => (await kerf.screen(/^(\d+)x/)).map(({ number }) => number);
  const expectScreenFrom = (first) =>
    expect.poll(async () => (await lines()).slice(0, 30)).toEqual(numbers(first, first + 30));

  const { x, y, height } = await bar.boundingBox();
  const thumb = await page.locator('.scrollbar-thumb').boundingBox();
  const levelOf = (share) => y + thumb.height / 2 + share * (height - thumb.height);
  await page.mouse.move(x + 7, levelOf(0));
  await page.mouse.down();
  for (const share of [0.25, 0.9]) {
    await page.mouse.move(x + 7, levelOf(share));
    await expect.poll(async () => Math.abs((await lines())[0] / count - share)).toBeLessThan(1 / height);
  }
  await page.mouse.move(x + 7, levelOf(1) + 10);
  await page.mouse.up();
  await expect.poll(async () => (await lines()).at(-1)).toBe(count);
  await expect(bar).toHaveAttribute('aria-valuenow', '100');

  await page.keyboard.press(':');
  await kerf.enter(page.getByLabel('Line number'), `${0.9 * count + 1}`);
  await expect(kerf.current).toHaveText(`${0.9 * count + 1}x`);
  await expect(bar).toHaveAttribute('aria-valuenow', '90');
  const [first] = await lines();
  await kerf.grid.hover();
  await page.mouse.wheel(0, 20);
  await expectScreenFrom(first + 1);
  await page.mouse.wheel(0, -2000);
  await expectScreenFrom(first - 99);

  await page.keyboard.press('Home');
  await expectScreenFrom(1);
  await expect(bar).toHaveAttribute('aria-valuenow', '0');
  await kerf.stop();
  rmSync(path);
});

test('a trace folds and unfolds by pointer and by key, and its entry stays put', async ({ kerf, page }) => {
  await kerf.open(appLog(5000));
  await kerf.jumpTo('10:50:07', 3007);
  const { y } = await kerf.current.boundingBox();
  await expect(kerf.current).not.toContainText('Pool.java');
  await kerf.current.getByText('+3 lines').click();
  await expect(kerf.current).toContainText('at com.shop.Cart.pay(Cart.java:7)');
  expect(await kerf.current.boundingBox()).toMatchObject({ y, height: 74 });

  for (const [key, height] of Object.entries({ ArrowLeft: 20, ArrowRight: 74, Enter: 20 })) {
    await page.keyboard.press(key);
    await expect.poll(() => kerf.current.boundingBox()).toMatchObject({ y, height });
  }
});

test('wrapping shows whole lines around the current entry', async ({ kerf, page }) => {
  await kerf.open(raggedLog(5000));
  await kerf.jumpTo('10:50:01', 3001);
  const { y } = await kerf.current.boundingBox();
  const overflow = () => kerf.grid.evaluate((grid) => grid.scrollWidth - grid.clientWidth);
  expect(await overflow()).toBeGreaterThan(0);
  await page.keyboard.press('w');
  await expect.poll(overflow).toBe(0);
  expect((await kerf.current.boundingBox()).y).toBe(y);
});

test('columns are hidden, shown and resized', async ({ kerf, page }) => {
  await kerf.open(appLog(100));
  const header = (name) => kerf.grid.getByRole('columnheader', { name });
  const { x, y, width } = await header('Time').boundingBox();
  await page.mouse.move(x + width - 2, y + 10);
  await page.mouse.down();
  await page.mouse.move(x + width + 48, y + 10);
  await page.mouse.up();
  expect((await kerf.current.getByRole('gridcell').first().boundingBox()).width).toBe(width + 50);

  await kerf.button('Columns').click();
  await page.getByRole('checkbox', { name: 'Level' }).uncheck();
  await page.getByRole('checkbox', { name: 'service' }).check();
  await expect(header('Level')).toBeHidden();
  await expect(kerf.row(1).getByRole('gridcell', { name: 'billing', exact: true })).toBeVisible();
});

test('columns that nobody chose give way to the message when panels narrow the table', async ({ kerf, page }) => {
  await kerf.open(appLog(100).replace(/App(?= - request #\d*[13579];)/g, 'Job'));
  const headers = kerf.grid.getByRole('columnheader');
  await expect(headers.filter({ hasText: 'logger' })).toBeVisible();
  const wide = await headers.allTextContents();
  await page.setViewportSize({ width: 900, height: 600 });
  for (const key of ['i', 'ControlOrMeta+b']) await page.keyboard.press(key);
  await expect(headers).toHaveText(['Time', 'Level', 'Message']);
  await expect(kerf.current.getByRole('gridcell').first()).toHaveText('10:00:00');
  await expect(kerf.current).toContainText('logger=com.shop.App');

  await page.setViewportSize({ width: 1440, height: 900 });
  for (const key of ['i', 'ControlOrMeta+b']) await page.keyboard.press(key);
  await expect(headers).toHaveText(wide);
  await expect(kerf.current).toContainText('2026-03-01 10:00:00');
});

test('find brings a match far to the right into sight', async ({ kerf, page }) => {
  await kerf.open(appLog(900) + entry(900, { extra: `${' word'.repeat(200)} needle` }));
  await page.keyboard.press('ControlOrMeta+f');
  await kerf.enter(page.getByRole('textbox', { name: 'Find' }), 'needle');
  await expect(kerf.row(900).locator('mark')).toBeInViewport({ ratio: 0.9 });
});

test('line numbers fill in when the index is done, and no row moves', async ({ kerf, page }) => {
  kerf.holdIndex();
  await kerf.open(
    numbers(1, 200_001)
      .map((number) => `request #${number};\n`)
      .join(''),
  );
  await page.keyboard.press('End');
  await kerf.expectCurrent(200_000);
  const line = kerf.current.getByRole('gridcell').first();
  await expect(line).toBeEmpty();
  const before = await kerf.screen();

  await page.keyboard.press(':');
  await kerf.enter(page.getByLabel('Line number'), '150000');
  await expect(kerf.notices).toContainText('Counting up to line 150,000');
  await kerf.button('Cancel').click();
  kerf.releaseIndex();
  await expect(line).toHaveText('200000');
  expect(await kerf.screen()).toEqual(before);
});

test('paging passes over no part of an entry that is taller than the screen', async ({ kerf, page }) => {
  const frames = numbers(0, 150).map((number) => `\tat com.shop.Deep.call(Deep.java:${number})\n`);
  await kerf.open(entry(0) + frames.join('') + entriesOf(numbers(1, 300)));
  await page.keyboard.press('ArrowRight');
  await expect.poll(kerf.shown).toEqual([0]);
  const { height } = await kerf.grid.boundingBox();
  for (let [first] = await kerf.screen(); first.bottom > height;) {
    const { bottom } = first;
    await page.keyboard.press('PageDown');
    [first] = await kerf.screen();
    expect(first.number).toBe(0);
    expect(bottom - first.bottom).toBeGreaterThan(height / 2);
    expect(bottom - first.bottom).toBeLessThan(height);
  }
});
