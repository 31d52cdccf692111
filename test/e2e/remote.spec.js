import { appendFileSync, renameSync } from 'node:fs';
import { hasSshd, startSshd } from '../support/sshd.js';
import { expect, test } from './kerf-window.js';
import { entriesOf, numbers } from './logs.js';
import { checkScreen } from './screen-check.js';

test.skip(!hasSshd, 'It needs sshd.');

const COUNT = 300_000;

let sshd;
test.beforeEach(async () => void (sshd = await startSshd()));
test.afterEach(() => sshd.stop());

test('two hosts are opened, jumped in, filtered and followed, and connect again only when asked', async ({
  kerf,
  page,
}) => {
  const all = numbers(0, COUNT);
  const [first, second] = [0, 1].map((host) => kerf.write(`${host}.log`, entriesOf(all.filter((n) => n % 2 === host))));
  await kerf.serve([`ssh://{web1,down}${first}`, `ssh://web2${second}`], { KERF_SSH_COMMAND: sshd.command });
  await expect(kerf.row(0)).toContainText('web1');
  await expect(kerf.row(1)).toContainText('web2');
  await expect(page.getByRole('region', { name: 'Unavailable sources' })).toContainText('Cannot connect to down');
  await expect(page.getByRole('region', { name: 'Timeline' })).toContainText('estimated from probes');

  await kerf.jumpTo('2026-03-03 10:00:01', 172_801);
  await kerf.enter(kerf.filter, '"#250001;" OR "#1234;"');
  await expect.poll(kerf.shown).toEqual([1234, 250_001]);
  await expect(kerf.status).toContainText('2 matches');
  expect(sshd.link.bytes).toBeLessThan(8e6);

  const remote = page.getByRole('region', { name: 'Remote files' });
  await kerf.enter(kerf.filter, 'level=error');
  await expect(remote).toContainText('Kerf has to fetch');
  await checkScreen(page, '[aria-label="Remote files"]');
  await kerf.enter(kerf.filter, '');
  await remote.getByRole('button', { name: /^Fetch and index/ }).click();
  await expect(kerf.status).toContainText('300,000 entries');
  await expect(remote).toBeHidden();

  await kerf.button('Follow').click();
  sshd.link.cut();
  appendFileSync(first, entriesOf([COUNT]));
  renameSync(first, `${first}.1`);
  appendFileSync(second, entriesOf([COUNT + 1]));
  appendFileSync(first, entriesOf([COUNT + 2]));
  await expect.poll(async () => (await kerf.shown()).slice(-4)).toEqual(numbers(COUNT - 1, COUNT + 3));

  await kerf.storedTabs((tabs) => expect(tabs[0].follows).toBe(true));
  await kerf.stop();
  const { connections } = sshd.link;
  await kerf.serve([], { KERF_SSH_COMMAND: sshd.command });
  await expect(page.getByText('Kerf does not connect automatically.')).toBeVisible();
  expect(sshd.link.connections).toBe(connections);
  await kerf.button('Connect').click();
  await expect(kerf.row(COUNT + 2)).toBeVisible();
});
