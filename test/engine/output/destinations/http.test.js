// What all destinations share, through the one that posts JSON lines.
import { appendFileSync, readFileSync } from 'node:fs';
import { createServer as createHttpsServer } from 'node:https';
import { connect } from 'node:net';
import { expect, test, vi } from 'vitest';
import { commandLine, parseLines } from '../../../support/command.js';
import { certificate, downReceiver, eventually, finish, hasOpenssl } from '../../../support/network.js';
import { scratch } from '../../../support/scratch.js';
import { failureOf, jsonLog, send, startHttp, textLog } from './sending.js';

const pauses = vi.hoisted(() => []);
vi.mock('node:timers/promises', async (original) => ({
  ...(await original()),
  setTimeout: async (milliseconds) => void pauses.push(milliseconds),
}));

const entriesOf = (requests) => requests.flatMap(({ body }) => parseLines(body));
const messagesOf = (requests) => entriesOf(requests).map(({ message }) => message);
const numbered = (count, padding = '') => Array.from({ length: count }, (_unused, index) => `entry ${index}${padding}`);

test('the command posts the entries as jsonl, with secrets from the environment, and resumes', async () => {
  const box = commandLine();
  const { host, requests } = await startHttp();
  box.file('a.log', textLog('one order=7', 'two\n\tat A.b'));
  vi.stubEnv('TOKEN', 'made&up-token');
  const args = [
    '--to',
    `http://${host}/in?key=\${TOKEN}`,
    '--to-header',
    'X-Token: ${TOKEN}',
    '--to-position',
    'position',
  ];
  for (let run = 0; run < 2; run++)
    expect(await finish(box, 'slice', 'a.log', ...args)).toEqual({ status: 0, stderr: '' });
  expect(entriesOf(requests)).toEqual(box.entries('a.log'));
  const headers = { 'x-token': 'made&up-token', 'content-type': 'application/x-ndjson' };
  expect(requests[0]).toMatchObject({ method: 'POST', url: '/in?key=made%26up-token', headers });
});

test('a large log arrives in order, one request of limited size at a time', async () => {
  let open = 0;
  const { host, requests } = await startHttp(async () => {
    const isAlone = ++open === 1;
    await new Promise(setImmediate);
    open--;
    return [isAlone ? 200 : 409];
  });
  const messages = numbered(8000, ` ${'x'.repeat(300)}`);
  await send(scratch().file('a.log', textLog(...messages)), `http://${host}`);
  expect(messagesOf(requests)).toEqual(messages);
  expect(Math.max(...requests.map(({ body }) => body.length))).toBeLessThanOrEqual(2 ** 20);
});

test('a busy receiver is left alone for as long as it asks, and gets twice the attempts', async () => {
  const { host } = await startHttp((_request, number) => (number < 4 ? [429, '', { 'retry-after': '7' }] : [200]));
  pauses.length = 0;
  const { sent, retries } = await send(scratch().file('a.log', textLog('one')), `http://${host}`, { attempts: 2 });
  expect([sent, pauses]).toEqual([1, [7000, 7000, 7000]]);
  expect([retries[0], retries.at(-1)]).toEqual([
    `Cannot send to http://${host}: it answered 429 Too Many Requests.`,
    null,
  ]);
});

test('a refused batch is halved until the entries at fault are alone', async () => {
  const kept = [];
  const { host } = await startHttp((request) =>
    /entry (3|40)"/.test(request.body) ? [400, 'no\x1b way.'] : (kept.push(request), [200]),
  );
  const messages = numbered(50);
  const { sent, refusals } = await send(scratch().file('a.log', textLog(...messages)), `http://${host}`);
  expect(messagesOf(kept)).toEqual(messages.toSpliced(40, 1).toSpliced(3, 1));
  expect(sent).toBe(48);
  expect(refusals).toEqual(
    [3, 40].map((index) => ({
      source: expect.stringMatching(/a\.log$/),
      offset: textLog(...messages.slice(0, index)).length,
      reason: 'it answered 400 Bad Request (no way.)',
    })),
  );
});

test('following goes on after a refusal, and a stop then has status 1', async () => {
  const box = commandLine();
  const { host, requests } = await startHttp(({ body }) => [body.includes('rude') ? 422 : 200]);
  const path = box.file('a.log', textLog('rude'));
  const running = box.start('slice', 'a.log', '-f', '--to', `http://${host}`);
  await eventually(() => expect(running.stderr).toContain('byte 0 of a.log was refused'));
  appendFileSync(path, textLog('polite'));
  await eventually(() => expect(messagesOf(requests)).toEqual(['rude', 'polite']));
  running.child.kill('SIGTERM');
  expect(await running.closed).toBe(1);
  expect(running.stderr).toContain('1 entry was refused, and 1 delivered');
});

test('a receiver that refuses everything stops the run', async () => {
  const { host, requests } = await startHttp(() => [400]);
  expect(await failureOf(send(scratch().file('a.log', textLog(...numbered(1000))), `http://${host}`))).toContain(
    'refuses every entry',
  );
  expect(requests.length).toBeLessThan(60);
});

