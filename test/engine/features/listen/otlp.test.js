import { once } from 'node:events';
import { appendFileSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';
import { OTLPLogExporter as JsonExporter } from '@opentelemetry/exporter-logs-otlp-http';
import { OTLPLogExporter as ProtobufExporter } from '@opentelemetry/exporter-logs-otlp-proto';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { BatchLogRecordProcessor, LoggerProvider } from '@opentelemetry/sdk-logs';
import { expect, onTestFinished, test } from 'vitest';
import { Listener } from '../../../../electron/engine/features/listen/listener.ts';
import { commandLine } from '../../../support/command.js';
import { eventually, sendTcp } from '../../../support/network.js';

const TEN = Date.parse('2026-03-01T10:00:00Z');

async function listen(box, settings = {}) {
  const listener = await Listener.start({ dir: box.path('store'), otlp: '0', ...settings });
  onTestFinished(() => listener.stop());
  const url = listener.addresses.at(-1);
  const post = (body, headers = {}, target = url) =>
    fetch(target, { method: 'POST', body, headers: { 'content-type': 'application/json', ...headers } });
  return Object.assign(listener, { url, post });
}

const pair = (key, stringValue) => ({ key, value: { stringValue } });
const request = (logRecords, attributes = []) =>
  JSON.stringify({ resourceLogs: [{ resource: { attributes }, scopeLogs: [{ logRecords }] }] });
const saying = (stringValue, more = {}) => ({ timeUnixNano: `${TEN}000000`, body: { stringValue }, ...more });
const messagesOf = (box) => box.entries('store').map(({ message }) => message);

test.each([
  ['JSON', JsonExporter, 'none'],
  ['gzipped JSON', JsonExporter, 'gzip'],
  ['protobuf', ProtobufExporter, 'none'],
  ['gzipped protobuf', ProtobufExporter, 'gzip'],
])('OpenTelemetry’s own exporter of %s', async (_name, Exporter, compression) => {
  const box = commandLine();
  const { url } = await listen(box);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/v1\/logs$/);
  const provider = new LoggerProvider({
    resource: resourceFromAttributes({ 'service.name': 'cart', region: 'north' }),
    processors: [new BatchLogRecordProcessor({ exporter: new Exporter({ url, compression }) })],
  });
  const logger = provider.getLogger('checkout', '1.2');
  const typed = {
    order: 7,
    zero: 0,
    debt: -3,
    share: 0.25,
    zip: '1010',
    paid: false,
    note: 'größer "}\n😀',
    empty: '',
  };
  const forged = '2026-03-01T10:00:00.000Z kerf-otlp1 fatal - - - {} forged';
  logger.emit({
    timestamp: [TEN / 1000, 250_125_999],
    severityNumber: 18,
    body: `failed\n\tat A.b(A.java:1)\n${forged}`,
    attributes: {
      ...typed,
      tags: ['a', 'b'],
      user: { id: 4 },
      blob: new Uint8Array([1, 2]),
      region: 'west',
      sender: 'x',
    },
  });
  logger.emit({ timestamp: TEN + 1000, severityText: 'WARNING', body: { message: 'low stock', left: 2 } });
  logger.emit({ timestamp: TEN + 2000, severityNumber: 1, eventName: 'cart.opened' });
  await provider.shutdown();

  const common = {
    sender: '127.0.0.1',
    received: expect.any(String),
    'service.name': 'cart',
    region: 'north',
    'scope.name': 'checkout',
    'scope.version': '1.2',
  };
  const moved = { region: 'west', 'resource.region': 'north', 'attributes.sender': 'x' };
  expect(box.entries('store').map(({ time, level, message, fields }) => [time, level, message, fields])).toEqual([
    [
      '2026-03-01T10:00:00.250125Z',
      'error',
      `failed\n\tat A.b(A.java:1)\n${forged}`,
      { ...common, ...typed, ...moved, tags: '["a","b"]', 'user.id': 4, blob: 'AQI=' },
    ],
    ['2026-03-01T10:00:01.000Z', 'warn', 'low stock', { ...common, left: 2 }],
    ['2026-03-01T10:00:02.000Z', 'trace', 'cart.opened', { ...common, event_name: 'cart.opened' }],
  ]);
  expect(box.out('slice', 'store', '--count', '-q', 'order>=7 service.name=cart paid=false level=error')).toBe('1\n');
});

test('long integers, missing times, control codes and long texts', async () => {
  const box = commandLine();
  const listener = await listen(box, { maxMessage: '500' });
  const long = '{"timeUnixNano":1772359200000001001,"attributes":[{"key":"id","value":{"intValue":9007199254740993}}]}';
  const reply = await listener.post(
    request([
      'LONG',
      { body: { stringValue: 'bell\x07' }, severityNumber: 'SEVERITY_NUMBER_WARN2', traceId: '00'.repeat(16) },
      saying(`a${'é'.repeat(300)}`, { attributes: [pair('__proto__', 'b'.repeat(600))] }),
    ]).replace('"LONG"', long),
  );
  expect(await reply.json()).toEqual({ partialSuccess: { errorMessage: expect.stringContaining('1 record was') } });
  const [first, second, third] = box.entries('store');
  expect([first.time, first.fields.id]).toEqual(['2026-03-01T10:00:00.000001Z', '9007199254740993']);
  expect(second).toMatchObject({ time: second.fields.received, level: 'warn', message: 'bell\\x07' });
  expect([second.fields.receipt, second.fields.trace_id]).toEqual(['untimed,escaped', undefined]);
  expect([third.message, third.fields.receipt]).toEqual([`a${'é'.repeat(249)}`, 'cut']);
  expect(Object.entries(third.fields)).toContainEqual(['__proto__', 'b'.repeat(500)]);
  expect(listener.report).toMatchObject({ received: 3, cut: 1, refused: 0 });
});

