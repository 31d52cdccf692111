// A real sshd on loopback, run as whoever runs the tests, with keys made for it. It needs no test framework.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';

const SSHD = '/usr/sbin/sshd';

export const hasSshd = existsSync(SSHD);

async function unusedPort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/**
 * Stands before a loopback port. It counts its `connections` and the `bytes` that come back, and adds `delay`
 * milliseconds to a round trip. `cut` ends every connection, and while `isDown` new ones are ended too.
 */
export async function startLink(port, { delay = 0 } = {}) {
  const [bytes, connections, isDown] = [0, 0, 0].map(() => new Float64Array(new SharedArrayBuffer(8)));
  const done = new Int32Array(new SharedArrayBuffer(4));
  const workerData = { port, delay, bytes, connections, isDown, done };
  const thread = new Worker(new URL('link-thread.js', import.meta.url), { workerData, execArgv: [] });
  function perform(action) {
    Atomics.store(done, 0, 0);
    thread.postMessage(action);
    while (Atomics.load(done, 0) === 0) Atomics.wait(done, 0, 0);
  }
  const link = {
    port: (await once(thread, 'message'))[0],
    cut: () => perform('cut'),
    /** The connections stay open, but nothing more passes through them. */
    stall: () => perform('stall'),
    close: () => void thread.terminate(),
  };
  for (const [name, cell] of Object.entries({ bytes, connections, isDown }))
    Object.defineProperty(link, name, { get: () => cell[0], set: cell.fill.bind(cell) });
  return link;
}

async function launch(folder, settings) {
  const port = await unusedPort();
  const options = [`ListenAddress=127.0.0.1:${port}`, ...settings].flatMap((setting) => ['-o', setting]);
  const child = spawn(SSHD, ['-D', '-e', '-f', '/dev/null', '-h', join(folder, 'host_key'), ...options]);
  let output = '';
  await new Promise((resolve, reject) => {
    child.stderr.on('data', (text) => (output += text).includes('Server listening') && resolve());
    child.on('close', () => reject(new Error(`sshd did not start: ${output}`)));
  });
  return { child, port };
}

/**
 * Every host name leads to this server through `link`, but for three: `down` refuses connections, `nokey` is offered a
 * key that it does not take, and the host key of `stranger` is unknown. `command` is for KERF_SSH_COMMAND. `path`
 * replaces the PATH of the sessions.
 */
export async function startSshd({ delay, path } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'kerf-sshd-'));
  const file = (name) => join(folder, name);
  for (const key of ['host_key', 'user_key', 'other_key'])
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', file(key)]);
  // Only root's sshd confines its children to this folder.
  if (process.getuid() === 0) mkdirSync('/run/sshd', { recursive: true });
  const { child, port } = await launch(folder, [
    `AuthorizedKeysFile=${file('user_key.pub')}`,
    'AuthenticationMethods=publickey',
    'StrictModes=no',
    'UsePAM=no',
    'PidFile=none',
    'MaxStartups=100',
    `SetEnv=HOME=${folder}${path ? ` PATH=${path}` : ''}`,
  ]);
  const link = await startLink(port, { delay });
  const hosts = {
    down: [`Port ${await unusedPort()}`],
    nokey: [`IdentityFile ${file('other_key')}`],
    stranger: ['UserKnownHostsFile /dev/null', 'StrictHostKeyChecking yes'],
    '* !nokey': [`IdentityFile ${file('user_key')}`],
    '*': [
      'HostName 127.0.0.1',
      `Port ${link.port}`,
      `User ${userInfo().username}`,
      `UserKnownHostsFile ${file('known_hosts')}`,
      'StrictHostKeyChecking accept-new',
      'IdentitiesOnly yes',
      'IdentityAgent none',
      'KexAlgorithms curve25519-sha256',
      'LogLevel error',
    ],
  };
  const sections = Object.entries(hosts).map(([name, lines]) => [`Host ${name}`, ...lines, ''].join('\n'));
  writeFileSync(file('ssh_config'), sections.join(''));
  return {
    link,
    /** The home folder of the sessions. */
    home: folder,
    config: file('ssh_config'),
    command: `ssh -F '${file('ssh_config')}'`,
    async stop() {
      link.close();
      if (child.kill()) await once(child, 'exit');
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
