// Debian packages none of these services. Each test server follows the service's documentation, failures included.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parseLines } from '../../../support/command.js';
import { eventually } from '../../../support/network.js';
import { scratch } from '../../../support/scratch.js';
import { TIME, failureOf, jsonLog, send, startHttp, textLog } from './sending.js';

describe('Elasticsearch and OpenSearch', () => {
  const failed = (status, type, reason = 'because') => ({ status, error: { type, reason } });

  /** `judge` may give a document's result. */
  async function startBulk({ isDataStream = false, judge = () => {} } = {}) {
    const stored = new Map();
    function put({ index, create }, document) {
      const { _id: id, version = 0 } = index ?? create;
      if (isDataStream && index)
        return failed(
          400,
          'illegal_argument_exception',
          'only write ops with an op_type of create are allowed in data streams',
        );
      if (stored.get(id)?.version >= version) return failed(409, 'version_conflict_engine_exception');
      return judge(document) ?? (stored.set(id, { version, document }), { status: 201 });
    }
    const server = await startHttp(({ body }) => {
      if (!body.endsWith('\n')) return [400];
      const rows = parseLines(body);
      const items = [];
      for (let at = 0; at < rows.length; at += 2)
        items.push({ [Object.keys(rows[at])[0]]: put(rows[at], rows[at + 1]) });
      return [200, { errors: items.some((item) => Object.values(item)[0].error), items }];
    });
    const documents = () => [...stored.values()].map(({ document }) => document);
    return { ...server, documents, messages: () => documents().map(({ message }) => message) };
  }

  test('a document has its timestamp, and field names that cannot clash', async () => {
    const { host, requests, documents } = await startBulk();
    const path = scratch().file('a.log', jsonLog({ msg: 'one', 'http.status': 500, http_status: 'x', $a: 1 }));
    await send(path, `opensearch://me:pw@${host}/behind/logs?pipeline=geo`);
    expect(requests[0]).toMatchObject({
      url: '/behind/logs/_bulk?pipeline=geo',
      headers: { 'content-type': 'application/x-ndjson' },
    });
    expect(documents()).toMatchObject([{ '@timestamp': TIME, level: 'error', message: 'one', offset: 0 }]);
    expect(documents()[0].fields).toEqual({ http_status_2: 500, http_status: 'x', _a: 1 });
  });

  test.each([
    [false, ['same', 'same', 'failed\n\tat A.b']],
    [true, ['same', 'same', 'failed', 'failed\n\tat A.b']],
  ])('loading again adds only what is new (data stream: %s)', async (isDataStream, expected) => {
    const { host, messages } = await startBulk({ isDataStream });
    const path = scratch().file('a.log', textLog('same', 'same', 'failed'));
    await send(path, `elasticsearch://${host}`);
    appendFileSync(path, '\tat A.b\n');
    expect(await send(path, `elasticsearch://${host}`)).toMatchObject({ sent: 3, refused: 0 });
    expect(messages()).toEqual(expected);
  });

  test('of a 200 with failed items, the busy ones are sent again and the bad ones reported', async () => {
    const answers = {
      bad: [failed(400, 'document_parsing_exception')],
      busy: [failed(429, 'es_rejected_execution_exception')],
    };
    const { host, requests, messages } = await startBulk({ judge: ({ message }) => answers[message]?.pop() });
    const path = scratch().file('a.log', textLog('one', 'busy', 'bad', 'two'));
    const { sent, refusals } = await send(path, `elasticsearch://${host}/logs`);
    expect([sent, messages(), parseLines(requests[1].body).length]).toEqual([3, ['one', 'two', 'busy'], 2]);
    expect(refusals).toMatchObject([
      { offset: textLog('one', 'busy').length, reason: 'document_parsing_exception: because' },
    ]);
  });

  test('a forbidden index, or another service, is a failure and no refusal', async () => {
    const path = scratch().file('a.log', textLog('one'));
    const forbidden = await startBulk({ judge: () => failed(403, 'security_exception') });
    expect(await failureOf(send(path, `elasticsearch://${forbidden.host}`))).toContain(
      'security_exception: because. Check',
    );
    const other = await startHttp(() => [200, '<html>']);
    expect(await failureOf(send(path, `elasticsearch://${other.host}`))).toContain('not that of the bulk API');
    expect(await failureOf(send(path, `elasticsearch://${other.host}/Logs`))).toContain('in lower case');
  });
});

