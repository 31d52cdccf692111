import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from './kerf-window.js';
import { checkScreen } from './screen-check.js';

const two = (number) => String(number).padStart(2, '0');
const clock = (number) => `10:${two(Math.floor(number / 60))}:${two(number % 60)}`;
const logOf = (line, count = 600) => Array.from({ length: count }, (_, number) => `${line(number)}\n`).join('');
const ISO_LOG = logOf((number) => `2026-03-01 ${clock(number)} INFO request #${number}; café`);

const fact = (kerf, name) => kerf.status.getByRole('button', { name });

async function choose(kerf, name, typed) {
  await fact(kerf, name).click();
  await kerf.page.keyboard.type(typed);
  await expect(kerf.page.getByRole('option', { selected: true, name: typed })).toBeVisible();
  await kerf.page.keyboard.press('Enter');
}

test('a zone is chosen, keeps the position, is remembered, and can be taken back', async ({ kerf }) => {
  const path = await kerf.open(ISO_LOG);
  await kerf.jumpTo('10:05:00', 300);
  const before = await kerf.screen();
  await expect(fact(kerf, /^Zone/)).toHaveText('UTC assumed');
  await choose(kerf, /^Zone/, 'Tokyo');
  await expect(kerf.current).toContainText('01:05:00');
  await kerf.expectCurrent(300);
  expect(await kerf.screen()).toEqual(before);
  await expect(kerf.notices).not.toContainText('truncated');

  await kerf.storedTabs(([{ anchor }]) => expect(atob(anchor.head)).toContain('#300;'));
  await kerf.stop();
  await kerf.serve([path]);
  await expect(fact(kerf, /^Zone/)).toHaveText('Read as Asia/Tokyo');
  await kerf.expectCurrent(300);
  await choose(kerf, /^Zone/, 'Automatic');
  await expect(kerf.current).toContainText('10:05:00');
});

test('the display zone is stored, and typed times are read in it', async ({ kerf, page }) => {
  await kerf.open(ISO_LOG);
  await choose(kerf, /^Shown in/, '+02:00');
  await expect(kerf.current).toContainText('12:00:00');
  await kerf.jumpTo('2026-03-01 12:05:00', 300);
  await page.reload();
  await expect(fact(kerf, /^Shown in/)).toHaveText('Shown in +02:00');
  await expect(fact(kerf, /^Zone/)).toHaveText('UTC assumed');
});

test('an unsettled day order offers the switch', async ({ kerf }) => {
  await kerf.open(logOf((number) => `03/04/2020 ${clock(number)} INFO request #${number};`));
  await choose(kerf, /^Day order/, 'Day first');
  await expect(kerf.current).toContainText('2020-04-03');
  await choose(kerf, /^Day order/, 'Automatic');
  await expect(fact(kerf, /^Day order/)).toHaveText('Month first assumed');
  await expect(kerf.current).toContainText('2020-03-04');
  await fact(kerf, 'Switch to day first').click();
  await expect(kerf.current).toContainText('2020-04-03');
  await expect(fact(kerf, /^Switch/)).toHaveCount(0);
});

test('year, encoding and format are changed by keyboard @soak', async ({ kerf, page }) => {
  await kerf.open(
    Buffer.from(
      logOf((number) => `Mar  1 ${clock(number)} web app[1]: request #${number}; café`),
      'latin1',
    ),
  );
  await kerf.jumpTo('10:05:00', 300);
  await choose(kerf, /^Year/, '2019');
  await expect(kerf.current).toContainText('2019-03-01');
  await expect(fact(kerf, /^Encoding/)).toContainText('assumed');
  await choose(kerf, /^Encoding/, 'CP850');
  await expect(kerf.current).toContainText('#300; cafÚ');
  await choose(kerf, /^Format/, 'Plain');
  await expect(kerf.current).toContainText('10:05:00 web app[1]: request #300;');
  await fact(kerf, /^Format/).click();
  await checkScreen(page);
});

test('one of several sources is changed alone', async ({ kerf, page }) => {
  kerf.write('a.log', '2026-03-01 10:00:00 INFO request #1;\n');
  kerf.write('b.log', '2026-03-01 10:30:00 INFO request #2;\n');
  await kerf.serve([kerf.path('*.log')]);
  await fact(kerf, /^Zone/).click();
  await page.getByRole('combobox', { name: 'Source to change' }).selectOption({ label: 'b.log: UTC assumed' });
  await kerf.enter(page.getByRole('combobox', { name: 'Zone of the timestamps' }), '+01:00');
  await expect.poll(kerf.shown).toEqual([2, 1]);
  await expect(fact(kerf, /^Zone/)).toHaveText('2 zones');
});

