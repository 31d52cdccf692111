import { execFileSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { appendFileSync, copyFileSync, readFileSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Sender } from '../../../electron/engine/output/delivery/sender.ts';
import { commandLine } from '../../support/command.js';
import { certificate, downReceiver, eventually, finish, hasOpenssl } from '../../support/network.js';
import { sendTcp, startListener, startReceiver } from '../../support/network.js';

/** Each text is a number and perhaps more. The number is its second. */
const log = (...texts) =>
  texts.map((text) => `2026-03-01T10:00:${`${parseInt(text)}`.padStart(2, '0')}Z INFO ${text}\n`).join('');

async function serve(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `127.0.0.1:${server.address().port}`;
}

test('entries reach another Kerf with their time, level, lines and fields, filtered and masked', async () => {
  const box = commandLine();
  const { ports } = await startListener(box, '--tcp', '0');
  const rows = [
    {
      time: '2026-03-01T10:00:00.000125Z',
      level: 'warn',
      service: 'shop',
      msg: 'größe\n\tat a',
      q: '"]',
      to: 'a@example.com',
    },
    { time: '2026-03-01T10:00:01Z', level: 'debug', msg: 'left out' },
  ];
  box.file('a.log', rows.map((row) => `${JSON.stringify(row)}\n`).join(''));
  box.out('slice', 'a.log', '-q', 'level>=warn', '--redact', '--to', `tcp://127.0.0.1:${ports.tcp}`);
  const fields = {
    app: 'shop',
    facility: 'user',
    'fields@32473.q': '"]',
    'fields@32473.to': expect.not.stringContaining('a@'),
  };
  expect(box.entries('store')).toMatchObject([{ time: rows[0].time, level: 'warn', message: rows[0].msg, fields }]);
});

test('a store is relayed with its own priorities, hosts and structured data', async () => {
  const box = commandLine();
  const receiver = await startReceiver();
  await sendTcp(
    (await startListener(box, '--tcp', '0')).ports.tcp,
    '<160>1 2026-03-01T10:00:00Z h a 7 M [r@1 i="2"] one\n<9>b: two\n',
  );
  await finish(box, 'slice', 'store', '--to', receiver.url);
  expect(receiver.messages).toEqual([
    expect.stringMatching(/^<160>1 2026-03-01T10:00:00.000Z h a 7 M \[.*\[r@1 i="2"\] one$/),
    expect.stringMatching(/^<9>1 \S+ 127\.0\.0\.1 b - - /),
  ]);
});

test('UDP sends one entry a datagram, and cuts or continues a long one between characters', async () => {
  const box = commandLine();
  const datagrams = [];
  const socket = createSocket('udp4', (bytes) => datagrams.push(bytes)).bind(0, '127.0.0.1');
  await once(socket, 'listening');
  const url = `udp://127.0.0.1:${socket.address().port}`;
  box.file('a.log', log('1\n  more', `2 ${'€'.repeat(5000)}`));
  const options = '--to-host h --to-app a --to-facility local0 --to-severity err'.split(' ');
  expect(await finish(box, 'slice', 'a.log', '--to', url, ...options)).toEqual({
    status: 0,
    stderr: expect.stringContaining('too long'),
  });
  expect(datagrams.splice(0).map(String)).toEqual([
    '<131>1 2026-03-01T10:00:01.000Z h a - - - 1\n  more',
    expect.stringMatching(/ \ufeff2 €{2673}\.{3}\(cut from 15002 bytes\)$/),
  ]);

  const old = await finish(box, 'slice', 'a.log', '--to', url, '--to-rfc', '3164', ...options);
  expect(old).toEqual({ status: 0, stderr: '' });
  expect(Math.max(...datagrams.map(({ length }) => length))).toBeLessThanOrEqual(1024);
  const [first, ...pieces] = datagrams.map(String);
  expect(first).toBe('<131>Mar  1 10:00:01 h a: 1\n  more');
  const header = '<131>Mar  1 10:00:02 h a: ';
  expect(pieces.join('').replaceAll(`...${header}...`, '')).toBe(`${header}2 ${'€'.repeat(5000)}`);
  socket.close();
  expect(await finish(box, 'slice', 'a.log', '--to', url)).toEqual({
    status: 1,
    stderr: expect.stringContaining('nothing listens'),
  });
});

test('framing by lines keeps an entry on one line', async () => {
  const box = commandLine();
  let text = '';
  const address = await serve(createServer((socket) => socket.on('data', (bytes) => (text += bytes))));
  await finish(
    box,
    'slice',
    box.file('a.log', log('1\n  more', 2)),
    '--to',
    `tcp://${address}`,
    '--to-framing',
    'lines',
  );
  expect(text).toMatch(/^<14>1 .* 1#012 {2}more\n<14>1 .* 2\n$/);
});

test('failover takes over, and what a receiver never confirmed is sent again', async () => {
  const box = commandLine();
  const breaking = await serve(createServer((socket) => socket.once('data', () => socket.resetAndDestroy())));
  const receiver = await startReceiver();
  const urls = [(await downReceiver()).url, `tcp://${breaking}`, receiver.url].flatMap((url) => ['--to', url]);
  const { status, stderr } = await finish(box, 'slice', box.file('a.log', log(1, 2)), ...urls);
  expect([status, receiver.texts()]).toEqual([0, ['1', '2']]);
  expect(stderr).toMatch(/nothing listens.*\n.*broke off.*\n.*delivered to/);
});

test('a receiver that does not answer is given up after the time-out', async () => {
  const silent = await serve(createServer((socket) => socket.resume().on('error', () => {})));
  const sender = await Sender.open([`tls://${silent}`], { connectMilliseconds: 50 });
  sender.add({ time: null, level: null, message: 'a', fields: new Map() }, 'app');
  await expect(sender.deliver()).rejects.toThrow('did not answer within 0.05 s');
});

test('following outlasts a restart of the receiver, with nothing lost or repeated', async () => {
  const box = commandLine();
  const first = await startReceiver();
  const path = box.file('a.log', log(1));
  const forwarder = box.start('slice', 'a.log', '-f', '--to', first.url, '--to-position', 'position');
  await eventually(() => expect(readFileSync(box.path('position'), 'utf8')).toContain('digest'));
  first.close();
  appendFileSync(path, log(2, 3));
  await eventually(() => expect(forwarder.stderr).toContain('nothing listens'));
  const second = await startReceiver({ port: first.port });
  await eventually(() => expect(forwarder.stderr).toContain('delivered to'));
  expect([first.texts(), second.texts()]).toEqual([['1'], ['2', '3']]);
});

test.runIf(hasOpenssl)('TLS is verified, and a plain sender that is turned away fails (needs openssl)', async () => {
  const box = commandLine();
  const startTls = ({ cert, key }) =>
    startReceiver({
      scheme: 'tls',
      create: (read) => createTlsServer({ cert: readFileSync(cert), key: readFileSync(key) }, read),
    });
  const [own, other] = [certificate(box, 'own'), certificate(box, 'other', 'DNS:other.example')];
  const [receiver, misnamed] = [await startTls(own), await startTls(other)];
  const send = (...args) => finish(box, 'slice', box.file('a.log', log(1)), '--to', ...args);
  const failure = (words) => ({ status: 1, stderr: expect.stringMatching(words) });
  expect(await send(receiver.url, '-f')).toEqual(failure('not signed by an authority'));
  expect(await send(misnamed.url, '--to-ca', other.cert)).toEqual(failure('for another name'));
  expect(await send(receiver.url.replace('tls', 'tcp'))).toEqual(failure('expects TLS'));
  expect(await send(receiver.url, '--to-ca', own.cert)).toEqual({ status: 0, stderr: '' });
  expect([receiver.texts(), misnamed.texts()]).toEqual([['1'], []]);
});

describe('a stored position', () => {
  async function forwarding(source = 'logs/a.log') {
    const box = commandLine();
    const receiver = await startReceiver();
    const args = ['slice', source, '--to', receiver.url, '--to-position', 'position'];
    /** What a run delivers. */
    async function run(stderr = '') {
      receiver.messages.length = 0;
      expect(await finish(box, ...args)).toEqual({ status: 0, stderr });
      return receiver.texts();
    }
    return { box, receiver, args, run };
  }

  test('goes on where it stopped, and sends an entry that has grown again, whole', async () => {
    const { box, run } = await forwarding();
    const path = box.file('logs/a.log', log(1, 2));
    expect(await run()).toEqual(['1', '2']);
    expect(await run()).toEqual([]);
    appendFileSync(path, `  late\n${log(3)}`);
    expect(await run()).toEqual(['2\n  late', '3']);
    writeFileSync(path, log(4, 5, 6, 7));
    expect(await run(expect.stringContaining('lines may be lost'))).toEqual(['4', '5', '6', '7']);
    expect(await run()).toEqual([]);
  });

  const ROTATIONS = {
    renamed: (path, count) => renameSync(path, `${path}.${count}`),
    copied: (path, count) => copyFileSync(path, `${path}.${count}`),
    compressed: (path, count) => (writeFileSync(`${path}.${count}.gz`, gzipSync(readFileSync(path))), rmSync(path)),
  };

  test.each([
    ['renamed', 'logs/a.log'],
    ['copied', 'logs/*.log'],
    ['compressed', 'logs/a.log'],
    ['compressed', 'logs'],
  ])('survives a log being %s twice while Kerf was down, reading %s', async (how, source) => {
    const { box, run } = await forwarding(source);
    const earlier = source === 'logs' ? ['0'] : [];
    box.file('logs/a.log.3', log(0));
    const path = box.file('logs/a.log', log(1));
    expect(await run()).toEqual([...earlier, '1']);
    appendFileSync(path, log(2));
    ROTATIONS[how](path, 2);
    writeFileSync(path, log(3));
    ROTATIONS[how](path, 1);
    writeFileSync(path, log(4));
    expect(await run()).toEqual(['2', '3', '4']);
    expect(await run()).toEqual([]);
  });

  test('does not forget a rotation whose new file came only after the restart', async () => {
    const { box, receiver, args, run } = await forwarding('logs/*.log');
    const path = box.file('logs/a.log', log(1));
    await run();
    appendFileSync(path, log(2));
    renameSync(path, `${path}.1`);
    box.file('logs/b.log', log(3));
    const forwarder = box.start(...args, '-f');
    await eventually(() => expect(receiver.texts()).toEqual(['1', '3']));
    utimesSync(box.file('logs/a.log', log(4)), new Date(), new Date(Date.now() + 60_000));
    await eventually(() => expect(receiver.texts()).toEqual(['1', '3', '4']));
    forwarder.child.kill('SIGTERM');
    await forwarder.closed;
    expect(await run()).toEqual(['2']);
  });

  test('is kept while following through a rotation, is saved on a stop, and serves one Kerf', async () => {
    const { box, receiver, args, run } = await forwarding();
    const path = box.file('logs/a.log', log(1));
    const forwarder = box.start(...args, '-f');
    await eventually(() => expect(receiver.texts()).toEqual(['1']));
    expect((await finish(box, ...args)).stderr).toContain('Another Kerf keeps its position');
    appendFileSync(path, log(2));
    renameSync(path, `${path}.1`);
    writeFileSync(path, log(3));
    await eventually(() => expect(receiver.texts()).toEqual(['1', '2', '3']));
    forwarder.child.kill('SIGTERM');
    await forwarder.closed;
    appendFileSync(path, log(4));
    expect(await run()).toEqual(['4']);
  });

  test('does not move for a receiver that confirmed nothing', async () => {
    const { box, run } = await forwarding();
    const hangingUp = await serve(
      createServer((socket) => socket.on('error', () => {}).once('data', () => socket.end())),
    );
    box.file('logs/a.log', log(1));
    expect(
      (await finish(box, 'slice', 'logs/a.log', '--to', `tcp://${hangingUp}`, '--to-position', 'position')).status,
    ).toBe(1);
    expect(await run()).toEqual(['1']);
  });
});

test.each([
  [['--to', 'URL', '--to-timeout', '10'], 2, 'as a length of time for --to-timeout'],
  [['--to', 'URL', '--to-timeout', '2h'], 2, 'from 1ms to 1h'],
  [['--to', 'URL', '--to-position', 'a.log'], 1, 'not a position file'],
  [['--to', 'URL', '--to-position', 'position', '-'], 2, 'needs files'],
  [['--to', 'URL', '--to-position', 'position', '--tail', '1'], 2, 'cannot be used with'],
  [['--to', 'URL', '--to-ca', 'a.log'], 2, 'only with tls://'],
  [['--to', 'URL', '--out', 'b.log'], 2, 'cannot be used with'],
  [['--to-host', 'h'], 2, '--to-host needs --to'],
])('slice %j is refused', async (args, status, words) => {
  const box = commandLine();
  const { url } = await startReceiver();
  const path = box.file('a.log', log(1));
  const result = box.run(['slice', 'a.log', ...args.map((arg) => arg.replace('URL', url))], { input: log(2) });
  expect(result).toMatchObject({ status, stderr: expect.stringContaining(words) });
  expect(readFileSync(path, 'utf8')).toBe(log(1));
});

test.runIf(hasOpenssl)(
  "a receiver's own certificate can be trusted without its authority (needs openssl 3)",
  async ({ skip }) => {
    if (!/^OpenSSL [3-9]/.test(String(execFileSync('openssl', ['version'])))) skip();
    const box = commandLine();
    const root = certificate(box, 'root');
    const [own, sibling] = ['own', 'sibling'].map((name) => certificate(box, name, undefined, root));
    const create = (read) => createTlsServer({ cert: readFileSync(own.cert), key: readFileSync(own.key) }, read);
    const receiver = await startReceiver({ scheme: 'tls', create });
    box.file('a.log', log('1'));
    const send = ({ cert }) => finish(box, 'slice', 'a.log', '--to', receiver.url, '--to-ca', cert);
    expect([(await send(sibling)).status, (await send(own)).status, receiver.texts()]).toEqual([1, 0, ['1']]);
  },
);