describe('Loki', () => {
  const HOUR = 3600n * 10n ** 9n;

  /** It keeps the valid lines of a request that it answers with 400, and ignores a line that it already has. */
  async function startLoki(oldest = '2026-01-01T00:00:00Z') {
    const stored = new Map();
    const newest = new Map();
    function put(labels, time, line) {
      if (time < BigInt(Date.parse(oldest)) * 10n ** 6n)
        return `entry for stream '${labels}' has timestamp too old: 2025-01-01T00:00:00Z, oldest acceptable timestamp is: ${oldest}`;
      if (time < (newest.get(labels) ?? 0n) - HOUR)
        return `entry with timestamp ${time} ignored, reason: 'entry too far behind'`;
      if (time > (newest.get(labels) ?? 0n)) newest.set(labels, time);
      stored.set(labels + time + line, JSON.parse(line).message);
      return null;
    }
    const server = await startHttp(({ body }) => {
      const errors = JSON.parse(body).streams.flatMap(({ stream, values }) =>
        values.map(([time, line]) => put(JSON.stringify(stream), BigInt(time), line)).filter(Boolean),
      );
      return errors.length > 0 ? [400, errors.at(-1)] : [204];
    });
    return { ...server, messages: () => [...stored.values()] };
  }

  test('a push has few labels and exact times, and equal lines stay apart', async () => {
    const { host, requests, messages } = await startLoki();
    const path = scratch().file('a.log', `banner\n${textLog('same order=7', 'same order=7')}`);
    await send(path, `loki://${host}?tenant=shop&env=prod`, { host: 'web1' });
    expect(messages()).toEqual(['banner', 'same order=7', 'same order=7']);
    expect(requests[0]).toMatchObject({ url: '/loki/api/v1/push', headers: { 'x-scope-orgid': 'shop' } });
    const [untimed, { stream, values }] = requests.flatMap(({ body }) => JSON.parse(body).streams);
    expect(untimed.stream.timestamp).toBe('missing');
    expect(stream).toEqual({ job: 'kerf', host: 'web1', source: 'a.log', env: 'prod' });
    expect(values[0][0]).toBe('1772359200250123000');
    expect(JSON.parse(values[0][1])).toEqual({
      level: 'error',
      message: 'same order=7',
      fields: { order: 7 },
      offset: 7,
    });
  });

  test('exactly the lines that it did not keep are reported', async () => {
    const { host, requests, messages } = await startLoki('2026-03-01T10:00:00Z');
    const old = Array.from({ length: 100 }, () => '08:00:00 old');
    const rows = [...old, '09:59:00 old', '10:01:00 kept', '13:00:00 kept', '11:00:00 behind', '13:00:01 kept'];
    const path = scratch().file('a.log', rows.map((row) => `2026-03-01T${row.replace(' ', 'Z INFO ')}\n`).join(''));
    const { sent, refusals } = await send(path, `loki://${host}`);
    expect([sent, messages(), refusals.length]).toEqual([3, ['kept', 'kept', 'kept'], 102]);
    expect(refusals[0].reason).toBe(
      'Loki says "timestamp too old"; the oldest acceptable timestamp is: 2026-03-01T10:00:00Z',
    );
    expect(refusals.at(-1).reason).toBe('Loki says "too far behind"');
    expect(requests.length).toBeLessThan(20);
  });
});

