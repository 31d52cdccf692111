// Records behind prefixes and inside fields, read from files as a user opens them.
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openLog } from '../../../electron/engine/api/library/open-log.ts';
import { framesToLines } from '../../../electron/engine/io/encoding/octet-counts.ts';
import { batchesToLines } from '../../../electron/engine/io/encoding/otlp-batches.ts';
import { lines, scratch } from '../../support/scratch.js';

const START = Date.UTC(2026, 2, 1, 10);
const LEVELS = ['info', 'warn', 'debug', 'error'];
const EVENTS = Array.from({ length: 8 }, (_, index) => ({
  index,
  time: new Date(START + index * 7250).toISOString(),
  level: LEVELS[index % 4],
  message: `cart ${index} says "ok" <é>`,
}));

const json = JSON.stringify;
const cell = (text) => `"${text.replaceAll('"', '""')}"`;
const shifted = (time, milliseconds) => new Date(Date.parse(time) + milliseconds).toISOString();
/** When an envelope saw the event. */
const seen = ({ time }) => shifted(time, 1500);
const plain = (time) => time.replace('T', ' ').slice(0, -1);
const either = ({ index }, ...names) => names[index % names.length];

/** The local zone is Tokyo's, so that a timestamp wrongly taken for local time shows. */
async function open(text, options = { tz: 'Asia/Tokyo' }) {
  const log = await openLog(scratch().file('app.log', text), options);
  onTestFinished(() => log.close());
  const entries = [];
  for await (const entry of log.entries()) entries.push(entry);
  return { entries, count: (query) => log.count({ query }), info: () => log.info() };
}

const essentials = (entries) =>
  entries.filter(({ time }) => time !== null).map(({ time, level, message }) => ({ time, level, message }));

const RECORDS = {
  json: ({ time, level, message, index }) => json({ time, level, msg: message, cart: index }),
  logfmt: ({ time, level, message, index }) => `ts=${time} level=${level} msg=${json(message)} cart=${index}`,
  text: ({ time, level, message }) => `${time} ${level.toUpperCase()} ${message}`,
};

// prettier-ignore
const ENVELOPES = {
  stern: [(text, event) => `${either(event, 'cart-6d5f7-k2x9q', 'cart-6d5f7-p7w4z')} app ${text}`, { container: 'app' }],
  'stern in all namespaces': [(text) => `\x1b[32mshop\x1b[0m cart-0 app ${text}`, { namespace: 'shop', pod: 'cart-0' }],
  awslogs: [(text, event) => `/aws/lambda/cart 2026/03/01/[$LATEST]9f${event.index} ${text}`, { log_group: '/aws/lambda/cart' }],
  'aws logs tail': [(text, event) => `${seen(event).replace('Z', '000+00:00')} ecs/cart/4be1 ${text}`, {}],
  concurrently: [(text, event) => `[${either(event, 'api', 'web ')}] ${text}`, { service: 'api' }],
  pm2: [(text, event) => `${either(event, '0|cart    ', '1|mailer  ')}| ${text}`, { service: '0|cart' }],
  foreman: [(text, event) => `${event.time.slice(11, 19)} ${either(event, 'web.1   ', 'worker.1')} | ${text}`, {}],
  turbo: [(text, event) => `@shop/${either(event, 'api', 'web')}:dev: ${text}`, {}],
  'grep -n': [(text, { index }) => `logs/app.log:${index * 31 + 1}:${text}`, {}],
  'a CI job': [(text, { index }) => `test (linux)\tRun it\t${index % 3 ? '' : '\ufeff'}${text}`, { job: 'test (linux)', step: 'Run it' }],
  'Grafana text': [(text, event) => `${Date.parse(seen(event))}\t${seen(event)}\t${text}`, {}],
  'logcli text': [(text, event) => `${seen(event)} {job="cart", zone="b"} ${text}`, {}],
  'Cloud Foundry': [(text, event) => `   ${seen(event).slice(0, -2)}+0000 [APP/PROC/WEB/0] OUT ${text}`, {}],
  'names around a symbol': [(text) => `cart › app ${text}`, {}],
  Heroku: [(text, event) => `${seen(event).replace('Z', '000+00:00')} app[web.1]: ${text}`, { dyno: 'web.1' }],
  syslog: [(text) => `Mar  1 19:00:00 gate1 cart[41]: ${text}`, { host: 'gate1' }],
  Filebeat: [(text, event) => json({ '@timestamp': seen(event), log: { offset: 7 }, message: text, ecs: { version: '8.0.0' } }), { 'log.offset': 7, '@timestamp': seen(EVENTS[0]) }],
  'Fluent Bit': [(text, event) => json({ date: Date.parse(seen(event)) / 1000, kubernetes: { pod_name: 'cart-0' }, log: `${text}\n` }), { 'kubernetes.pod_name': 'cart-0' }],
  'a shipped CRI line': [(text, event) => json({ '@timestamp': seen(event), message: `${seen(event)} stdout F ${text}` }), { stream: 'stdout' }],
  logcli: [(text, event) => json({ labels: { job: 'cart' }, line: text, timestamp: seen(event) }), { 'labels.job': 'cart' }],
  'Splunk JSON': [(text, event) => json({ preview: false, result: { _raw: text, _time: seen(event), host: 'web1' } }), { 'result.host': 'web1' }],
  'an Elasticsearch hit': [(text, event) => json({ _index: 'logs', _source: { '@timestamp': seen(event), message: text } }), { _index: 'logs' }],
  'a field of any name': [(text, event) => json({ time: seen(event), node: 'n1', captured: text }), { node: 'n1' }],
  'Splunk CSV': [(text, event) => `${cell(text)},${seen(event)},web1`, { host: 'web1' }, (rows) => lines('_raw,_time,host', ...rows)],
  'Grafana CSV': [(text, event) => `${plain(seen(event))},${cell(text)},7`, { id: 7 }, (rows) => lines('"Time","Line","id"', ...rows)],
  'Kibana CSV': [(text, event) => `"Mar 1, 2026 @ ${seen(event).slice(11, -1)}",web1,${cell(text)}`, { 'host.name': 'web1' }, (rows) => lines('"@timestamp","host.name",message', ...rows)],
  'CloudWatch events': [(text, event) => ({ logStreamName: 's1', timestamp: Date.parse(seen(event)), message: text }), { logStreamName: 's1' }, (events) => json({ events }, null, 4)],
  'Grafana JSON': [(text, event) => ({ line: text, timestamp: `${Date.parse(seen(event))}000000`, fields: { job: 'cart' } }), { 'fields.job': 'cart' }, json],
};

