import { once } from 'node:events';
import { createServer } from 'node:http';
import { gunzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { Listener } from '../../../electron/engine/features/listen/listener.ts';
import { OtlpRequest, OtlpResponse, OtlpStatus } from '../../../electron/engine/io/network/otlp-schema.ts';
import { commandLine } from '../../support/command.js';
import { finish } from '../../support/network.js';
import { lines } from '../../support/scratch.js';

const LOG = lines(...['one', 'two', 'three'].map((text) => `2026-03-01 10:00:00.000 INFO ${text}`));
const PROTOBUF = { 'content-type': 'application/x-protobuf' };

/** `answer` gets a request's messages, and gives the status, headers and body. */
async function sendTo(answer, path = '') {
  const box = commandLine();
  const requests = [];
  const server = createServer(async (request, response) => {
    const { resourceLogs } = OtlpRequest.decode(gunzipSync(Buffer.concat(await request.toArray())));
    const texts = resourceLogs.map(({ scopeLogs }) => scopeLogs[0].logRecords[0].body.stringValue);
    requests.push(`${request.url} ${texts}`);
    const [status, headers, body] = answer(texts, requests.length);
    response.writeHead(status, headers).end(body);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  box.file('a.log', LOG);
  return {
    ...(await finish(box, 'slice', 'a.log', '--to', `otlp://127.0.0.1:${server.address().port}${path}`)),
    requests,
  };
}

test('times, levels, ids and typed fields arrive', async () => {
  const box = commandLine();
  const listener = await Listener.start({ dir: box.path('store'), otlp: '0' });
  onTestFinished(() => listener.stop());
  const fields = {
    order: -7,
    share: 0.5,
    zip: '1010',
    paid: false,
    none: null,
    trace_id: 'ab'.repeat(16),
    span_id: 'x',
  };
  const levels = ['trace', 'debug', 'info', 'notice', 'warn', 'error', 'fatal'];
  const time = '2026-03-01T10:00:00.250125Z';
  const record = (level) => JSON.stringify({ time, level, message: 'größer\n\ttwice \ud800', app: 'cart', ...fields });
  box.file('a.log', lines(...levels.map(record)));
  const url = listener.addresses[0].replace(/http(.*)\/v1\/logs/, 'otlp$1');
  expect(await finish(box, 'slice', 'a.log', '--to', url)).toMatchObject({ status: 0 });
  const added = { 'service.name': 'cart', 'log.file.name': 'a.log' };
  expect(box.entries('store')).toMatchObject(
    levels.map((level) => ({ time, level, message: 'größer\n\ttwice \ufffd', fields: { ...fields, ...added } })),
  );
});

test('a partial success is reported and not sent again', async () => {
  const partialSuccess = { rejectedLogRecords: '2', errorMessage: 'too old' };
  for (const reply of [
    [200, PROTOBUF, OtlpResponse.encode({ partialSuccess }).finish()],
    [200, { 'content-type': 'application/json' }, JSON.stringify({ partialSuccess })],
  ]) {
    const { status, stderr, requests } = await sendTo(() => reply);
    expect([status, requests]).toEqual([1, ['/v1/logs one,two,three']]);
    expect(stderr).toMatch(
      /refused 2 of the 3 entries from byte 0 of a.log on: too old[^]*2 entries were refused, and 1/,
    );
  }
});

test('a busy receiver gets the batch again, and a bad record is found', async () => {
  const { status, stderr, requests } = await sendTo((texts, number) => {
    if (number === 1) return [429, {}];
    return texts.includes('two')
      ? [400, PROTOBUF, OtlpStatus.encode({ message: 'bad body' }).finish()]
      : [200, PROTOBUF];
  }, '/otlp/v1/logs');
  expect([status, requests.at(-1)]).toEqual([1, '/otlp/v1/logs three']);
  expect(stderr).toMatch(/byte 33 of a.log was refused: .*bad body[^]*2 delivered/);
});

test('a web page is no acknowledgement', async () => {
  const { status, stderr } = await sendTo(() => [200, { 'content-type': 'text/html' }, '<p>Sign in</p>']);
  expect([status, stderr]).toEqual([1, expect.stringContaining('not OTLP')]);
});
