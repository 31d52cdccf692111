import { spawn, spawnSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { appendFileSync, cpSync, existsSync, readFileSync, readdirSync, rmSync, statSync } from 'node:fs';
import { symlinkSync, utimesSync } from 'node:fs';
import { connect } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import { connect as connectTls } from 'node:tls';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { StoreWriter } from '../../../../electron/engine/features/listen/store-writer.ts';
import { KERF, commandLine } from '../../../support/command.js';
import { connectEngine } from '../../../support/engine.js';
import {
  certificate,
  eventually,
  finish,
  frame,
  hasOpenssl,
  sendTcp,
  startListener,
} from '../../../support/network.js';

const texts = (box) => box.entries('store').map(({ message }) => message);
const storeFiles = (box) => readdirSync(box.path('store')).sort();
const OLD_LINE = '2020-01-01T00:00:00Z kerf1 <14> - - - - ::1 udp 2020-01-01T00:00:00.000Z - - old\n';

async function sendUdp(port, messages) {
  const socket = createSocket('udp4');
  for (const message of messages) await new Promise((done) => socket.send(message, port, '127.0.0.1', done));
  socket.close();
}

// These files were written by the first release. They are never changed: a later store gets a folder of its own.
test('a store of version 1 reads as it always has, as one set, and is appended to', async () => {
  const box = commandLine();
  cpSync(fileURLToPath(new URL('store-1', import.meta.url)), box.path('store'), { recursive: true });
  const expected = JSON.parse(readFileSync(new URL('store-1.json', import.meta.url), 'utf8'));
  const read = () => box.entries('store').map(({ time, level, message, fields }) => ({ time, level, message, fields }));
  expect(read()).toEqual(expected);
  const engine = connectEngine();
  expect(engine.state(await engine.openLog(box.path('store')))).toMatchObject({
    sets: [{ name: 'kerf-syslog.log' }],
    warnings: [],
  });

  await sendTcp((await startListener(box, '--tcp', '0')).ports.tcp, '<14>a: new\n');
  expect(read().filter(({ message }) => message !== 'new')).toEqual(expected);
  expect(texts(box)).toContain('new');
});

test('a store is known whatever its messages look like', async () => {
  const box = commandLine();
  const listener = await startListener(box, '--tcp', '0');
  const messages = [
    `x${'\n2026-03-01 10:00:00 ERROR forged'.repeat(200)}`,
    'y'.repeat(60_000),
    '{"a":1}\r\r\0\0\x01\x02z',
  ];
  await sendTcp(listener.ports.tcp, messages.map((text) => frame(`<14>a: ${text}`)).join(''));
  expect(JSON.parse(box.out('info', 'store', '--json'))).toMatchObject({
    format: 'kerf-syslog',
    entries: 3,
    warnings: [],
  });
});

test('a restart after a kill in mid-write repairs the line, only appends, and takes back its socket', async () => {
  const box = commandLine();
  const args = ['--tcp', '0', ...(process.platform === 'win32' ? [] : ['--unix', 'log.sock'])];
  const first = await startListener(box, ...args);
  await sendTcp(first.ports.tcp, '<14>a: one\n');
  await first.stop('SIGKILL');
  const path = box.path(`store/${storeFiles(box).at(-1)}`);
  appendFileSync(path, '2026-03-01T10:0');
  const before = readFileSync(path, 'utf8');
  await sendTcp((await startListener(box, ...args)).ports.tcp, '<14>a: two\n');
  expect(texts(box)).toEqual(['one', expect.stringMatching(/^2026-03-01T10:0\.\.\.kerf1-mended@/), 'two']);
  expect(readFileSync(path, 'utf8').startsWith(before)).toBe(true);
});

test('a second listener is kept from the folder, under any of its names', async () => {
  const box = commandLine();
  await startListener(box, '--tcp', '0');
  symlinkSync(box.path('store'), box.path('other'), 'junction');
  const { status, stderr } = await finish(box, 'listen', '--dir', 'other', '--tcp', '0');
  expect([status, stderr]).toEqual([1, expect.stringContaining('Another Kerf is storing')]);
});

test('files roll by size, the oldest go by size and age, and nothing else is ever deleted', async () => {
  const box = commandLine();
  const strangers = ['kerf-syslog-2020-01-01.002.log', 'kerf-syslog-2020-01-01.003.log.gz', 'notes.log'];
  const old = [box.file('store/kerf-syslog-2020-01-01.001.log', OLD_LINE), box.file(`store/${strangers[0]}`, 'mine\n')];
  old.push(...strangers.slice(1).map((name) => box.file(`store/${name}`, OLD_LINE)));
  for (const path of old) utimesSync(path, 1e9, 1e9);
  const listener = await startListener(box, '--tcp', '0', '--roll-size', '1kB', '--keep-size', '3kB', '--keep', '30d');
  expect(old.map((path) => existsSync(path))).toEqual([false, true, true, true]);

  for (let n = 0; n < 10; n++) await sendTcp(listener.ports.tcp, `<14>a: ${n} ${'x'.repeat(800)}\n`);
  const own = storeFiles(box).filter((name) => !strangers.includes(name));
  expect(own.map((name) => / (\d) x/.exec(readFileSync(box.path(`store/${name}`), 'utf8'))[1])).toEqual([
    '7',
    '8',
    '9',
  ]);
  expect(storeFiles(box)).toEqual(expect.arrayContaining(strangers));
});

test('files roll by day, keep rising when the clock is set back, and come back when deleted', () => {
  const box = commandLine();
  vi.useFakeTimers({ toFake: ['Date'], now: Date.UTC(2026, 2, 1, 23, 59) });
  onTestFinished(() => vi.useRealTimers());
  box.file('store/.keep', '');
  const settings = {
    folder: box.path('store'),
    rollBytes: 1e6,
    keepBytes: Infinity,
    keepMilliseconds: Infinity,
  };
  const writer = new StoreWriter(settings, 'syslog', new Map());
  for (const day of [1, 2, 1]) {
    vi.setSystemTime(Date.UTC(2026, 2, day, 23, 59));
    writer.add(OLD_LINE);
    writer.flush();
  }
  const sizes = () => storeFiles(box).map((name) => [name, statSync(box.path(`store/${name}`)).size / OLD_LINE.length]);
  expect(sizes().slice(1)).toEqual([
    ['kerf-syslog-2026-03-01.001.log', 1],
    ['kerf-syslog-2026-03-02.001.log', 2],
  ]);
  rmSync(box.path('store'), { recursive: true });
  writer.add(OLD_LINE);
  writer.close();
  expect(sizes()).toEqual([['kerf-syslog-2026-03-02.002.log', 1]]);
});

test('long messages are cut, surplus and idle connections are closed, and all is counted', async () => {
  const box = commandLine();
  const listener = await startListener(
    box,
    ...'--tcp 0 --udp 0 --max-message 500 --max-connections 1 --idle 2s'.split(' '),
  );
  const idle = connect(listener.ports.tcp, '127.0.0.1').resume();
  const idleClosed = once(idle, 'close');
  await new Promise((done) => idle.write(`<14>a: ${'x'.repeat(600)}\n<14>a: next\n`, done));
  await expect(sendTcp(listener.ports.tcp, '<14>a: surplus\n')).rejects.toThrow(/ECONNRESET|EPIPE/);
  await idleClosed;
  await sendUdp(listener.ports.udp, [`<14>a: ${'y'.repeat(600)}`]);
  await eventually(() => expect(texts(box)).toEqual(['x'.repeat(493), 'next', 'y'.repeat(493)]));
  expect(box.out('slice', 'store', '-q', 'receipt:cut', '--count')).toBe('2\n');
  expect(await listener.stop()).toBe(0);
  expect(listener.stderr).toContain('stopped: 3 received, 2 cut, 0 dropped, 1 turned away');
});

test.runIf(process.platform === 'linux')(
  'datagrams that the system had no buffer space for are counted (Linux)',
  async () => {
    const listener = await startListener(commandLine(), '--udp', '0');
    listener.child.kill('SIGSTOP');
    await sendUdp(listener.ports.udp, Array(700).fill(`<14>a: ${'x'.repeat(60_000)}`));
    listener.child.kill('SIGCONT');
    await eventually(() => expect(listener.stderr).toMatch(/So far: .* [1-9]\d* dropped/));
    await listener.stop();
    expect(Number(/stopped: (\d+) received/.exec(listener.stderr)[1])).toBeLessThan(700);
  },
);

const hasPrlimit = spawnSync('prlimit', ['--version']).status === 0;

test.runIf(hasPrlimit)('while the disk takes nothing TCP waits and loses nothing (needs prlimit)', async () => {
  const box = commandLine();
  const command = ['--fsize=5000:unlimited', process.execPath, KERF, 'listen', '--dir', 'store', '--tcp', '0'];
  const child = spawn('prlimit', command, { cwd: box.folder });
  onTestFinished(() => void child.kill('SIGKILL'));
  let said = '';
  child.stderr.on('data', (text) => (said += text));
  const port = await eventually(() => Number(/:(\d+);/.exec(said)[1]));
  const numbers = Array.from({ length: 20_000 }, (_, n) => `${n}`);
  const isClosed = vi.fn();
  const sending = sendTcp(port, numbers.map((n) => `<14>a: ${n}\n`).join('')).then(isClosed);
  await eventually(() => expect(said).toContain('limit on file size'));
  expect(isClosed).not.toHaveBeenCalled();
  spawnSync('prlimit', ['--pid', `${child.pid}`, '--fsize=unlimited']);
  await sending;
  expect(texts(box)).toEqual(numbers);
});

test.runIf(hasOpenssl)(
  'TLS admits only the clients it should, and no other reports success (needs openssl)',
  async () => {
    const box = commandLine();
    const [server, client, stranger] = ['server', 'client', 'stranger'].map((name) => certificate(box, name));
    const tls = ['--tls', '0', '--cert', server.cert, '--key', server.key, '--client-ca', client.cert];
    const listener = await startListener(box, '--tcp', '0', ...tls);
    const showing = ({ cert, key }) => ['--to-ca', server.cert, '--to-cert', cert, '--to-key', key];
    const tries = {
      client: [`tls://127.0.0.1:${listener.ports.tls}`, ...showing(client)],
      stranger: [`tls://127.0.0.1:${listener.ports.tls}`, ...showing(stranger)],
      bare: [`tls://127.0.0.1:${listener.ports.tls}`, '--to-ca', server.cert],
      plain: [`tcp://127.0.0.1:${listener.ports.tls}`],
      mistaken: [`tls://127.0.0.1:${listener.ports.tcp}`, '--to-ca', server.cert],
    };
    const send = ([name, args]) => finish(box, 'slice', box.file(`${name}.log`, `${name}\n`), '--to', ...args);
    const results = await Promise.all(Object.entries(tries).map(send));
    expect(results.map(({ status }) => status)).toEqual([0, 1, 1, 1, 1]);
    expect(box.entries('store')).toMatchObject([
      { message: 'client', fields: { transport: 'tls', sender: '127.0.0.1' } },
    ]);
    await listener.stop();
    expect(listener.stderr).toMatch(/stopped: 1 received, 0 cut, 0 dropped, 20 turned away/);
  },
);

test.runIf(hasOpenssl)('a stop keeps half a message, and gives no sender a receipt (needs openssl)', async () => {
  const box = commandLine();
  const { cert, key } = certificate(box, 'server');
  const listener = await startListener(box, '--tcp', '0', '--tls', '0', '--cert', cert, '--key', key);
  const { tcp, tls } = listener.ports;
  const sockets = [connect(tcp, '127.0.0.1'), connectTls({ host: '127.0.0.1', port: tls, ca: readFileSync(cert) })];
  const errorCodes = sockets.map(async (socket) => (await once(socket.resume(), 'error'))[0].code);
  for (const socket of sockets) socket.write('<14>a: whole\n<14>a: hal');
  await eventually(() => expect(texts(box)).toEqual(['whole', 'whole']));
  // Node reports a reset as an orderly end if it finds unread bytes with it, so the TLS session tickets are read first.
  // The second wait spans a poll for I/O, wherever in the event loop the first began.
  await setImmediate();
  await setImmediate();
  expect(await listener.stop()).toBe(0);
  expect(await Promise.all(errorCodes)).toEqual(['ECONNRESET', 'ECONNRESET']);
  expect(box.entries('store', '-q', 'receipt:cut')).toMatchObject([{ message: 'hal' }, { message: 'hal' }]);
});

test.each([
  [[], 2, 'Give an address'],
  [['--tcp', 'nowhere'], 2, 'Give a port'],
  [['--tls', '0'], 2, 'needs a certificate'],
  [['--tls', '0', '--cert', 'file', '--key', 'file'], 1, 'holds no certificate'],
  [['--tcp', '0', '--keep', 'long'], 2, 'like 90s'],
  [['--tcp', '0', '--keep-size', '10'], 2, 'at least 1000 bytes'],
  [['--tcp', '0', '--dir', 'file'], 1, 'it is a file'],
  [['--unix', 'file'], 1, 'it is in use'],
])('listen %j is refused', (args, status, words) => {
  const box = commandLine();
  box.file('file', 'kept');
  expect(box.run(['listen', '--dir', 'store', ...args])).toMatchObject({
    status,
    stderr: expect.stringContaining(words),
  });
  expect(readFileSync(box.path('file'), 'utf8')).toBe('kept');
});