describe.each(Object.entries(ENVELOPES))('%s', (_, [wrap, fields, join = (rows) => lines(...rows)]) => {
  test.each(Object.keys(RECORDS))('around %s', async (kind) => {
    const { entries, count } = await open(join(EVENTS.map((event) => wrap(RECORDS[kind](event), event))));
    expect(essentials(entries)).toEqual(essentials(EVENTS));
    expect(await count('level>=error')).toBe(2);
    expect(await count(String.raw`"3 says \"ok\" <é>"`)).toBe(1);
    if (kind === 'text') return;
    expect(await count('cart=5')).toBe(1);
    expect(entries.find(({ time }) => time !== null).fields).toMatchObject(fields);
    for (const [name, value] of Object.entries(fields))
      expect(await count(`${name}=${json(value)}`), name).toBe(
        entries.filter((each) => each.fields[name] === value).length,
      );
  });
});

describe('prefixes', () => {
  test('a stack trace stays with its entry, and a remark of the tool is kept', async () => {
    const { entries } = await open(
      lines(
        '+ cart-0 › app',
        ...EVENTS.slice(0, 4).map((event) => `cart-0 app ${RECORDS.text(event)}`),
        'cart-0 app java.io.IOException: closed',
        'cart-0 app \tat shop.Cart.save(Cart.java:40)',
        `mail-0 app ${RECORDS.json(EVENTS[5])}`,
      ),
    );
    expect(entries.map(({ level }) => level)).toEqual([null, ...LEVELS, 'warn']);
    expect(entries[0].message).toBe('+ cart-0 › app');
    expect(entries[4].message).toBe(
      `${EVENTS[3].message}\njava.io.IOException: closed\n\tat shop.Cart.save(Cart.java:40)`,
    );
  });

  test('writers beyond those that get a format of their own have that of the records', async () => {
    const banners = Array.from({ length: 15 }, (_, index) => `[web] built ${index} modules`);
    const records = Array.from({ length: 14 }, (_, index) => `[job-${index}] ${RECORDS.json(EVENTS[3])}`);
    expect(await (await open(lines(...banners, ...records))).count('level=error message:cart')).toBe(14);
  });

  test('a record without a timestamp takes that of the prefix', async () => {
    const rows = EVENTS.map(({ time, level, message }) => `0|cart | ${plain(time)}: ${json({ level, message })}`);
    expect(essentials((await open(lines(...rows), { tz: 'UTC' })).entries)).toEqual(essentials(EVENTS));
  });

  test('a host before the timestamp is no prefix if stack traces lack it', async () => {
    const rows = EVENTS.flatMap((event) => [
      `web1 ${RECORDS.text(event)}`,
      'java.io.IOException: closed',
      'while saving it',
    ]);
    expect((await open(lines(...rows))).entries).toHaveLength(EVENTS.length);
  });

  test.each([
    [
      'cart-0 nginx 192.0.2.7 - - [01/Mar/2026:10:00:00 +0000] "GET / HTTP/1.1" 503 5',
      { pod: 'cart-0', client: '192.0.2.7' },
    ],
    [
      json({ time: EVENTS[0].time, log: '192.0.2.7 - - [01/Mar/2026:10:00:00 +0000] "GET / HTTP/1.1" 503 5' }),
      { client: '192.0.2.7' },
    ],
    [
      '[proxy] 1772359200.250     12 192.0.2.7 TCP_MISS/503 390 GET http://example.org/ - HIER_NONE/- text/html',
      { service: 'proxy' },
    ],
    ['41 <11>Mar 17 10:00:00 gate1 cart: failed', { host: 'gate1', app: 'cart' }],
    ['2026-03-01T10:00:00.000000+00:00 app[web.1]: ERROR: failed', { dyno: 'web.1' }],
  ])('%s', async (row, fields) => {
    const { entries } = await open(lines(row, row));
    expect(entries).toMatchObject([{ level: 'error', fields }, { level: 'error' }]);
  });

  test('a second timestamp alone is a column, not a record', async () => {
    const rows = EVENTS.map((event) => `${event.time} ${seen(event)} backup done`);
    expect((await open(lines(...rows))).entries.map(({ time }) => time)).toEqual(EVENTS.map(({ time }) => time));
  });

  test('JSON that no prefix explains is not cut up', async () => {
    const rows = EVENTS.map(
      (event) =>
        `${'sent to '.repeat(event.index + 1)}= ${json({ level: event.level, cart: event.index, at: event.time })}`,
    );
    const { entries } = await open(lines(...rows));
    expect(entries.map(({ time, message, fields }) => [time, message, fields.cart])).toEqual(
      EVENTS.map(({ time, index }) => [time, rows[index], index]),
    );
  });

  test.each(['', '\n'])('octet counts, with %j after each frame', async (end) => {
    const frames = EVENTS.map(({ time, message }) => `<11>1 ${time} gate1 cart - - - ${message}${end}`);
    const text = frames.map((frame) => `${Buffer.byteLength(frame)} ${frame}`).join('');
    expect(essentials((await open(text)).entries)).toEqual(
      essentials(EVENTS.map((event) => ({ ...event, level: 'error' }))),
    );
    const split = framesToLines();
    const pieces = [...Buffer.from(text)].map((byte) => split(Buffer.of(byte)));
    expect(Buffer.concat(pieces)).toEqual(framesToLines()(Buffer.from(text)));
  });
});