test('lines that match no format are one click away, in a compressed log too', async ({ kerf }) => {
  await kerf.open(gzipSync(ISO_LOG.replace('#77; café\n', '#77; café\nstray words\n')));
  await fact(kerf, '1 line unmatched').click();
  await expect.poll(kerf.shown).toEqual([77]);
});

test('text whose checksum is wrong is shown only once it is salvaged', async ({ kerf, page }) => {
  const damaged = gzipSync(logOf((number) => `2026-03-01 10:59:00 INFO request #${number + 1};`, 2));
  damaged[damaged.length - 8] ^= 1;
  await kerf.open(Buffer.concat([gzipSync('2026-03-01 10:00:00 INFO request #0;\n'), damaged]));
  await expect.poll(kerf.shown).toEqual([0]);
  await fact(kerf, '2 warnings').click();
  await expect(page.getByRole('dialog')).toContainText('its checksum is wrong');
  await kerf.button('Show salvaged text').click();
  await expect.poll(kerf.shown).toEqual([0, 1, 2]);
  await expect(kerf.button('Hide salvaged text')).toBeVisible();
});

test('a format is written in the editor, previewed, saved and used @soak', async ({ kerf, page }) => {
  await kerf.open(
    logOf((number) => `2026-03-01 ${clock(number)} ${number === 3 ? 'n/a' : `${number}s`} request #${number};`),
  );
  const openEditor = async () => {
    await fact(kerf, /^Format/).click();
    await page.getByRole('button', { name: /^Edit/ }).click();
  };
  await openEditor();
  const text = page.getByRole('textbox', { name: 'Format file' });
  const preview = page.getByRole('region', { name: 'Preview' });
  await expect(text).toBeFocused();
  await expect(preview).toContainText('request #0;');

  const format = String.raw`version: 1
name: shop
pattern: '^(?<time>) (?<took>\d+s) (?<message>.*)'
types: { took: duration }`;
  await text.fill(format.replace('duration', 'time'));
  await expect(page.getByText(/^Line 4: types.took must be/)).toBeVisible();
  await expect(kerf.button('Save and use')).toBeDisabled();
  await text.fill(format);
  await expect(preview.getByRole('row', { name: /request #2;/ })).toContainText('2000');
  await checkScreen(page);
  await preview.getByRole('checkbox').check();
  await expect(preview.getByRole('row')).toHaveText([/took/, /No match.*n\/a request #3;/]);

  await page.keyboard.press('Escape');
  await openEditor();
  await expect(text).toHaveValue(format);
  await text.press('Control+Enter');
  await expect(fact(kerf, /^Format/)).toHaveText('shop');
  expect(readFileSync(kerf.path('home/formats/shop.yaml'), 'utf8')).toMatch(/samples:\n.*text: .*request #\d;/);
  await kerf.enter(kerf.filter, 'took=5000');
  await expect.poll(kerf.shown).toEqual([5]);
});

test('ANSI colours are drawn legibly, under marks and in the entry panel @soak', async ({ kerf, page }) => {
  const codes = [
    30,
    31,
    32,
    33,
    34,
    35,
    36,
    37,
    93,
    97,
    '1;41',
    '30;47',
    '97;44',
    '2;103',
    7,
    '38;5;226',
    '38;2;0;0;40',
  ];
  await kerf.open(
    logOf(
      (number) => `2026-03-01 ${clock(number)} ERROR \x1b[${codes[number]}mrequest #${number};\x1b[0m end`,
      codes.length,
    ),
  );
  const colourOf = (locator) => locator.locator('[data-ansi]').evaluate((span) => getComputedStyle(span).color);
  expect(await colourOf(kerf.row(1))).not.toBe(await colourOf(kerf.row(2)));
  await kerf.row(1).click();
  await expect(kerf.panel.locator('pre [data-ansi]')).toHaveText(['request #1;', 'request #1;']);
  await checkScreen(page);
  await kerf.enter(kerf.filter, '"#10; end"');
  await expect(kerf.row(10).locator('mark')).toHaveText(['#10;', ' end']);
  await expect(kerf.row(10).locator('[data-ansi] mark')).toHaveCSS('font-weight', '700');
});
