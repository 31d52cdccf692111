// Logs in the layouts of real tools. Each holds the same six events, whose time, level and message must come back.
import { appendFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openLog } from '../../../electron/engine/api/library/open-log.ts';
import { resultsToLines } from '../../../electron/engine/io/encoding/query-results.ts';
import { readEntries } from '../../support/read-entries.js';
import { scratch } from '../../support/scratch.js';

const json = JSON.stringify;
const EVENTS = [
  ['info', 'server started'],
  ['warn', 'disk nearly full'],
  ['error', 'payment failed'],
  ['info', 'user logged in'],
  ['debug', 'cache lookup'],
  ['info', 'request done'],
].map(([level, message], index) => ({
  level,
  message,
  time: `2026-03-14T09:10:1${index}.000Z`,
  clock: `09:10:1${index}`,
  epoch: 1773479410 + index,
  number: ['debug', 'info', 'warn', 'error'].indexOf(level),
}));
const record = ({ time, level, message }) => json({ time, level, msg: message });
const linesOf = (write) => `${EVENTS.map(write).join('\n')}\n`;
const read = (text, options) => readEntries(scratch().file('a.log', text), { tz: 'UTC', ...options });
const essentials = ({ time, level, message }) => ({ time, level, message });

const INSIGHTS = json(
  {
    results: EVENTS.map(({ clock, level, message }) => [
      { field: '@timestamp', value: `2026-03-14 ${clock}.000` },
      { field: '@message', value: json({ level, msg: message }) },
    ]),
    statistics: { recordsMatched: 6 },
    status: 'Complete',
  },
  null,
  4,
);
const kibanaHit = ({ time, level, message }) => ({
  _id: 'a',
  fields: { '@timestamp': [time], 'log.level': [level], message: [message], tags: ['a', 'b'], port: [443] },
});
const docker = (text, { time }) => json({ log: `${text}\n`, stream: 'stdout', time });

const CASES = {
  'a date at midnight beside a time of day': linesOf(({ clock, level, message }) =>
    json({ date: '2026-03-14T00:00:00Z', time: clock, level, message }),
  ),
  'the zone of such a date': linesOf(({ clock, level, message }) =>
    json({ log_date: '2026-03-14T00:00:00+01:00', log_time: clock.replace('09', '10'), level, message }),
  ),
  'such a date in a table': `Date,Time,Level,Message\n${linesOf(({ clock, level, message }) => `3/14/2026 12:00:00 AM,${clock},${level},${message}`)}`,
  'seconds after a comma': linesOf(
    ({ clock, level, message }) => `2026-03-14 09:10,${clock.slice(-2)} ${level.toUpperCase()} ${message}`,
  ),
  "a table's second time column": `timestamp,received_at,level,message\n${linesOf(({ time, level, message }) => `${level === 'error' ? '' : time},${time},${level},${message}`)}`,
  "Kibana's arrays": linesOf((event) => json(kibanaHit(event))),
  "Kibana's arrays, pretty-printed": json(EVENTS.map(kibanaHit), null, 2),
  "Elasticsearch's answer on one line": json({
    took: 3,
    _shards: { total: 1 },
    hits: { hits: EVENTS.map(({ time, level, message }) => ({ _source: { '@timestamp': time, level, message } })) },
  }),
  "Logs Insights' answer": INSIGHTS,
  "Loki's answer": json({
    status: 'success',
    data: {
      resultType: 'streams',
      result: [
        {
          stream: { app: 'shop' },
          values: EVENTS.map(({ epoch, level, message }) => [`${epoch}000000000`, `level=${level} msg="${message}"`]),
        },
      ],
    },
  }),
  'a prefix inside Docker': linesOf((event) => docker(`0|api      | ${record(event)}`, event)),
  'a prefix inside Compose': linesOf((event) => `web-1  | [api] ${record(event)}`),
  'a prefix inside CRI': linesOf((event) => `${event.time} stdout F ${event.clock} web.1  | ${record(event)}`),
  'a prefix inside a field': linesOf((event) => json({ '@timestamp': event.time, message: `[api] ${record(event)}` })),
  "stern's default namespace": linesOf((event) => `default web-5d9c-x7k2p app ${record(event)}`),
  "BuildKit's prefix": linesOf((event) => `#8 1.203 ${record(event)}`),
  "Vagrant's indented prefix": linesOf((event) => `    default: ${record(event)}`),
  "rsyslog's mark for JSON": linesOf((event) => `${event.time} web app[1]: @cee: ${record(event)}`),
  'objects in JSON strings': linesOf((event) => json(record(event))),
  "a service wrapper's constant level": linesOf(
    ({ clock, level, message }) =>
      `INFO   | jvm 1    | 2026/03/14 ${clock} | 2026-03-14 ${clock},000 ${level.toUpperCase()} ${message}`,
  ),
  "PHP's date objects": linesOf(({ clock, level, message }) =>
    json({ message, level, datetime: { date: `2026-03-14 ${clock.replace('09', '10')}`, timezone: 'Europe/Berlin' } }),
  ),
  'labelled lines that begin with their time': linesOf(
    ({ time, level, message }) => `Timestamp: ${time}\nSeverity: ${level}\nMessage: ${message}\n`,
  ),
  "Fly.io's prefix": linesOf((event) => `${event.time} app[e2865641] fra [info]${record(event)}`),
  "zap's numbers": linesOf(({ epoch, number, message }) =>
    json({ ts: epoch, level: number - 1, msg: message, caller: 'a.go:1' }),
  ),
  "Application Insights' numbers": linesOf(({ time, number, message }) =>
    json({ TimeGenerated: time, SeverityLevel: number, Message: message }),
  ),
};