describe('Splunk', () => {
  test('events up to an invalid one are taken, and those after it are sent next', async () => {
    const stored = [];
    const { host, requests } = await startHttp(({ body }) => {
      const events = parseLines(body);
      const invalid = events.findIndex(({ event }) => event.message === 'bad');
      stored.push(...(invalid < 0 ? events : events.slice(0, invalid)));
      if (invalid < 0) return [200, { text: 'Success', code: 0 }];
      return [400, { text: 'Invalid data format', code: 6, 'invalid-event-number': invalid }];
    });
    const path = scratch().file('a.log', textLog('one order=7', 'bad', 'two'));
    const { sent, refusals } = await send(path, `splunk://made-up@${host}?index=shop&sourcetype=app`, { host: 'web1' });
    expect([sent, stored.map(({ event }) => event.message)]).toEqual([2, ['one order=7', 'two']]);
    expect(refusals).toMatchObject([{ offset: textLog('one order=7').length, reason: 'Invalid data format' }]);
    expect(stored[0]).toMatchObject({
      index: 'shop',
      sourcetype: 'app',
      host: 'web1',
      time: 1772359200.250123,
      event: { fields: { order: 7 } },
    });
    expect(requests[0]).toMatchObject({
      url: '/services/collector/event',
      headers: { authorization: 'Splunk made-up' },
    });
  });

  test('with indexer acknowledgement, a batch counts once it is indexed', async () => {
    const answers = [
      [503, { text: 'Server is busy', code: 9 }],
      [200, { code: 0, ackId: 0 }],
      [200, { acks: { 0: false } }],
      [200, { acks: { 0: true } }],
    ];
    const { host, requests } = await startHttp(() => answers.shift());
    expect(await send(scratch().file('a.log', textLog('one')), `splunk://:made-up@${host}`)).toMatchObject({ sent: 1 });
    expect(answers).toEqual([]);
    const headers = { 'x-splunk-request-channel': requests[1].headers['x-splunk-request-channel'] };
    expect(requests.at(-1)).toMatchObject({ url: '/services/collector/ack', body: '{"acks":[0]}', headers });
  });

  test.each([
    [403, { text: 'Invalid token', code: 4 }, '(Invalid token). Check the user, password or token'],
    [400, { text: 'Incorrect index', code: 7, 'invalid-event-number': 1 }, 'may not write to that index'],
    [200, '<html>', 'not that of an event collector'],
  ])('status %s with %j ends the run', async (status, body, expected) => {
    const { host } = await startHttp(() => [status, body]);
    const path = scratch().file('a.log', textLog('one', 'two'));
    expect(await failureOf(send(path, `splunk://made-up@${host}`, { attempts: Infinity }))).toContain(expected);
  });
});

describe('GELF', () => {
  test('over TCP each message ends in a NUL, and has only what the specification allows', async () => {
    let received = '';
    const server = createServer((socket) => socket.on('data', (bytes) => (received += bytes))).listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => void server.close());
    const record = { msg: 'failed \0\n\tat A.b', id: 7, 'http.status': 500, '$a b': true, none: null };
    await send(scratch().file('a.log', jsonLog(record, '')), `gelf://127.0.0.1:${server.address().port}`, {
      host: 'web1',
    });
    const [first, second, rest] = received.split('\0');
    expect(JSON.parse(first)).toEqual({
      version: '1.1',
      host: 'web1',
      short_message: 'failed \0',
      full_message: record.msg,
      timestamp: 1772359200.250123,
      level: 3,
      _id_: 7,
      '_http.status': 500,
      __a_b: 'true',
      _log_source: expect.stringMatching(/a\.log$/),
      _log_offset: 0,
    });
    expect([JSON.parse(second).short_message.length > 0, rest]).toEqual([true, '']);
  });

  test('over UDP a long message goes in chunks', async () => {
    const chunks = [];
    const socket = createSocket('udp4', (datagram) => chunks.push(datagram)).bind(0, '127.0.0.1');
    await once(socket, 'listening');
    onTestFinished(() => void socket.close());
    const message = 'ö'.repeat(1500);
    await send(scratch().file('a.log', textLog(message)), `gelf+udp://127.0.0.1:${socket.address().port}`);
    await eventually(() => expect(chunks).toHaveLength(3));
    const id = chunks[0].toString('hex', 2, 10);
    expect(chunks.map((chunk) => chunk.toString('hex', 0, 12))).toEqual(
      ['00', '01', '02'].map((index) => `1e0f${id}${index}03`),
    );
    expect(JSON.parse(Buffer.concat(chunks.map((chunk) => chunk.subarray(12)))).short_message).toBe(message);
  });

  test('over HTTP each message is a request', async () => {
    const { host, requests } = await startHttp(() => [202]);
    await send(scratch().file('a.log', textLog('one', 'two')), `gelf+http://${host}`);
    expect(requests.map(({ url, body }) => `${url} ${JSON.parse(body).short_message}`)).toEqual([
      '/gelf one',
      '/gelf two',
    ]);
  });
});