describe('fields', () => {
  test("the envelope's timestamp gives the record's its zone, and stands in for a message that is no record", async () => {
    const inBerlin = (event) => RECORDS.text({ ...event, time: plain(shifted(event.time, 3_600_000)) });
    const rows = EVENTS.map((event) => json({ '@timestamp': shifted(event.time, 40_000), message: inBerlin(event) }));
    const last = { time: '2026-03-01T10:05:00.000Z', level: null, message: 'stopping' };
    const { entries } = await open(lines(...rows, json({ '@timestamp': last.time, message: last.message })), {});
    expect(essentials(entries)).toEqual([...essentials(EVENTS), last]);
  });

  test("the record's level and fields outrank the envelope's, which stay", async () => {
    const wrap = ({ time, level }) =>
      json({ time, level: 'info', host: 'node1', message: json({ level, host: 'pod1', msg: 'hi' }) });
    const { entries, count } = await open(lines(...EVENTS.map(wrap)));
    expect(entries[3]).toMatchObject({
      level: 'error',
      fields: { host: 'pod1', 'envelope.host': 'node1', 'envelope.level': 'info' },
    });
    expect([await count('host=pod1'), await count('host=node1'), await count('envelope.host=node1')]).toEqual([
      8, 0, 8,
    ]);
  });

  test('a record that is an object', async () => {
    const wrap = (event) => json({ time: Date.parse(seen(event)) / 1000, event: JSON.parse(RECORDS.json(event)) });
    expect(essentials((await open(lines(...EVENTS.map(wrap)))).entries)).toEqual(essentials(EVENTS));
  });

  test.each([
    ['a date', '2019-05-01 00:00:00 is the oldest order'],
    ['an object', '{"message":"hello","to":"mira"}'],
  ])('a message that only begins with %s stays as it is', async (_, message) => {
    const events = EVENTS.map((event) => ({ ...event, message }));
    expect(essentials((await open(lines(...events.map(RECORDS.json)))).entries)).toEqual(essentials(events));
  });
});

