import { execFileSync } from 'node:child_process';
import { describe, expect, test, vi } from 'vitest';
import { commandLine } from '../../../support/command.js';
import { certificate, eventually, finish, hasOpenssl } from '../../../support/network.js';
import { freePort, interruptAfter, launch } from '../../../support/real-server.js';
import { findProgram } from '../../../support/rsyslog.js';
import { SAMPLE, distinctNumbers, numberedLog, range } from './sample-logs.js';

const SERVER = findProgram('redis-server');

async function startRedis(box, port, ...settings) {
  const args = ['--bind', '127.0.0.1', '--port', port, '--save', '', '--dir', box.folder, ...settings];
  return launch(SERVER, args, { ready: /Ready to accept/ });
}

const ask = (port, ...args) =>
  execFileSync('redis-cli', ['-h', '127.0.0.1', '-p', port, '--no-auth-warning', '--json', ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });

const itemsOf = (port, ...options) =>
  JSON.parse(ask(port, ...options, 'XRANGE', 'logs', '-', '+')).map(([, pairs]) =>
    Object.fromEntries(range(0, pairs.length / 2).map((index) => pairs.slice(2 * index, 2 * index + 2))),
  );

describe.skipIf(!SERVER)('redis-server', () => {
  test.skipIf(!hasOpenssl)('items have the keys of jsonl, over TLS with a password; mistakes are named', async () => {
    const box = commandLine();
    const [port, tlsPort] = [await freePort(), await freePort()];
    const { cert, key } = certificate(box, 'redis');
    const tls = ['--tls-port', tlsPort, '--tls-cert-file', cert, '--tls-key-file', key, '--tls-auth-clients', 'no'];
    await startRedis(box, port, '--requirepass', 'made/up@pw', ...tls);
    vi.stubEnv('PASSWORD', 'made/up@pw');
    box.file('a.log', `untimed\n${SAMPLE}`);
    const send = (url, ...options) => finish(box, 'slice', 'a.log', '--to', url, ...options);
    const secure = `rediss://:\${PASSWORD}@127.0.0.1:${tlsPort}/2?stream=logs`;

    expect(await send(secure, '--to-ca', cert)).toMatchObject({ status: 0 });
    expect(itemsOf(port, '-a', 'made/up@pw', '-n', '2')).toEqual(
      box.entries('a.log').map((entry) => ({
        ...entry,
        time: entry.time ?? '',
        level: entry.level ?? '',
        fields: JSON.stringify(entry.fields),
        offset: String(entry.offset),
      })),
    );

    ask(port, '-a', 'made/up@pw', 'SET', 'text', '1');
    for (const [url, cause] of [
      [secure, 'not signed by an authority'],
      [`redis://:Wrong7pw@127.0.0.1:${port}?stream=logs`, 'rejected the login'],
      [`redis://127.0.0.1:${port}?stream=logs`, 'rejected the login'],
      [`redis://:\${PASSWORD}@127.0.0.1:${port}?stream=text`, 'other than a stream'],
    ]) {
      const { status, stderr } = await send(url);
      expect([status, stderr]).toEqual([1, expect.stringContaining(cause)]);
      expect(stderr).not.toMatch(/Wrong7pw|made.up|keeps trying/);
    }
  });

  test('no entry is lost when the server is killed in mid-run, or is out of memory for a while', async () => {
    const box = commandLine();
    const port = await freePort();
    const durable = ['--appendonly', 'yes', '--appendfsync', 'always'];
    const first = await startRedis(box, port, ...durable);
    const relay = await interruptAfter(port, 300_000, () => first.stop());
    box.file('a.log', numberedLog(0, 4000));
    const sender = box.start('slice', 'a.log', '-f', '--to', `redis://127.0.0.1:${relay.port}?stream=logs`);
    await relay.interrupted;
    await startRedis(box, port, ...durable, '--maxmemory', '1');
    await eventually(() => expect(sender.stderr).toContain('OOM'));
    ask(port, 'CONFIG', 'SET', 'maxmemory', '0');
    await eventually(() => expect(ask(port, 'XREVRANGE', 'logs', '+', '-', 'COUNT', '1')).toContain('step 3999'));
    expect(distinctNumbers(itemsOf(port))).toEqual(range(0, 4000));
  });

  test('maxlen trims the stream', async () => {
    const box = commandLine();
    const port = await freePort();
    await startRedis(box, port);
    box.out(
      'slice',
      box.file('a.log', numberedLog(0, 1000)),
      '--to',
      `redis://127.0.0.1:${port}?stream=logs&maxlen=100`,
    );
    const kept = distinctNumbers(itemsOf(port));
    expect(kept.slice(-100)).toEqual(range(900, 1000));
    expect(kept.length).toBeLessThan(300);
  });
});
