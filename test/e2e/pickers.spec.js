import { mkdirSync } from 'node:fs';
import { containerStandIns, lineAt } from '../support/containers/stand-ins.js';
import { configWithLogin, PASSPHRASE } from '../support/ssh-login.js';
import { hasSshd, startSshd } from '../support/sshd.js';
import { expect, test } from './kerf-window.js';
import { checkScreen } from './screen-check.js';

test.skip(process.platform === 'win32', 'The stand-ins and prompts need a POSIX shell.');

function openDialogOf(page) {
  const dialog = page.getByRole('dialog', { name: 'Open a log' });
  const option = (name) => dialog.getByRole('option').filter({ has: page.getByText(name, { exact: true }) });
  return {
    dialog,
    option,
    input: dialog.getByRole('combobox', { name: 'Path' }),
    names: dialog.locator('li .ellipsis'),
  };
}

test(
  'containers are picked or selected by label, new pods join, and a stored tab waits',
  { tag: '@soak' },
  async ({ kerf, page }) => {
    const tools = containerStandIns(kerf.write('containers.json', ''));
    const labels = { app: 'api' };
    const line = (number) => lineAt(number, `INFO request #${number}; done`);
    tools.add('batch', { isRunning: false });
    tools.add('web', { image: 'nginx:1.27', lines: [line(1)] });
    tools.add('shop/api-0', { labels, lines: [line(0), line(2)] });
    tools.add('shop/db-0', { image: 'postgres:17', lines: [line(9)] });
    await kerf.serve([], tools.environment);
    const { dialog, option, input, names } = openDialogOf(page);

    await kerf.button('Open a host or container…').click();
    await kerf.button('Docker').click();
    await expect(names).toHaveText(['web', 'batch']);
    await option('web').locator('.tick').click();
    await checkScreen(page, 'dialog');
    await kerf.button('Kubernetes').click();
    await option('vault').click();
    await expect(dialog.getByRole('alert')).toContainText('Forbidden');
    await input.fill('k8s://');
    await dialog.getByLabel('Selector').fill('app=api');
    await input.fill('k8s://shop/');
    await expect(names).toHaveText(['..', 'api-0']);
    await dialog.getByLabel('Selector').fill('');
    await expect(names).toHaveText(['..', 'api-0', 'db-0']);
    await option('db-0').click();
    await kerf.button('Merge 2').click();
    await expect.poll(kerf.shown).toEqual([1, 9]);

    await kerf.run('openRemote');
    await input.fill('k8s://shop/');
    await dialog.getByLabel('Selector').fill('app=api');
    await kerf.button('Follow all').click();
    await expect.poll(kerf.shown).toEqual([0, 2]);
    tools.add('shop/api-1', { labels, lines: [line(3)] });
    await expect(kerf.row(3)).toContainText('shop/api-1');
    await expect(page.getByRole('region', { name: 'Containers' })).toContainText('Following 2 containers');

    await kerf.storedTabs((tabs) => expect(tabs).toHaveLength(2));
    await kerf.stop();
    const unused = containerStandIns(kerf.write('later.json', ''));
    await kerf.serve([], unused.environment);
    await expect(kerf.button('Connect')).toBeVisible();
    expect(unused.calls()).toEqual([]);
    unused.add('shop/api-2', { labels, lines: [line(4)] });
    await kerf.button('Connect').click();
    await expect.poll(kerf.shown).toEqual([4]);
  },
);

test(
  'ssh hosts are listed and browsed, and a host key and a passphrase are asked',
  { tag: '@soak' },
  async ({ kerf, page }) => {
    test.skip(!hasSshd, 'needs openssh-server');
    const sshd = await startSshd();
    try {
      mkdirSync(kerf.path('logs'), { recursive: true });
      kerf.write('logs/app.log', '2026-03-01T10:00:00Z INFO request #7; done\n');
      await kerf.serve([], { KERF_SSH_COMMAND: configWithLogin(sshd, kerf.path('ssh')) });
      const { dialog, option, input, names } = openDialogOf(page);
      await kerf.button('Open a host or container…').click();
      await expect(names).toHaveText(['locked', 'web1', 'web2']);
      expect(sshd.link.connections).toBe(0);

      await input.pressSequentially('loc');
      await input.press('Tab');
      await expect(page.getByRole('dialog', { name: 'Check the host key for locked' })).toContainText('SHA256:');
      await page.keyboard.press('Escape');
      await expect(dialog.getByRole('alert')).toHaveText('The login to locked was cancelled.');
      await kerf.button('Try again').click();
      await expect(kerf.button('Cancel')).toBeFocused();
      await kerf.button('Trust and connect').click();
      const passphrase = page.getByLabel(/^Enter passphrase for key/);
      await expect(passphrase).toBeFocused();
      await checkScreen(page, 'dialog[aria-label^="Log in"]');
      await kerf.enter(passphrase, PASSPHRASE);
      await expect(option('~')).toBeVisible();
      await input.fill(`ssh://locked${kerf.path('logs')}/`);
      await option('app.log').click();
      await expect.poll(kerf.shown).toEqual([7]);
      expect(sshd.link.connections).toBe(2);

      await kerf.run('openRemote');
      for (const host of ['web1', 'web2']) await option(host).locator('.tick').click();
      await kerf.button('Browse 2 hosts').click();
      await expect(input).toHaveValue('ssh://{web1,web2}/');
      await page.keyboard.insertText(`${kerf.path('logs')}/`);
      await option('app.log').click();
      await expect.poll(kerf.shown).toEqual([7, 7]);
    } finally {
      await kerf.stop();
      await sshd.stop();
    }
  },
);
