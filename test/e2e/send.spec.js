import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, test } from './kerf-window.js';
import { appLog } from './logs.js';
import { checkScreen } from './screen-check.js';

test('Send to… signs in to a store, lists what it refuses, and keeps no password', async ({ kerf, page }) => {
  const logins = new Set();
  const bodies = [];
  const server = createServer(async (request, reply) => {
    logins.add(request.headers.authorization);
    const body = await text(request);
    bodies.push(body);
    const isRefused = body.includes('request #3;');
    reply.writeHead(isRefused ? 400 : 200).end(isRefused ? 'not this one' : '');
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const host = `127.0.0.1:${server.address().port}`;
  await kerf.open(appLog(30));
  const address = page.getByRole('textbox', { name: 'Address', exact: true });
  const password = page.getByLabel('Password or token');

  await kerf.run('sendTo');
  await address.fill(`http://me:typed@${host}/in`);
  await page.getByText('Kinds of address').click();
  await expect(page.getByRole('checkbox', { name: /older receiver/ })).toHaveCount(0);
  await checkScreen(page);
  await kerf.enter(password, 'made/up@7');
  const strip = page.getByRole('region', { name: /^Sender/ });
  await expect(strip).toContainText(/Sent to.*29 sent\s*1 refused/);
  await expect(strip.getByRole('listitem')).toHaveText(/byte \d+ of .* was refused: .*not this one/);
  expect([...logins]).toEqual([`Basic ${btoa('me:made/up@7')}`]);
  await checkScreen(page);

  const position = { x: 40, y: 8 };
  await kerf.row(2).click({ position });
  await kerf.row(5).click({ position, modifiers: ['ControlOrMeta'] });
  await kerf.run('sendTo');
  await expect(address).toHaveValue(`http://me@${host}/in`);
  await expect(password).toHaveValue('');
  await expect(page.getByRole('radio', { name: 'The selection 2 entries' })).toBeChecked();
  bodies.length = 0;
  await password.press('Enter');
  await expect(strip.filter({ hasText: /Sent to.*\D2 sent/ })).toBeVisible();
  expect(new Set(bodies.join('').match(/#\d+;/g))).toEqual(new Set(['#2;', '#5;']));
});
