// Which time an entry gets when its text has several, or has its time on a later line.
import { utimesSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openLog } from '../../../electron/engine/api/library/open-log.ts';
import { lines, scratch } from '../../support/scratch.js';

const START = Date.parse('2025-06-17T10:00:03Z');
const HOUR = 3_600_000;
const TIMES = Array.from({ length: 10 }, (_, n) => START + n * 67_000);
const iso = (time) => new Date(time).toISOString();
const local = (time, hours = 0) =>
  iso(time + hours * HOUR)
    .slice(0, 19)
    .replace('T', ' ');
const date = (time, hours) => local(time, hours).slice(0, 10);
const clock = (time, hours) => local(time, hours).slice(11);

async function read(text, { query, ...options } = {}) {
  const path = scratch().file('app.log', text);
  utimesSync(path, new Date('2026-09-01'), new Date('2026-09-01'));
  const log = await openLog(path, { tz: 'UTC', ...options });
  const entries = [];
  for await (const entry of log.entries({ query })) entries.push(entry);
  await log.close();
  return entries;
}

const timesOf = (entries) => entries.map(({ time }) => time && iso(time));
const written = (write) => lines(...TIMES.map(write));
const expectTimes = async (write) => expect(timesOf(await read(written(write)))).toEqual(TIMES.map(iso));

const SYNTAXES = {
  json: JSON.stringify,
  logfmt: (record) =>
    Object.entries(record)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => `${key}="${value}"`)
      .join(' '),
};
const REGIONS = [
  ['Europe/Berlin', 2],
  ['Asia/Tokyo', 9],
  ['America/Denver', -6],
];

// prettier-ignore
const RECORDS = {
  "the writer's before the shipper's": (at, n) => ({ '@timestamp': iso(at + 4000 + n * 310), time: iso(at) }),
  "an event's before the shipper's": (at, n) => ({ '@timestamp': iso(at + 40_000 + n), event_time: iso(at) }),
  "an event's before a usual key": (at) => ({ timestamp: iso(at + 9000), eventTime: at }),
  "any before an indexer's": (at) => ({ ingested_at: iso(at + 9000), occurred_at: iso(at) }),
  "an unusual key before an indexer's": (at) => ({ received_time: iso(at + 9000), stamp: iso(at) }),
  "an indexer's where a line has no other": (at, n) => (n % 4 === 1 ? { received_at: iso(at) } : { received_at: iso(at + 700), ts: iso(at) }),
  "the parsed record's before the shipper's": (at) => ({ '@timestamp': iso(at + 9000), 'json.time': iso(at) }),
  "an event's in a layout of its own": (at) => ({ '@timestamp': iso(at + 9000), log_time: `06/17/2025 ${clock(at)}` }),
  'the layout that the line has': (at, n) => ({ time: n % 3 ? iso(at) : `Jun 17, 2025 ${clock(at)} AM` }),
  'one with seconds before one without': (at) => ({ date: local(at).slice(0, 16), when: local(at) }),
  'an unusual key that most lines have': (at, n) => ({ created: iso(at), date: n % 5 < 3 ? iso(START - 900 * HOUR) : undefined }),
  'a zone before none': (at) => ({ timestamp: local(at, 2), time: iso(at) }),
  'a UTC key before a local one': (at) => ({ time: local(at, -7), time_utc: iso(at) }),
  "the shipper's, which has the zone": (at) => ({ '@timestamp': iso(at), time: local(at, 2) }),
  'not an expiry an hour later': (at) => ({ time: local(at), expires: iso(at + HOUR) }),
  'not a future event': (at) => ({ time: iso(at), event_time: iso(at + 50 * HOUR) }),
  'the key that most lines have': (at, n) => ({ time: iso(at), timestamp: n % 5 < 3 ? iso(START - 900 * HOUR) : undefined }),
  'the key that the line has': (at, n) => (n % 2 ? { time: iso(at) } : { logged_at: iso(at) }),
  'date and time where the whole timestamp is missing': (at, n) => ({ date: date(at), time: clock(at), timestamp: n === 4 ? undefined : at }),
  'the whole timestamp where date and time are missing': (at, n) => (n % 3 === 2 ? { timestamp: at } : { date: date(at), time: clock(at) }),
  "date and time before an indexer's": (at) => ({ date: date(at), time: clock(at), ingest_time: at + 3000 }),
  "each writer's region": (at, n) => ({ time: local(at, REGIONS[n % 3][1]), timezone: REGIONS[n % 3][0] }),
  "each writer's offset": (at, n) => ({ time: local(at, n % 3), utc_offset: `+0${n % 3}:00` }),
  'a zone that only some lines name': (at, n) => (n % 2 ? { time: local(at) } : { time: local(at, 3), tz: '+0300' }),
  "not a user's region": (at, n) => ({ time: local(at), timezone: REGIONS[n % 3][0] }),
};

