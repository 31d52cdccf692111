import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { ROOT } from '../../build/project.mjs';
import { expect, test } from './kerf-window.js';
import { appLog } from './logs.js';
import { checkScreen } from './screen-check.js';

const COMMAND = join(ROOT, 'dist/node/kerf.cjs');

/** Takes the place of the browser's notifications, so that none reaches the desktop of whoever runs the tests. */
async function catchNotifications(page, answer = 'granted') {
  await page.addInitScript((permission) => {
    window.notified = [];
    window.Notification = class extends EventTarget {
      static permission = 'default';
      static requestPermission = async () => (this.permission = permission);
      constructor(title, { body }) {
        super();
        window.notified.push(Object.assign(this, { title, body }));
      }
      close() {}
    };
  }, answer);
  return () => page.evaluate(() => window.notified.map(({ title, body }) => ({ title, body })));
}

const entry = (text) => `2026-03-01T12:00:00.000Z ${text}\n`;
const dialogOf = (page) => page.getByRole('dialog', { name: 'Alert me on this filter' });

async function startAlert(kerf, query, fields = {}, address = '') {
  await kerf.enter(kerf.filter, query);
  await kerf.button('Alert me on this filter').click();
  for (const [name, text] of Object.entries(fields))
    await dialogOf(kerf.page).getByRole('textbox', { name, exact: true }).fill(text);
  await kerf.page.getByRole('combobox', { name: 'Also send to' }).fill(address);
  await kerf.button('Start alert').click();
  await expect(dialogOf(kerf.page)).toBeHidden();
}

test('a message from logger arrives in a filtered live view and raises an alert', async ({ kerf, page }) => {
  const isUtilLinux = String(spawnSync('logger', ['--version']).stdout).includes('util-linux');
  test.skip(!isUtilLinux, 'It needs the logger of util-linux, from the package bsdutils.');
  const notified = await catchNotifications(page);
  await kerf.serve();
  await kerf.button('Listen for syslog or OTLP…').click();
  await page.getByRole('textbox', { name: 'UDP port' }).fill('');
  await kerf.enter(page.getByRole('textbox', { name: 'TCP port' }), '0');
  const listener = page.getByRole('region', { name: 'Syslog listener' });
  await expect(listener).toContainText('Listening on');
  const [, port] = /tcp:\/\/127\.0\.0\.1:(\d+)/.exec(await listener.locator('code').textContent());
  const log = (tag, priority, text) =>
    execFileSync('logger', ['--tcp', '--server', '127.0.0.1', '--port', port, '-t', tag, '-p', priority, text], {
      stdio: 'pipe',
    });

  await startAlert(kerf, 'app=shop level>=error');
  log('shop', 'local3.info', 'order placed');
  log('mail', 'local3.err', 'queue full');
  log('shop', 'local3.err', 'pool exhausted');
  await expect(listener).toContainText('3 received');
  await expect(kerf.grid).toContainText('pool exhausted');
  await expect(kerf.grid).not.toContainText(/order placed|queue full/);
  await expect(kerf.button('Follow')).toHaveAttribute('aria-pressed', 'true');
  await expect(kerf.notices.getByRole('alert')).toContainText('pool exhausted');
  expect(await notified()).toEqual([{ title: 'syslog: 1 match', body: 'app=shop level>=error\npool exhausted' }]);
});

test('by keyboard: a new match raises a notice and a notification, as text', async ({ kerf, page }) => {
  const notified = await catchNotifications(page);
  const path = await kerf.open(appLog(200));
  await kerf.enter(kerf.filter, 'level>=error');
  await page.keyboard.press('a');
  await expect(dialogOf(page)).toContainText('level>=error');
  await page.keyboard.press('Enter');
  await expect(kerf.button('1 alert')).toBeVisible();
  await kerf.enter(kerf.filter, 'something else');

  appendFileSync(path, entry('INFO calm') + entry('ERROR <img src=x> pool exhausted'));
  const notice = kerf.notices.getByRole('alert');
  await expect(notice).toContainText('<img src=x> pool exhausted');
  await expect(notice).toContainText('1 match');
  expect(await notified()).toEqual([{ title: 'app.log: 1 match', body: 'level>=error\n<img src=x> pool exhausted' }]);

  await page.evaluate(() => window.notified[0].dispatchEvent(new Event('click')));
  await expect(kerf.filter).toHaveValue('level>=error');
  await expect(kerf.grid.getByRole('row').filter({ hasText: 'pool exhausted' }).last()).toBeInViewport();
  await expect(notice).toBeHidden();

  await page.keyboard.press('Shift+A');
  await expect(page.getByRole('dialog', { name: 'Active alerts' })).toContainText('Fired once');
  for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  await expect(kerf.button('1 alert')).toBeHidden();
  await expect(kerf.grid).toBeFocused();
});

test('each alert is stopped by itself, and ends with its tab', async ({ kerf, page }) => {
  const notified = await catchNotifications(page);
  const path = await kerf.open(appLog(200));
  await startAlert(kerf, 'disk');
  await startAlert(kerf, 'full', { 'Number of matches': '2' });
  await kerf.button('2 alerts').click();
  await kerf.button('Stop the alert on disk').click();
  await expect(kerf.button('1 alert')).toBeVisible();
  appendFileSync(path, entry('WARN disk full').repeat(2));
  await expect(kerf.notices.getByRole('alert')).toContainText('2 matches (alerts at 2 within 1m)');
  expect((await notified()).map(({ body }) => body)).toEqual(['full\ndisk full']);

  await kerf.button('Close app.log').click();
  await expect(kerf.notices).toHaveText('Closing the tab stopped 1 alert.');
});