describe('OTLP', () => {
  const pair = (key, value) => ({ key, value });
  const record = ({ time, level, message, index }) => ({
    timeUnixNano: index === 2 ? '0' : `${Date.parse(time)}000000`,
    observedTimeUnixNano: `${Date.parse(time)}000000`,
    ...(index % 2 ? { severityText: level } : { severityNumber: `SEVERITY_NUMBER_${level.toUpperCase()}` }),
    body: index === 4 ? { kvlistValue: { values: [pair('msg', { stringValue: message })] } } : { stringValue: message },
    attributes: [
      pair('cart', { intValue: String(index) }),
      pair('tags', { arrayValue: { values: [{ stringValue: '],{' }] } }),
    ],
  });
  const resource = (name, ...scopes) => ({
    resource: { attributes: [pair('service.name', { stringValue: name })] },
    scopeLogs: scopes.map((events, index) => ({ scope: { name: `scope${index}` }, logRecords: events.map(record) })),
  });
  const BATCHES = [
    { resourceLogs: [resource('cart', EVENTS.slice(0, 2), EVENTS.slice(2, 5)), resource('mail', EVENTS.slice(5, 7))] },
    { resourceLogs: [resource('cart', EVENTS.slice(7))] },
  ];

  test.each([0, 2])('each record is an entry with its resource and scope, at an indent of %i', async (indent) => {
    const { entries, count } = await open(lines(...BATCHES.map((batch) => json(batch, null, indent))));
    expect(essentials(entries)).toEqual(essentials(EVENTS));
    expect(entries[3].fields).toMatchObject({ 'service.name': 'cart', 'scope.name': 'scope1', cart: 3 });
    expect(JSON.parse(entries[6].raw)).toEqual({ resourceLogs: [resource('mail', [EVENTS[6]])] });
    expect([await count('service.name=mail'), await count('cart>=5')]).toEqual([2, 3]);
  });

  test('a batch that is cut off costs no other, wherever the text is cut into pieces', () => {
    const [first, second] = BATCHES.map((batch) => json(batch));
    const property = fc.property(fc.nat(first.length), fc.integer({ min: 1, max: 200 }), (cut, size) => {
      const bytes = Buffer.from(lines(first.slice(0, cut), second));
      const split = batchesToLines();
      const pieces = [];
      for (let at = 0; at < bytes.length; at += size) pieces.push(split(bytes.subarray(at, at + size)));
      expect(Buffer.concat(pieces)).toEqual(batchesToLines()(bytes));
      expect(Buffer.concat(pieces).toString().split('\n').at(-2)).toBe(second);
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });
});

const RUNTIMES = {
  cri: (stream, text, isLast) => `${EVENTS[0].time} ${stream} ${isLast ? 'F' : 'P'} ${text}`,
  docker: (stream, text, isLast) => json({ log: isLast ? `${text}\n` : text, stream, time: EVENTS[0].time }),
};

test.each(Object.keys(RUNTIMES))('%s: split lines are rejoined however the streams interleave', async (runtime) => {
  for (const turns of fc.sample(fc.array(fc.nat(1), { minLength: 24, maxLength: 24 }), { seed: 2, numRuns: 6 })) {
    const queues = ['stdout', 'stderr'].map((stream, side) =>
      EVENTS.filter(({ index }) => index % 2 === side).flatMap((event) => {
        const pieces = RECORDS.json(event).match(/.{1,40}/g);
        return pieces.map((piece, at) => RUNTIMES[runtime](stream, piece, at === pieces.length - 1));
      }),
    );
    const rows = turns.flatMap((side) => queues[side].splice(0, 1));
    const { entries, count } = await open(lines(...rows, ...queues.flat()));
    expect(essentials(entries).sort((a, b) => a.time.localeCompare(b.time))).toEqual(essentials(EVENTS));
    expect(await count('cart=3 level=error')).toBe(1);
  }
});