test.each(Object.keys(CASES))('reads %s', async (name) => {
  const entries = await read(CASES[name]);
  expect(entries.filter(({ level }) => level !== null).map(essentials)).toEqual(EVENTS.map(essentials));
});

test('the parts of each envelope are fields that a query finds', async () => {
  expect(await read(CASES['a prefix inside Compose'], { query: 'service=web-1 process=api' })).toHaveLength(6);
  const [hit] = await read(CASES["Kibana's arrays"], { query: 'fields.port=443' });
  expect(hit.fields).toMatchObject({ 'fields.port': 443, 'fields.tags': '["a","b"]' });
});

test('a stack trace behind a prefix inside a wrapper stays whole', async () => {
  const text = linesOf(
    ({ time, level, message }) =>
      `web-1  | [api] ${time} ${level.toUpperCase()} ${message}\nweb-1  | [api] \tat shop.Cart.save(Cart.java:4)`,
  );
  expect((await read(text)).map(({ message }) => message)).toEqual(
    EVENTS.map(({ message }) => `${message}\n\tat shop.Cart.save(Cart.java:4)`),
  );
});

test("a query's result is in UTC, may come in pieces, and is a warning if it is cut off", async () => {
  expect((await read(INSIGHTS, { tz: 'Asia/Tokyo' }))[0].time).toBe(EVENTS[0].time);
  const convert = resultsToLines('CloudWatch results');
  const pieces = [...Buffer.from(INSIGHTS)].map((byte) => convert(Buffer.of(byte)));
  expect(Buffer.concat(pieces)).toEqual(resultsToLines('CloudWatch results')(Buffer.from(INSIGHTS)));
  const codes = [];
  await read(INSIGHTS.slice(0, 700), { onWarning: ({ code }) => codes.push(code) });
  expect(codes).toContain('records-on-one-line');
});

test.each([
  [['no ERROR in this one', 'no ERROR in this one', 'no ERROR in this one'], null],
  [['got WARNING from a', 'no ERROR here', 'an ERROR was ignored'], null],
  [['web ERROR disk full', 'web ERROR disk full', 'web ERROR disk full'], 'error'],
])('a word in capitals in %j gives the level %s', async (messages, level) => {
  const entries = await read(messages.map((message) => `2026-03-01T10:00:00Z ${message}\n`).join(''));
  expect(entries.map((entry) => entry.level)).toEqual([level, level, level]);
});

test('a column that names UTC is in UTC', async () => {
  const text = `TimeGenerated [UTC],Message,Level\n${linesOf(({ clock, level, message }) => `2026-03-14 ${clock},${message},${level}`)}`;
  expect((await read(text, { tz: 'Asia/Tokyo' })).slice(1).map(essentials)).toEqual(EVENTS.map(essentials));
});

test.each([
  ['Mar 14 09:10:10 r1 kernel: %KERN-3: fan stopped', 'error'],
  ["##teamcity[message text='slow' status='WARNING']", 'warn'],
  ['=ERROR REPORT==== 14-Mar-2026::09:10:10 ===\nnode down', 'error'],
])('%j has the level %s', async (text, level) => {
  expect((await read(`${text}\n`.repeat(3))).map((entry) => entry.level)).toEqual([level, level, level]);
});

test('a level after an uptime', async () => {
  const entries = await read(linesOf(({ level, message }) => `[   12.250000] [${level.toUpperCase()}] ${message}`));
  expect(entries.map(({ level }) => level)).toEqual(EVENTS.map(({ level }) => level));
});