test('a silence shows in the window when notifications are refused', async ({ kerf, page }) => {
  const notified = await catchNotifications(page, 'denied');
  await kerf.open(appLog(200));
  await startAlert(kerf, 'heartbeat', { 'Length of the silence': '200ms' });
  await expect(kerf.notices.getByRole('alert')).toContainText('no match for 200ms');
  await kerf.button('Dismiss').click();
  await expect(kerf.notices.getByRole('alert')).toBeHidden();
  await kerf.button('1 alert').click();
  await expect(page.getByText('Notifications are not allowed')).toBeVisible();
  expect(await notified()).toEqual([]);
});

test('losing the engine is reported, since nothing is watched any more', async ({ kerf, page }) => {
  const notified = await catchNotifications(page);
  await kerf.open(appLog(200));
  await startAlert(kerf, 'disk');
  await kerf.stop();
  await expect.poll(notified).toMatchObject([{ title: 'Kerf’s alerts have stopped' }]);
  await expect(kerf.button('1 alert')).toBeHidden();
});

test('the saved rules file is one that kerf watch takes', async ({ kerf, page }) => {
  await catchNotifications(page);
  const path = await kerf.open(appLog(200));
  const query = `level>=warn "it's: #1"`;
  await startAlert(kerf, query, { 'Number of matches': '3', Within: '90s', Cooldown: '1h' });
  await kerf.button('1 alert').click();
  const { name, text } = await kerf.download(() => kerf.button('Save as a rules file…').click());
  const env = { ...process.env, KERF_HOME: kerf.path('home') };
  const { stdout } = spawnSync(process.execPath, [COMMAND, 'watch', kerf.write(name, text), '--check'], { env });
  expect(
    String(stdout)
      .trim()
      .split(/\s*\n\s*/)
      .map((line) => line.replace(/ {2,}/, ': ')),
  ).toEqual([
    `${query} in app.log`,
    `sources: ${path} (1 file now)`,
    `query: ${query}`,
    'when: 3 matches within 90s',
    'cooldown: 1h',
    'notify: desktop',
  ]);
});

test('an error is named, and the dialog, notice and list pass the screen check @soak', async ({ kerf, page }) => {
  await catchNotifications(page, 'denied');
  const path = await kerf.open(appLog(200));
  await startAlert(kerf, 'heartbeat', { 'Length of the silence': '1h' });
  await kerf.enter(kerf.filter, 'level>=error');
  await kerf.button('Alert me on this filter').click();
  const cooldown = dialogOf(page).getByRole('textbox', { name: 'Cooldown' });
  await kerf.enter(cooldown, 'soon');
  await expect(cooldown).toHaveAccessibleDescription('Enter a duration, such as 30s, 10m or 1h.');
  await checkScreen(page);

  await kerf.enter(cooldown, '');
  await expect(kerf.button('2 alerts')).toBeVisible();
  appendFileSync(path, entry('ERROR [billing] payment 4411 failed: the connection pool is exhausted after 30 s'));
  await expect(kerf.notices.getByRole('alert')).toBeVisible();
  await kerf.button('2 alerts').click();
  await checkScreen(page);
});

test('an OpenTelemetry record arrives in the window, and its alert goes to Graphite', async ({ kerf, page }) => {
  await catchNotifications(page);
  let points = '';
  const graphite = createServer((socket) => socket.on('data', (text) => (points += text)));
  await once(graphite.listen(0, '127.0.0.1').unref(), 'listening');
  const input = (name) => page.getByRole(name === 'Also send to' ? 'combobox' : 'textbox', { name, exact: true });
  await kerf.serve();
  await kerf.button('Listen for syslog or OTLP…').click();
  for (const name of ['UDP port', 'TCP port']) await input(name).fill('');
  await kerf.enter(input('OTLP/HTTP port'), '0');
  const url = await page.getByRole('region', { name: 'Syslog listener' }).locator('code').textContent();
  const attributes = [{ key: 'order', value: { intValue: '7' } }];
  function post(stringValue) {
    const logRecords = [{ severityNumber: 17, body: { stringValue }, attributes }];
    const body = JSON.stringify({ resourceLogs: [{ scopeLogs: [{ logRecords }] }] });
    return fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
  }

  await kerf.enter(kerf.filter, 'level=error order=7');
  await kerf.button('Alert me on this filter').click();
  await kerf.enter(input('Also send to'), 'graphite://127.0.0.1?pth=a');
  await expect(dialogOf(page)).toContainText('graphite.pth is no known key');
  await input('Also send to').fill(`graphite://127.0.0.1:${graphite.address().port}?path=shop.{kind}`);
  await kerf.button('Send a test').click();
  await expect(kerf.button('Sent')).toBeVisible();
  await kerf.button('Start alert').click();
  await expect(dialogOf(page)).toBeHidden();
  await post('charge refused');
  await expect(kerf.grid).toContainText('charge refused');
  await expect.poll(() => points).toMatch(/^shop\.test 0 \d+\nshop\.match 1 \d+\n$/);

  await startAlert(kerf, 'again', {}, `graphite://127.0.0.1:${graphite.address().port}`);
  graphite.close();
  await post('again');
  await kerf.button('2 alerts').click();
  await expect(page.getByRole('dialog', { name: 'Active alerts' })).toContainText('The connection was refused');
});
