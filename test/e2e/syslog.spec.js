import { appendFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { once } from 'node:events';
import { expect, test } from './kerf-window.js';
import { appLog } from './logs.js';
import { checkScreen } from './screen-check.js';

const input = (page, name) => page.getByRole('textbox', { name, exact: true });
const listenerOf = (page) => page.getByRole('region', { name: 'Syslog listener' });

/** By keyboard alone, on a port that the system picks. */
async function listen(kerf, page) {
  await expect(kerf.button('Listen for syslog or OTLP…')).toBeVisible();
  await page.keyboard.press('Shift+L');
  await expect(input(page, 'UDP port')).toBeFocused();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.press('Backspace');
  await page.keyboard.press('Tab');
  await page.keyboard.type('0');
  await page.keyboard.press('Enter');
  await expect(listenerOf(page)).toContainText('Listening on');
  return Number(/tcp:\/\/127\.0\.0\.1:(\d+)/.exec(await listenerOf(page).locator('code').textContent())[1]);
}

const say = (port, ...texts) =>
  once(connect(port, '127.0.0.1').end(texts.map((text) => `${Buffer.byteLength(text)} ${text}`).join('')), 'close');

/** Whether the port can be had again. */
async function isFree(port) {
  const server = createServer().listen(port, '127.0.0.1');
  const isBound = await once(server, 'listening').then(Boolean, () => false);
  server.close();
  return isBound;
}

async function startReceiver() {
  const receiver = { text: '', server: createServer((socket) => socket.on('data', (data) => (receiver.text += data))) };
  await once(receiver.server.listen(0, '127.0.0.1').unref(), 'listening');
  return Object.assign(receiver, { url: `tcp://127.0.0.1:${receiver.server.address().port}` });
}

test('listening opens the store as a followed log with its counts, until its tab closes', async ({ kerf, page }) => {
  await kerf.serve();
  const port = await listen(kerf, page);
  await expect(kerf.button('Follow')).toHaveAttribute('aria-pressed', 'true');
  await say(port, '<11>1 - db2 shop - - - pool exhausted\n<11>1 - forged', `<14>app: ${'x'.repeat(70_000)}`);
  await expect(kerf.grid).toContainText('pool exhausted');
  await expect(listenerOf(page)).toContainText(/2 received\s*1 truncated\s*0 dropped/);
  await expect(kerf.status).toContainText('2 entries');
  await expect(page.getByText('truncated or replaced')).toHaveCount(0);

  await kerf.enter(kerf.filter, 'level=error');
  await say(port, '<14>app: quiet', '<11>app: loud');
  await expect(kerf.grid).toContainText('loud');
  await expect(kerf.grid).not.toContainText('quiet');

  await page.keyboard.press('Shift+S');
  await page.getByRole('radio', { name: /then new entries/ }).check();
  await kerf.enter(input(page, 'Address'), `tcp://localhost:${port}`);
  await expect(page.getByRole('alert')).toContainText('feeds this very log');
  await page.keyboard.press('Escape');

  await kerf.button('Close syslog').click();
  await expect.poll(() => isFree(port)).toBe(true);
});

test('a listener stops, starts again only when asked, and does not outlive its window', async ({ kerf, page }) => {
  await kerf.serve();
  const first = await listen(kerf, page);
  await kerf.button('Stop').press('Enter');
  await expect(kerf.button('Listen again')).toBeFocused();
  expect(await isFree(first)).toBe(true);
  await page.keyboard.press('Enter');
  await expect(listenerOf(page)).toContainText(/^Listening on/);
  const second = Number(/:(\d+)$/.exec(await listenerOf(page).locator('code').textContent())[1]);
  await page.reload();
  await expect(kerf.button('Keyboard shortcuts')).toBeVisible();
  await expect.poll(() => isFree(second)).toBe(true);
  await expect(listenerOf(page)).toHaveCount(0);
});

test('Send to… sends what matches and what arrives, and says when the receiver is gone', async ({ kerf, page }) => {
  const receiver = await startReceiver();
  const path = await kerf.open(appLog(30));
  await kerf.enter(kerf.filter, 'billing');
  await expect(kerf.status).toContainText('10 matches');
  await kerf.button('Export').click();
  await kerf.button('Send to…').click();
  await kerf.enter(input(page, 'Address'), 'logs.example.com');
  await expect(page.getByRole('alert')).toContainText('Write udp://, tcp://, tls://');
  await page.getByRole('radio', { name: /then new entries/ }).check();
  await page.getByRole('checkbox', { name: /Redact/ }).check();
  await page.getByText('Override header fields').click();
  await input(page, 'App').fill('till');
  await kerf.enter(input(page, 'Address'), receiver.url);
  const strip = page.getByRole('region', { name: /Syslog sender/ });
  await expect(strip).toContainText('10 sent');
  expect(receiver.text.match(/request #\d+;/g)).toHaveLength(10);

  await kerf.enter(kerf.filter, '');
  appendFileSync(
    path,
    '2026-03-02T10:00:00Z ERROR other\n2026-03-02T10:00:01Z ERROR billing mira@example.com is late\n',
  );
  await expect(strip).toContainText('11 sent');
  expect(receiver.text).toMatch(/ till - - - billing \S+ is late$/);
  expect(receiver.text).not.toContain('mira');

  receiver.server.close();
  appendFileSync(path, '2026-03-02T10:00:02Z ERROR billing again\n');
  await expect(strip.getByRole('alert')).toContainText('nothing listens there');
  await kerf.button('Stop').click();
  await expect(strip).toContainText('Stopped sending to');
  await expect(strip).toContainText('11 sent');
});

test('the syslog dialogs and strips pass the screen check when things go wrong @soak', async ({ kerf, page }) => {
  const taken = await startReceiver();
  await kerf.serve();
  await expect(kerf.button('Listen for syslog or OTLP…')).toBeVisible();
  await kerf.button('Listen for syslog or OTLP…').click();
  await input(page, 'UDP port').fill('');
  await kerf.enter(input(page, 'TCP port'), taken.url.split(':')[2]);
  await expect(page.getByRole('alert')).toContainText('it is in use');
  await checkScreen(page);
  await input(page, 'TLS port').fill('0.0.0.0:6514');
  await page.getByText('More', { exact: true }).click();
  await expect(page.getByRole('dialog')).toContainText('Anyone who can reach this machine');
  await checkScreen(page);
  await page.keyboard.press('Escape');
  await expect(kerf.button('Listen for syslog or OTLP…')).toBeFocused();

  const port = await listen(kerf, page);
  await say(
    port,
    '<187>212: edge1: *Mar  1 11:00:00.250: %LINK-3-UPDOWN: Gi0/4 is down',
    '<14>1 - db2 shop 7 - - a\nb',
  );
  await expect(listenerOf(page)).toContainText('2 received');
  await page.keyboard.press('Shift+S');
  await input(page, 'Address').fill(taken.url.replace('tcp', 'tls'));
  await checkScreen(page);
  taken.server.close();
  await kerf.button('Send').click();
  await expect(page.getByRole('alert')).toContainText('nothing listens there');
  await checkScreen(page);
});

test('the palette stops the listener and starts it again', async ({ kerf, page }) => {
  await kerf.serve();
  const port = await listen(kerf, page);
  await kerf.run('stopSyslog');
  await expect(listenerOf(page)).toContainText('Stopped listening');
  expect(await isFree(port)).toBe(true);
  await kerf.run('listenAgain');
  await expect(listenerOf(page)).toContainText('Listening on');
});

test('Send to… counts an oversized message, and shortens its fields to a limit', async ({ kerf, page }) => {
  const receiver = await startReceiver();
  await kerf.open(`${JSON.stringify({ time: '2026-03-01T10:00:00Z', msg: 'refused', stack: 'y'.repeat(9000) })}\n`);
  async function send(limit) {
    await kerf.button('Export').click();
    await kerf.button('Send to…').click();
    await input(page, 'Message size limit').fill(limit);
    await kerf.enter(input(page, 'Address'), receiver.url);
  }
  const strips = page.getByRole('region', { name: /Syslog sender/ });
  await send('');
  await expect(strips.last()).toContainText(/1 sent\s*1 oversized/);
  await send('2KiB');
  await expect(strips.last()).toContainText(/1 sent\s*1 truncated/);
  expect(receiver.text).toMatch(/y{9000}"\] refused20\d\d <.*\(cut from 9000 bytes\)"\] refused$/);
});