test("auditd's hex-encoded values are text, but a system call's arguments are not", async () => {
  const text = [
    'SYSCALL msg=audit(1773479410.250:7): syscall=59 a0=4142 comm="6162" key=610162',
    'EXECVE msg=audit(1773479410.250:7): argc=2 a0="cat" a1=6D7920C3A9',
    'PROCTITLE msg=audit(1773479410.250:7): proctitle=2F62696E2F7368002D63006C73',
  ]
    .map((line) => `type=${line}\n`)
    .join('');
  expect((await read(text)).map(({ fields }) => fields)).toMatchObject([
    { a0: 4142, comm: '6162', key: 'a b' },
    { a0: 'cat', a1: 'my é' },
    { proctitle: '/bin/sh -c ls' },
  ]);
  expect(await read(text, { query: 'proctitle:"sh -c" OR a1="my é"' })).toHaveLength(2);
});

test.each([
  [
    'an OpenLDAP audit log',
    ({ epoch }) =>
      `# modify ${epoch} o=shop\ndn: uid=mira,o=shop\nchangetype: modify\nmodifyTimestamp: 20260101000000Z\n-\n# end modify ${epoch}\n`,
    'modify uid=mira,o=shop',
  ],
  [
    'a PowerShell transcript',
    ({ clock }) =>
      `${'*'.repeat(22)}\r\nStartzeit des Befehls: 20260314${clock.replaceAll(':', '')}\r\n${'*'.repeat(22)}\r\nPS> Get-Date\r`,
    'PS> Get-Date',
  ],
])('each record of %s has its own time', async (_, write, summary) => {
  const entries = await read(linesOf(write));
  expect(entries.map(({ time, message }) => [time, message.split('\n')[0]])).toEqual(
    EVENTS.map(({ time }) => [time, summary]),
  );
});

test('OTLP batches are split in a source that was empty when it was opened', async () => {
  const path = scratch().file('a.log', '');
  const log = await openLog(path);
  const logRecords = EVENTS.map(({ epoch, level, message }) => ({
    timeUnixNano: `${epoch}000000000`,
    severityText: level,
    body: { stringValue: message },
  }));
  const followed = log.entries({ follow: true })[Symbol.asyncIterator]();
  const first = followed.next();
  appendFileSync(path, `${json({ resourceLogs: [{ scopeLogs: [{ logRecords }] }] })}\n`);
  const entries = [(await first).value, (await followed.next()).value, (await followed.next()).value];
  await followed.return();
  await log.close();
  expect(entries.map(essentials)).toEqual(EVENTS.slice(0, 3).map(essentials));
});

describe('one line of another format in a source too large to check beforehand', () => {
  const COUNT = 9000;
  const padding = 'x'.repeat(1000);
  const timeOf = (second) => new Date(Date.UTC(2026, 2, 1, 10, 0, second)).toISOString();
  /** It stands where the record of 10:45:00 would, between two of the sampled ranges. */
  const ACCESS = '10.0.0.1 - - [01/Mar/2026:10:45:00 +0000] "GET /rare HTTP/1.1" 503 5 "-" "curl"';
  const logWith = (fieldsOf) =>
    Array.from(
      { length: COUNT },
      (_, second) =>
        `${second === 2700 ? ACCESS : json({ time: timeOf(second), level: second % 2000 === 0 ? 'error' : 'info', msg: 'done', ...fieldsOf(second), padding })}\n`,
    ).join('');

  async function secondsIn(text, options) {
    const warnings = [];
    const onWarning = ({ code }) => warnings.push(code);
    const log = await openLog(scratch().file('a.log', text), { onWarning });
    const seconds = [];
    for await (const { time } of log.entries({ ...options, onWarning }))
      seconds.push((Date.parse(time) - Date.parse(timeOf(0))) / 1000);
    await log.close();
    expect(warnings).toEqual([]);
    return seconds;
  }

  test.each([
    ['a level', { query: 'level>=error' }, () => ({}), [0, 2000, 2700, 4000, 6000, 8000]],
    ['a field that most lines name', { query: 'status>=500' }, () => ({ status: 200 }), [2700]],
    [
      'a field that few lines name',
      { query: 'status>=500' },
      (second) => (second === 9 ? { status: 500 } : {}),
      [9, 2700],
    ],
    ['a value', { query: 'status=503' }, () => ({ status: 200 }), [2700]],
    ['a tail', { query: 'level>=error', tail: 4 }, () => ({}), [2700, 4000, 6000, 8000]],
    [
      'a sorted range that it begins',
      { since: timeOf(2700), until: timeOf(2702), assumeSorted: true },
      () => ({}),
      [2700, 2701],
    ],
  ])('is found by %s', async (_, options, fieldsOf, seconds) => {
    expect(await secondsIn(logWith(fieldsOf), options)).toEqual(seconds);
  });
});
