import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { MessageChannel } from 'node:worker_threads';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { fileBackends } from '../../../electron/engine/api/backends/file-backend.ts';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { portChannel } from '../../../electron/engine/api/window/port-channel.ts';
import { serveChannel } from '../../../electron/engine/api/window/serve-channel.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { listSshHosts } from '../../../electron/engine/sources/browse/ssh-hosts.ts';
import { isHostUnfinished } from '../../../renderer/features/sources/open/places.ts';
import { enteredPath } from '../../../renderer/features/sources/open/typed-paths.ts';
import { EngineClient } from '../../../shared/api/client.ts';
import { eventually } from '../../support/engine.js';
import { lines, scratch } from '../../support/scratch.js';
import { configWithLogin, PASSPHRASE } from '../../support/ssh-login.js';
import { hasSshd, startSshd } from '../../support/sshd.js';

test('the hosts of an ssh config are listed with its includes, and without patterns', async () => {
  const { folder, file } = scratch();
  for (const name of ['HOME', 'USERPROFILE']) vi.stubEnv(name, folder);
  vi.stubEnv('KERF_SSH_COMMAND', '');
  expect(await listSshHosts()).toEqual([]);
  file(
    '.ssh/config',
    lines(
      'Include conf.d/*.conf "~/my hosts" missing',
      'host=web1 "web2" web* !web3 db? # comment',
      '\tHostName %h.test',
      'Match user a',
      'User nobody',
      '#Host off',
      'Host web1',
      'HostName late',
      'User = ops',
    ),
  );
  file('.ssh/conf.d/b.conf', 'Host b\r\nInclude config\r\n');
  file('.ssh/conf.d/a.conf', 'Host a');
  file('.ssh/conf.d/a.conf.old', 'Host old');
  file('my hosts', 'Host mine');
  expect(await listSshHosts()).toEqual([
    { name: 'a' },
    { name: 'b' },
    { name: 'mine' },
    { name: 'web1', hostName: 'web1.test', user: 'ops' },
    { name: 'web2', hostName: 'web2.test' },
  ]);
  vi.stubEnv('KERF_SSH_COMMAND', 'ssh -F "$HOME/my hosts" -C');
  expect(await listSshHosts()).toEqual([{ name: 'mine' }]);
});

test.each([
  ['/var/log/', '/var/log/ssh://web1/a.log', 'ssh://web1/a.log'],
  ['/var/log/docker:/', '/var/log/docker://', 'docker://'],
  ['ssh://web1/var/', 'ssh://web1/var//srv/a.log', 'ssh://web1/srv/a.log'],
  ['ssh://', 'ssh://ssh://web1/', 'ssh://web1/'],
  ['k8s://', 'k8s:///', 'k8s:///'],
  ['ssh://web1/a b', 'ssh://web1/a b ', 'ssh://web1/a b '],
])('after %s, the text %s means %s', (before, after, meant) => expect(enteredPath(before, after)).toBe(meant));

test.each([
  ['ssh://web1', 'ssh://web1/', false],
  ['ssh://web1/var/', 'ssh://db/srv/', false],
  ['ssh://web12/var/', 'ssh://web1/var/', true],
  ['ssh:///var/', 'ssh://w/var/', true],
])('the edit from %s to %s leaves a host unfinished: %s', (before, after, is) =>
  expect(isHostUnfinished(before, after, false)).toBe(is),
);

describe.skipIf(!hasSshd)('with a loopback sshd (needs openssh-server)', () => {
  let sshd;
  beforeAll(async () => {
    sshd = await startSshd();
  });
  afterAll(() => sshd.stop());

  function connectWindow() {
    const box = scratch();
    vi.stubEnv('KERF_SSH_COMMAND', configWithLogin(sshd, box.path('ssh')));
    const { port1, port2 } = new MessageChannel();
    serveChannel(portChannel(port2), fileBackends(new Pool(TASKS, 0, true), {}));
    onTestFinished(() => port1.close());
    const client = new EngineClient(portChannel(port1));
    const asked = [];
    client.onEvent(({ kind, state }) => kind === 'prompt' && state.isOpen && asked.push(state));
    void client.call('watchPrompts', null);
    async function answer(kind, text) {
      const prompt = await eventually(() => (expect(asked).toHaveLength(1), asked.pop()));
      expect(prompt).toMatchObject({ host: 'locked', kind });
      await client.call('answerPrompt', { prompt: prompt.id, answer: text });
      return prompt.text;
    }
    return { ...box, client, answer, list: (path) => client.call('listFolder', { path }) };
  }

  test('a host key and a passphrase are asked once for browsing and opening, and the answer is left nowhere', async () => {
    const { client, answer, list, folder, file, path } = connectWindow();
    file('logs/app.log', '2026-03-01T10:00:00Z INFO up\n');
    const listing = list(`ssh://locked${folder}/logs/`);
    expect(await answer('host-key', 'yes')).toContain('SHA256:');
    expect(await answer('secret', 'wrong')).toContain('passphrase for key');
    await answer('secret', PASSPHRASE);
    const { items, parent } = await listing;
    expect(items).toMatchObject([{ name: 'app.log', path: `ssh://locked${folder}/logs/app.log`, bytes: 29 }]);
    await expect(list(`${parent}nothing/`)).rejects.toThrow(/nothing/);
    expect((await list(parent)).items.map(({ name }) => name)).toContain('logs');
    expect((await client.call('openLog', { paths: [items[0].path] })).sources).toMatchObject([{ bytes: 29 }]);

    expect(readFileSync(path('ssh/known_hosts'), 'utf8')).toContain('ssh-ed25519');
    expect(readdirSync(path('.kerf/cache')).filter((name) => name.startsWith('askpass'))).toEqual([]);
    const stored = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    for (const { parentPath, name } of stored)
      expect(readFileSync(`${parentPath}/${name}`, 'utf8')).not.toContain(PASSPHRASE);
  });

  test('a cancelled login fails by name, trusts nothing, and can be tried again', async () => {
    const { client, answer, list, path } = connectWindow();
    // With the user named, it shares no connection with the test before.
    for (let attempt = 0; attempt < 2; attempt++) {
      const failed = expect(list(`ssh://${userInfo().username}@locked/`)).rejects.toThrow(
        'The login to locked was cancelled.',
      );
      await answer('host-key', null);
      await failed;
    }
    expect(existsSync(path('ssh/known_hosts'))).toBe(false);
    await expect(client.call('answerPrompt', { prompt: 'any', answer: 'a\nyes' })).rejects.toThrow('one line');
  });
});
