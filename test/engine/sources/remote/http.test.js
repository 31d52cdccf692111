import { readFileSync, readdirSync } from 'node:fs';
import { createServer as createTlsServer } from 'node:https';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { describeRequestError } from '../../../../electron/engine/io/remote/http/request-errors.ts';
import { createTransport } from '../../../../electron/engine/io/remote/http/http-transport.ts';
import { describeAddress, parseRemoteAddress, storableSource } from '../../../../shared/source/remote-address.ts';
import { parseLines } from '../../../support/command.js';
import { connectEngine } from '../../../support/engine.js';
import { certificate, eventually, hasOpenssl } from '../../../support/network.js';
import { scratch } from '../../../support/scratch.js';
import { OUTSIDE_VARIABLES, sendFile, startCommand, startWebServer, timedLines } from '../../../support/web-server.js';

for (const name of OUTSIDE_VARIABLES) delete process.env[name];

const LOG = timedLines(3000);
const serve = (answer, options) => startWebServer(onTestFinished, answer, options);
const run = (args, variables, box = scratch()) => startCommand(onTestFinished, box, args, variables).ended;

/** The transport alone, for a file at `/a.log`. */
function connect({ host }, login = '') {
  const transport = createTransport({ scheme: 'http', authority: login + host });
  onTestFinished(() => transport.close());
  const read = async ({ version }, offset, length) =>
    Buffer.from(await transport.read({ path: '/a.log', offset, length, version })).toString();
  return { stat: () => transport.stat('/a.log'), read };
}

describe('a server that', () => {
  const encoded = (name, encode) => (_request, response) =>
    response.writeHead(200, { 'content-encoding': name }).end(encode(LOG));
  test.each([
    ['sends ranges', false, (request, response) => sendFile(request, response, LOG)],
    ['gives no ETag', false, (request, response) => sendFile(request, response, LOG, { headers: {} })],
    [
      'sends less than it is asked for',
      false,
      (request, response) => {
        const [from, to] = request.headers.range.match(/\d+/g).map(Number);
        sendFile({ headers: { range: `bytes=${from}-${Math.min(to, from + 999)}` } }, response, LOG);
      },
    ],
    ['ignores ranges', true, (request, response) => sendFile(request, response, LOG, { takesRanges: false })],
    [
      'sends another range',
      true,
      ({ headers }, response) => sendFile({ headers: headers.range ? { range: 'bytes=7-20' } : {} }, response, LOG),
    ],
    ['always uses gzip', true, encoded('gzip', gzipSync)],
    ['always uses deflate', true, encoded('deflate', deflateSync)],
    ['uses two encodings', true, encoded('gzip, br', (text) => brotliCompressSync(gzipSync(text)))],
    [
      'sends ranges of encoded bytes',
      true,
      (request, response) => sendFile(request, response, gzipSync(LOG), { headers: { 'content-encoding': 'gzip' } }),
    ],
  ])('%s gives the right bytes', async (_name, isFetchedWhole, answer) => {
    scratch();
    const file = connect(await serve(answer));
    const stat = await file.stat();
    expect(stat).toMatchObject({ size: LOG.length, isFetchedWhole });
    expect(await file.read(stat, 50_000, 9000)).toBe(LOG.slice(50_000, 59_000));
  });

  test('is busy or drops the connection at first is asked again', async () => {
    const faults = [(response) => response.writeHead(503).end(), (response) => response.destroy()];
    const server = await serve((request, response) => faults.shift()?.(response) ?? sendFile(request, response, LOG));
    expect((await connect(server).stat()).size).toBe(LOG.length);
  });

  test.each([
    ['cuts an encoded file short', { 'content-encoding': 'gzip' }, gzipSync(LOG).subarray(0, 900), /not valid gzip/],
    ['sends a login page', { 'content-type': 'text/html' }, '<!DOCTYPE html><form>', /it is a web page/],
  ])('%s is refused', async (_name, headers, body, message) => {
    scratch();
    const server = await serve((_request, response) => response.writeHead(200, headers).end(body));
    await expect(connect(server).stat()).rejects.toThrow(message);
  });

  test('breaks off a whole file gives no part of it', async () => {
    scratch();
    const server = await serve((_request, response) => response.write(LOG, () => response.destroy()));
    await expect(connect(server).stat()).rejects.toThrow('the connection broke off');
  });

  test('redirects to another does not pass on the login', async () => {
    const other = await serve((request, response) => sendFile(request, response, LOG));
    const first = await serve(({ url }, response) =>
      response.writeHead(302, { location: url === '/a.log' ? 'b.log' : `${other.url}/c.log` }).end(),
    );
    const file = connect(first, 'ann:p%40ss@');
    expect(await file.read(await file.stat(), 10, 20)).toBe(LOG.slice(10, 30));
    const loginsOf = ({ requests }) => [...new Set(requests.map(({ headers }) => headers.authorization))];
    expect([loginsOf(first), loginsOf(other)]).toEqual([[`Basic ${btoa('ann:p@ss')}`], [undefined]]);
  });

  test('redirects in a circle is refused', async () => {
    const server = await serve((_request, response) => response.writeHead(301, { location: '/a.log' }).end());
    await expect(connect(server).stat()).rejects.toThrow('redirects more than 10 times');
  });
});