describe.each(Object.keys(SYNTAXES))('%s', (syntax) => {
  test.each(Object.keys(RECORDS))('%s', (name) =>
    expectTimes((at, n) => SYNTAXES[syntax]({ app: 'shop', ...RECORDS[name](at, n), msg: `order ${n}` })),
  );
});

test("a table takes the event's column", async () => {
  const text = `IngestionTime,EventTime,Message\n${written((at) => `${iso(at + 5000)},${iso(at)},done`)}`;
  expect(timesOf(await read(text)).slice(-10)).toEqual(TIMES.map(iso));
});

describe('a missing year', () => {
  const syslog = (at, text) => `Jun 17 ${clock(at)} gw app[7]: ${text}`;

  test.each([
    (at) => `[17/Jun/2025:${clock(at)} +0000] GET /`,
    (at) => `${iso(at - 2 * HOUR)} started`,
    (at) => `date=2025-06-17 time=${clock(at)} action=deny`,
    (at) => `audit(${at / 1000}.120:7): denied`,
    (at) => `Tue Jun 17 ${clock(at)} 2025 peer connected`,
    (at, n) => (n === 6 ? `06/17/2025 ${clock(at)} job done` : 'idle'),
  ])('comes from the line: %s', (body) => expectTimes((at, n) => syslog(at, body(at, n))));

  test.each([
    (at) => `certificate valid from 2025-06-17 ${clock(at)}`,
    (at, n) => (n === 2 ? 'restored the backup of 2025-06-17' : 'idle'),
    (at) => `copied a file of 2025-02-03 ${clock(at)}`,
  ])('does not come from another event: %s', async (body) => {
    const entries = await read(written((at, n) => syslog(at, body(at, n))));
    expect(new Set(entries.map(({ time }) => time.slice(0, 4)))).toEqual(new Set(['2026']));
  });

  test('follows gaps of years, and gives way to the option', async () => {
    const times = ['2019-06-17T10:00:00', '2019-06-18T10:00:00', '2022-06-19T10:00:00', '2022-06-20T10:00:00'];
    const text = lines(...times.map((time) => `Jun ${time.slice(8, 10)} 10:00:00 gw app: at ${time}Z done`));
    expect(timesOf(await read(text))).toEqual(times.map((time) => `${time}.000Z`));
    expect((await read(text, { year: 2011 }))[0].time).toMatch(/^2011/);
  });
});

test.each([
  (at) => `[06/17/2025 ${clock(at).replace(/:(..)$/, '.$1')}.000] done`,
  (at) => `2025-06-17 ${clock(at).replace(/:(..)$/, '.$1')} INFO done`,
  (at) => `17.06.2025 ${clock(at).replace(':', '.')} done`,
  (at) => `{"time":"2025-06-17 ${clock(at).replace(/:(..)$/, '.$1')}","msg":"done"}`,
])('seconds are kept: %s', (write) => expectTimes(write));

test('seconds are kept where most lines leave them out', async () => {
  const entries = await read(written((at, n) => `17/06/2025 10:1${n}${n === 4 ? ':30' : ''} done`));
  expect(entries.slice(3, 5).map(({ time, message }) => [time, message])).toEqual([
    ['2025-06-17T10:13:00.000Z', 'done'],
    ['2025-06-17T10:14:30.000Z', 'done'],
  ]);
});

test('a log that runs newest first goes back over New Year, and over midnight', async () => {
  const days = await read(
    lines(...['Jan 20', 'Jan 12', 'Dec 20', 'Nov 30'].map((day) => `${day} 10:00:00 gw app: done`)),
  );
  expect(days.map(({ time }) => time.slice(0, 10))).toEqual(['2026-01-20', '2026-01-12', '2025-12-20', '2025-11-30']);
  const hours = await read(lines(...['01:10', '00:20', '23:30', '22:40'].map((clock) => `${clock}:00 INFO done`)), {
    timeFormat: '%T',
  });
  expect(hours.map(({ time }) => time.slice(5, 13))).toEqual(['08-31T01', '08-31T00', '08-30T23', '08-30T22']);
});