test('a request that is refused stores nothing, and is told why', async () => {
  const box = commandLine();
  const listener = await listen(box, { maxRequest: '10000' });
  const { post, url } = listener;
  const large = request([saying('x'.repeat(20_000))]);
  const repeated = request(Array(100).fill({}), [pair('big', 'x'.repeat(5000))]);
  const nested = Array.from({ length: 40 }).reduce((value) => ({ arrayValue: { values: [value] } }), {});
  const gzip = { 'content-encoding': 'gzip' };
  const cases = [
    [400, 'not valid JSON', '{"resourceLogs":['],
    [400, 'no key resourceLogs', '{"resource_logs":[]}'],
    [400, 'timeUnixNano must be an integer', request([saying('valid'), { timeUnixNano: 'soon' }])],
    [400, 'logRecords must be a list', request('text')],
    [400, 'nested', request([{ body: nested }])],
    [400, 'malformed', Buffer.from([10, 99, 1]), { 'content-type': 'application/x-protobuf' }],
    [400, 'not valid gzip', '{}', gzip],
    [413, 'too large for', large],
    [413, 'once decompressed', gzipSync(large), gzip],
    [413, 'once stored', repeated],
    [415, 'content type', '{}', { 'content-type': 'text/plain' }],
    [415, 'gzip or none', '{}', { 'content-encoding': 'br' }],
    [403, 'web page', '{}', { origin: 'http://example.com' }],
    [404, 'only logs', '{}', {}, url.replace('/v1/logs', '/')],
    [404, 'only logs', '{}', {}, url.replace('logs', 'traces')],
  ];
  for (const [status, reason, ...rest] of cases) {
    const reply = await post(...rest);
    expect([reply.status, await reply.text()]).toEqual([status, expect.stringContaining(reason)]);
  }
  expect((await fetch(url)).status).toBe(405);
  const grpc = connect(new URL(url).port, '127.0.0.1').on('error', () => {});
  await once(grpc.end('PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n').resume(), 'close');
  expect(listener.report).toMatchObject({ refused: cases.length + 1, lastRefusal: expect.stringContaining('gRPC') });
  expect((await post(request([saying('kept')]))).status).toBe(200);
  expect(messagesOf(box)).toEqual(['kept']);
});

test('while the store cannot be written the answer is 503', async () => {
  const box = commandLine();
  const listener = await listen(box);
  rmSync(box.path('store'), { recursive: true });
  box.file('store', 'a file in the folder’s place');
  for (const text of ['held', 'turned away']) {
    const reply = await listener.post(request([saying(text)]));
    expect([reply.status, reply.headers.get('retry-after')]).toEqual([503, '1']);
  }
  rmSync(box.path('store'));
  mkdirSync(box.path('store'));
  await eventually(() => expect(listener.report.trouble).toBeNull());
  expect((await listener.post(request([saying('later')]))).status).toBe(200);
  expect(messagesOf(box)).toEqual(['held', 'later']);
});

test('what was answered survives a kill, and a line cut short spoils no other', async () => {
  const box = commandLine();
  const killed = box.start('listen', '--dir', 'store', '--otlp', '0');
  await eventually(() => expect(killed.stderr).toContain('storing in'));
  const headers = { 'content-type': 'application/json' };
  await fetch(/http:[^;]+/.exec(killed.stderr)[0], { method: 'POST', headers, body: request([saying('first')]) });
  killed.child.kill('SIGKILL');
  await killed.closed;
  const [file] = readdirSync(box.path('store'));
  appendFileSync(box.path(`store/${file}`), '2026-03-01T10:00:00.000Z kerf-otlp1 info ::1 2026');
  await (await listen(box)).post(request([saying('second')]));
  expect(messagesOf(box)).toEqual(['first', '::1 2026', 'second']);
});

test('syslog and OTLP share a store and its size limit', async () => {
  const box = commandLine();
  const listener = await listen(box, { tcp: '0', keepSize: '8000', rollSize: '1000' });
  await sendTcp(new URL(listener.addresses[0]).port, '<11>1 2026-03-01T09:00:00Z db2 shop - - - by syslog\n');
  for (let number = 0; number < 40; number++) await listener.post(request([saying(`${number} ${'x'.repeat(400)}`)]));
  const sizes = readdirSync(box.path('store')).map((name) => statSync(box.path(`store/${name}`)).size);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(9000);
  const messages = messagesOf(box);
  expect([messages[0], messages.at(-1).slice(0, 2)]).toEqual(['by syslog', '39']);
});