test.each([
  ['has grown', LOG + timedLines(1), true, LOG.slice(0, 99)],
  ['is edited', LOG.replace('INFO', 'WARN'), true, ''],
  ['is replaced by a longer one', timedLines(4000, { first: 9 }), true, ''],
  ['is emptied', '', true, ''],
  ['is replaced, with no ETag to show it', LOG.replaceAll('INFO', 'WARN'), false, ''],
])('a read after the file %s', async (_name, later, hasEtag, expected) => {
  let content = LOG;
  const file = connect(
    await serve((request, response) => sendFile(request, response, content, hasEtag ? {} : { headers: {} })),
  );
  const stat = await file.stat();
  content = later;
  expect(await file.read(stat, 0, 99)).toBe(expected);
});

test('a jump fetches little, and merges with a local file and a compressed one', async () => {
  const big = Buffer.from(timedLines(300_000));
  const small = gzipSync(timedLines(2, { first: 86_400, text: 'compressed' }));
  const server = await serve((request, response) =>
    sendFile(request, response, request.url === '/big.log' ? big : small, { headers: { etag: '"1"' } }),
  );
  const box = scratch();
  box.file('local.log', timedLines(2, { first: 86_400, text: 'local' }));
  const sources = [`${server.url}/big.log`, 'local.log', `${server.url}/old.log.gz`];
  const { stdout, stderr } = await run(
    ['slice', ...sources, '--since', '2026-03-02', '--assume-sorted', '--head', '4'],
    {},
    box,
  );
  const second = (text) => timedLines(1, { first: 86_400, text });
  expect(stdout, stderr).toBe(second() + second('local') + second('compressed') + timedLines(1, { first: 86_401 }));
  expect(server.sentBytes()).toBeLessThan(big.length / 4);
});

test('a file that is replaced during a read fails the command', async () => {
  const versions = [timedLines(100_000), timedLines(100_000, { text: 'request denied' })].map((text) =>
    Buffer.from(text),
  );
  const server = await serve((request, response) => {
    const version = Number(server.sentBytes() > 2e6);
    sendFile(request, response, versions[version], { headers: { etag: `"${version}"` } });
  });
  const { status, stdout, stderr } = await run(['slice', `${server.url}/a.log`]);
  expect([status, stdout.includes('denied')]).toEqual([1, false]);
  expect(stderr).toMatch(/a\.log.* (changed|truncated|rewritten)/);
});

test('following takes in growth and a replacement, with and without ranges', async () => {
  const contents = { '/ranges.log': timedLines(2, { text: 'ranges' }), '/whole.log': timedLines(2, { text: 'whole' }) };
  const server = await serve((request, response) =>
    sendFile(request, response, contents[request.url], { takesRanges: request.url === '/ranges.log' }),
  );
  const running = startCommand(onTestFinished, scratch(), [
    'slice',
    '-f',
    ...Object.keys(contents).map((path) => server.url + path),
  ]);
  const shows = (count) =>
    eventually(() => {
      for (const text of ['ranges', 'whole'])
        expect(running.stdout.match(new RegExp(`.* ${text} .*\n`, 'g'))?.join('')).toBe(timedLines(count, { text }));
    });
  await shows(2);
  for (const text of ['ranges', 'whole']) contents[`/${text}.log`] = timedLines(4, { text });
  await shows(4);
  for (const text of ['ranges', 'whole']) contents[`/${text}.log`] = timedLines(1, { first: 4, text });
  await shows(5);
  expect(running.stderr).toContain('whole.log whole');
});

test('each failure is named without its secrets, and the other sources go on', async () => {
  const server = await serve((request, response) => {
    const status = Number(request.url.slice(1, 4));
    if (status) response.writeHead(status).end(request.url);
    else if (request.url.startsWith('/empty')) sendFile(request, response, '');
    else if (!request.url.startsWith('/slow')) sendFile(request, response, timedLines(1));
  });
  const down = await serve(() => {});
  down.close();
  const paths = ['401', '404', '500', 'slow', 'empty', 'good'];
  const sources = [...paths.map((path) => `${server.host}/${path}`), `${down.host}/down`];
  const addresses = sources.map((source) => `http://ann:hunter/2@${source}.log?signature=hunter/3`);
  const { status, stdout, stderr } = await run(['slice', ...addresses, '-o', 'jsonl'], { KERF_REMOTE_TIMEOUT: '3' });
  expect(parseLines(stdout).map(({ source }) => source)).toEqual([`${server.host}/good.log`]);
  for (const cause of [
    /401\.log.*401 Unauthorized/,
    /404\.log.*no such file/,
    /500\.log.*500 Internal/,
    /slow\.log.*has not answered/,
    /down\.log.*refused/,
  ])
    expect(stderr).toMatch(cause);
  expect([status, stdout + stderr]).toEqual([1, expect.not.stringContaining('hunter')]);
});