describe('records of several lines', () => {
  const query = (at, n) => [
    `# User@Host: app[app] @  [10.0.0.${n}]`,
    `# Thread_id: ${n}  Schema:   QC_hit: No`,
    `# Query_time: ${n}.500000  Lock_time: 0.000010  Rows_sent: 1  Rows_examined: 40`,
    ...(n === 3 ? ['#', '# explain: id\ttable', 'use shop;'] : []),
    `SET ${n === 5 ? 'insert_id=9,' : ''}timestamp=${at / 1000};`,
    n === 7 ? '# administrator command: Quit;' : `SELECT ${n}\nFROM cart;`,
  ];
  const slowLog = (at, n) => [...(n % 3 ? [] : [`# Time: 250617 ${clock(at, 2)}`]), ...query(at, n)].join('\n');

  // prettier-ignore
  const WRITERS = {
    MariaDB: slowLog,
    TiDB: (at) => `# Time: ${iso(at)}\n# Txn_start_ts: 4\n# User@Host: root[root] @ localhost [::1]\n# Query_time: 1.5\nselect 1;`,
    setupapi: (at, n) => `>>>  [Delete Device - PCI\\${n}]\r\n>>>  Section start ${local(at).replaceAll('-', '/')}.000\r\n     dvi: {Query} 10:00:00.001\r\n<<<  Section end 2025/06/17 23:00:00.000\r\n<<<  [Exit status: SUCCESS]\r\n\r`,
    'ModSecurity 2': (at, n) => `--0a${n}f-A--\n[17/Jun/2025:${clock(at, -5)}.000000 --0500] id${n} 10.0.0.1 5 10.0.0.2 80\n--0a${n}f-B--\nGET / HTTP/1.1\nDate: Mon, 02 Jun 2025 08:00:00 GMT\n\n--0a${n}f-Z--\n`,
    'ModSecurity 3': (at, n) => `---Qx${n}---A--\n[17/Jun/2025:${clock(at)} +0000] 1.${n} ::1 5 ::1 80\n---Qx${n}---Z--\n`,
    Oracle: (at) => `Tue Jun 17 ${clock(at, 2)} 2025 +02:00\nLENGTH: "90"\nSESSIONID:[2] "41" USERID:[4] "MIRA" ACTION:[3] "100"\n`,
    'events as text': (at, n) => `Event[${n}]:\n  Log Name: System\n  Source: Disk\n  Date: ${iso(at)}\n  Level: Warning\n  Description: \nThe disk is slow.\n`,
    'a title above a bare time': (at, n) => `=== Job ${n} ===\n[${local(at)}]\nall fine\n`,
    commits: (at, n) => `commit 5fe${n}a\nAuthor: Mira <mira@example.com>\nDate:   Tue Jun 17 ${clock(at)} 2025 +0000\n\n    Fix ${n}\n`,
    'blocks below a rule': (at, n) => `==========\nUser    : u${n}\nDate    : 17.06.2025\nTime    : ${clock(at)}\nAction  : login`,
  };
  test.each(Object.keys(WRITERS))('%s', async (name) => {
    const entries = await read(written(WRITERS[name]));
    expect(timesOf(entries)).toEqual(TIMES.map(iso));
    expect(entries.map(({ raw }) => raw.trim())).toEqual(TIMES.map((at, n) => WRITERS[name](at, n).trim()));
  });

  test("a slow query's figures are fields, and its query is the message", async () => {
    const entries = await read(written(slowLog), { query: 'Query_time=3.5 OR client=10.0.0.7' });
    expect(entries.map(({ message }) => message)).toEqual([
      'SELECT 3\nFROM cart;\n# explain: id\ttable',
      '# administrator command: Quit;',
    ]);
    expect(entries[0].fields).toMatchObject({ user: 'app', database: 'shop', Rows_examined: 40, QC_hit: 'No' });
  });

  test('an audited statement may have quotes and several lines', async () => {
    const record = [
      'Tue Jun 17 10:00:00 2025',
      "LENGTH : '9'",
      "ACTION :[20] 'select 'a'",
      "from dual'",
      "CLIENT USER:[6] 'oracle'",
    ];
    const [entry] = await read(lines(...record));
    expect([entry.message, entry.fields.CLIENT_USER]).toEqual(["select 'a'\nfrom dual", 'oracle']);
  });

  test('a log that quotes a record keeps its own format', async () =>
    expectTimes((at, n) => `${local(at)} INFO saw${n === 0 ? `\n${slowLog(START - HOUR, 0)}` : ''}`));
});