test('an oversized entry is shortened and marked, or refused if it has too many fields', async () => {
  const { host, requests } = await startHttp();
  const wide = Object.fromEntries(numbered(200).map((name) => [name, 1]));
  const path = scratch().file(
    'a.log',
    jsonLog({ msg: '😀'.repeat(2000), order: 7 }, { msg: 'wide', ...wide }, 'short'),
  );
  const counts = await send(path, `http://${host}`, { maxMessageBytes: 2048 });
  expect(counts).toMatchObject({ sent: 2, cut: 1, refused: 1 });
  const [long, short] = entriesOf(requests);
  expect(long).toMatchObject({ cut: true, fields: { order: 7 } });
  expect(long.message).toMatch(/^😀+\.\.\.\(cut from 8000 bytes\)$/u);
  expect(Buffer.byteLength(JSON.stringify(long))).toBeLessThan(2048);
  expect(short.message).toBe('short');
});

test('a failover address takes over', async () => {
  const [first, second] = [await startHttp(() => [503]), await startHttp()];
  await send(scratch().file('a.log', textLog('one')), [`http://${first.host}`, `http://${second.host}`]);
  expect(messagesOf(second.requests)).toEqual(['one']);
});

test('no message shows a secret, even if the server quotes it', async () => {
  const path = scratch().file('a.log', textLog('one'));
  const { host, requests } = await startHttp(({ url, headers }) => [
    401,
    `${url} ${headers.authorization} ${headers['x-key']} Madeup7pw`,
  ]);
  const options = { attempts: Infinity, headers: ['X-Key: Madeup7header'] };
  const failure = await failureOf(send(path, `http://me:Madeup7pw@${host}/in?token=Madeup7token`, options));
  expect(failure).toBe(
    `Cannot send to http://${host}/…: it answered 401 Unauthorized (/in?token=*** Basic *** *** ***). Check the user, password or token.`,
  );
  expect(requests.map(({ headers }) => headers.authorization)).toEqual([`Basic ${btoa('me:Madeup7pw')}`]);

  for (const scheme of ['http', 'postgres', 'mongodb', 'loki', 'splunk', 'opensearch', 'gelf', 'tcp', 'other'])
    for (const login of ['me:Madeup/7pw', 'me:Madeup?7pw', 'me:Madeup#7pw', 'me:Madeup%7pw', 'me:1/Madeup'])
      expect(await failureOf(send(path, `${scheme}://${login}@127.0.0.1:1/a`))).toMatch(
        /^Cannot send to "\w+:\/\/…@127(?!.*Madeup)/,
      );
  expect(await failureOf(send(path, 'http://me:${KERF_UNSET}@127.0.0.1:1'))).toContain('KERF_UNSET is not set');
});

test.skipIf(!hasOpenssl)('TLS is verified, directly and through a proxy (needs openssl)', async () => {
  const box = scratch();
  const path = box.file('a.log', textLog('one'));
  const { cert, key } = certificate(box, 'server');
  const secure = await startHttp(undefined, (handle) =>
    createHttpsServer({ cert: readFileSync(cert), key: readFileSync(key) }, handle),
  );
  const url = `https://${secure.host}`;
  expect(await failureOf(send(path, url, { attempts: Infinity }))).toContain(
    'not signed by an authority that Kerf trusts',
  );
  await send(path, url, { ca: cert });

  const proxy = await startHttp();
  const tunnels = [];
  proxy.server.on('connect', (request, socket) => {
    tunnels.push([request.url, request.headers['proxy-authorization']]);
    const far = connect(secure.server.address().port, '127.0.0.1', () => socket.write('HTTP/1.1 200 OK\r\n\r\n'));
    socket
      .on('error', () => {})
      .pipe(far.on('error', () => {}))
      .pipe(socket);
  });
  vi.stubEnv('no_proxy', 'example.test');
  vi.stubEnv('https_proxy', `http://me:pw@${proxy.host}`);
  expect(await failureOf(send(path, url))).toContain('not signed by an authority that Kerf trusts');
  await send(path, url, { ca: cert });
  expect(tunnels.at(-1)).toEqual([secure.host, `Basic ${btoa('me:pw')}`]);
  expect(messagesOf(secure.requests)).toEqual(['one', 'one']);
});

test('the proxy variables are honoured, and a proxy that is down is named', async () => {
  const path = scratch().file('a.log', textLog('one'));
  const [proxy, direct] = [await startHttp(), await startHttp()];
  vi.stubEnv('no_proxy', 'example.test');
  vi.stubEnv('http_proxy', `http://${proxy.host}`);
  await send(path, `http://${direct.host}/in`);
  expect([proxy.requests[0].url, messagesOf(proxy.requests), direct.requests]).toEqual([
    `http://${direct.host}/in`,
    ['one'],
    [],
  ]);

  const { port } = await downReceiver();
  vi.stubEnv('http_proxy', `http://me:Madeup7pw@127.0.0.1:${port}`);
  expect(await failureOf(send(path, `http://${direct.host}`))).toContain(
    `: the proxy 127.0.0.1:${port} cannot be reached`,
  );
  vi.stubEnv('no_proxy', '127.0.0.1');
  await send(path, `http://${direct.host}`);
  expect(messagesOf(direct.requests)).toEqual(['one']);
});