test('an unknown host is named', () => {
  const error = Object.assign(new Error('getaddrinfo'), { code: 'ENOTFOUND' });
  expect(describeRequestError(error, 'Cannot read it').message).toContain('there is no host of that name');
});

test('addresses that differ only in their query are merged as two sources', async () => {
  const server = await serve((request, response) =>
    sendFile(request, response, timedLines(2, { text: request.url.at(-1) })),
  );
  const { stdout } = await run(['slice', `${server.url}/log?id=a`, `${server.url}/log?id=\${ID}`, '-o', 'jsonl'], {
    ID: 'b',
  });
  const entries = parseLines(stdout).map(({ source, message }) => `${source.slice(server.host.length)} ${message}`);
  expect(entries).toEqual(['/log a n=0', '/log#2 b n=0', '/log a n=1', '/log#2 b n=1']);
});

test.skipIf(!hasOpenssl)('a certificate must be trusted (needs openssl)', async () => {
  const box = scratch();
  const { cert, key } = certificate(box, 'server');
  const create = (answer) => createTlsServer({ cert: readFileSync(cert), key: readFileSync(key) }, answer);
  const server = await serve((request, response) => sendFile(request, response, LOG), { create, scheme: 'https' });
  const count = (variables) => run(['slice', `${server.url}/a.log`, '--count'], variables, box);
  expect((await count()).stderr).toContain('its certificate is not trusted. Set NODE_EXTRA_CA_CERTS');
  expect((await count({ NODE_EXTRA_CA_CERTS: cert })).stdout).toBe('3000\n');
});

test('HTTP_PROXY and NO_PROXY are honoured', async () => {
  const origin = await serve((request, response) => sendFile(request, response, timedLines(1)));
  const proxy = await serve((request, response) => sendFile(request, response, timedLines(2)));
  const count = async (variables) => (await run(['slice', `${origin.url}/a.log`, '--count'], variables)).stdout;
  expect(await count({ HTTP_PROXY: proxy.url })).toBe('2\n');
  expect(proxy.requests[0].url).toBe(`${origin.url}/a.log`);
  expect(await count({ HTTP_PROXY: proxy.url, NO_PROXY: '127.0.0.1' })).toBe('1\n');
});

test.each([
  ['https://ann:secret@host/a.log?sig=secret', 'https://…@host/a.log?…'],
  ['https://secret@host:8443/a.log', 'https://…@host:8443/a.log'],
  ['https://ann:se/c?r#et@host/a.log', 'https://…@host/a.log'],
  ['https://host?secret', 'https://host/?…'],
  ['https://ann:${PASSWORD}@host/a.log?sig=${SIG}', 'https://ann:${PASSWORD}@host/a.log?sig=${SIG}'],
  ['http://[::1]:80/a@b.log', 'http://[::1]:80/a@b.log'],
  ['s3://logs/app-?.log', 's3://logs/app-?.log'],
])('%s is stored as %s', (typed, stored) => {
  expect([storableSource(typed), storableSource(stored)]).toEqual([stored, stored]);
  expect(describeAddress(parseRemoteAddress(typed))).not.toMatch(/secret|ann/);
});

test('the window shows and stores no secret of an address', async () => {
  const box = scratch();
  const server = await serve((request, response) => sendFile(request, response, LOG));
  const files = { paths: [`http://ann:hunter2@${server.host}/a.log?signature=hunter3`] };
  const engine = connectEngine();
  const log = await engine.openLog(...files.paths);
  const view = await engine.openView(log);
  const { rows } = await engine.call('readRows', { view, from: [], direction: 'forward', count: 1 });
  const position = { source: rows[0].source, offset: rows[0].offset };
  const tab = {
    name: engine.state(log).name,
    files,
    commands: [],
    hasStreams: false,
    view: { query: '', range: null },
    hidden: [],
    columns: [],
    follows: false,
    top: 0,
  };
  await engine.call('storeTab', { log, tab, position, active: true });
  await engine.call('addBookmark', { log, position, note: 'here' });
  const shown = [
    engine.state(log),
    await engine.call('writeCommand', { view, files }),
    await engine.call('listBookmarks', { log }),
  ];
  const names = readdirSync(box.path('.kerf')).filter((name) => name.endsWith('.json'));
  expect(names).toEqual(expect.arrayContaining(['bookmarks.json', 'tabs.json']));
  const stored = names.map((name) => readFileSync(box.path(`.kerf/${name}`), 'utf8'));
  expect(JSON.stringify([shown, stored])).not.toContain('hunter');
  const { tabs } = await engine.call('readTabs', null);
  await expect(engine.openLog(...tabs[0].files.paths)).rejects.toThrow('Open the full address again');
});
