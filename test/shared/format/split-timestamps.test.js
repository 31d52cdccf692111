import { expect, test } from 'vitest';
import { commandLine } from '../../support/command.js';
import { readEntries } from '../../support/read-entries.js';
import { lines, scratch } from '../../support/scratch.js';

const WRITERS = {
  json: (records) => records.map((record) => JSON.stringify(record)),
  logfmt: (records) =>
    records.map((record) =>
      Object.entries(record)
        .map(([key, value]) => `${key}="${value}"`)
        .join(' '),
    ),
  'pairs between commas': (records) =>
    records.map((record) =>
      Object.entries(record)
        .map(([key, value]) => (/[ +]/.test(value) ? `${key}="${value}"` : `${key}=${value}`))
        .join(','),
    ),
  csv: (records) => [Object.keys(records[0]), ...records.map(Object.values)].map((cells) => cells.join(',')),
};

/** Two records a second apart; `#` stands for the last digit of their seconds. */
async function read(syntax, record, options) {
  const records = [0, 1].map((second) => JSON.parse(JSON.stringify(record).replaceAll('#', second)));
  const log = scratch().file('a.log', lines(...WRITERS[syntax](records)));
  return (await readEntries(log, { tz: 'UTC', ...options })).slice(-2);
}

const CASES = [
  ['ISO parts', { date: '2026-03-14', time: '10:00:0#' }],
  ['the time first', { time: '10:00:0#', host: 'a', date: '14.03.2026' }],
  ['half a day', { Date: '3/14/2026', Time: '10:00:0# AM' }],
  ['another date before it', { due_date: '2027-01-31', log_date: '2026-03-14', log_time: '10:00:0#' }],
  ['an expiry beside it', { date: '2026-03-14', time: '10:00:0#', expires_at: '1804000123' }],
  ['an offset', { date: '2026-03-14', time: '03:00:0#', tz: '-0700' }],
  ['the same moment as a number', { date: '2026-03-14', time: '03:00:0#', eventtime: '177348240#000000000' }],
  ['a zone beside a whole timestamp', { time: '2026-03-14 11:00:0#', timezone: 'CET' }],
  ['a region', { date: '2026-03-14', time: '19:00:0#', timezone: 'Asia/Tokyo' }],
  ["a zone that the timestamp's own outranks", { time: '2026-03-14T10:00:0#Z', tz: '+0900' }],
  ['a zone that is no time zone', { time: '2026-03-14 10:00:0#', zone: 'DMZ' }],
];

test.for(Object.keys(WRITERS).flatMap((syntax) => CASES.map((rest) => [syntax, ...rest])))(
  '%s with %s',
  async ([syntax, , parts]) => {
    expect(await read(syntax, { ...parts, level: 'warning', msg: 'slow' })).toMatchObject([
      { time: '2026-03-14T10:00:00.000Z', level: 'warn', message: 'slow' },
      { time: '2026-03-14T10:00:01.000Z' },
    ]);
  },
);

test("the zones of a log's users are not its own", async () => {
  const records = ['+0900', '-0500', '+0100'].map((tz) => ({ time: '2026-03-14 10:00:00', tz, msg: 'login' }));
  const times = (await readLines(...WRITERS.json(records))).map(({ time }) => time);
  expect(times).toEqual(Array(3).fill('2026-03-14T10:00:00.000Z'));
});

test('the day order and the layout can be given', async () => {
  const record = { date: '03/04/2026', time: '10:00:0#', msg: 'a' };
  expect((await read('json', record, { dayOrder: 'day-first' }))[0].time).toBe('2026-04-03T10:00:00.000Z');
  expect((await read('json', record, { timeFormat: '%m/%d/%Y %T' }))[0].time).toBe('2026-03-04T10:00:00.000Z');
});

test('a format file names the keys', () => {
  const kerf = commandLine();
  const format = lines(
    'version: 1',
    'name: pump',
    'syntax: json',
    'keys: { time: c, date: d, zone: z, message: m }',
    "time: { format: '%d%m%Y %H%M' }",
  );
  const log = kerf.file('a.log', '{"d":"04032026","c":"1100","z":"+01","m":"up"}\n');
  expect(kerf.entries(log, '--format', kerf.file('pump.yaml', format))).toEqual([
    expect.objectContaining({ time: '2026-03-04T10:00:00.000Z', fields: { z: '+01' } }),
  ]);
});

function readLines(...texts) {
  return readEntries(scratch().file('a.log', lines(...texts)), { tz: 'UTC' });
}

test("a firewall's lines may begin with syslog's priority", async () => {
  const entries = await readLines(
    '<189>date=2026-03-14 time=03:00:00 level="notice" tz="-0700" msg="a"',
    '<188>date=2026-03-14 time=11:00:01 level="warning" tz="+0100" msg="b"',
  );
  expect(entries.map(({ time }) => time)).toEqual(['2026-03-14T10:00:00.000Z', '2026-03-14T10:00:01.000Z']);
});

test.for([',', ', '])("a firewall's pairs may be separated by '%s'", async (comma) => {
  const entries = await readLines(
    ...[
      '<189>date=2026-03-14|time=11:00:00|devname="fw 1"|tz="+0100"|level="notice"|ports=80,443|msg="a,b=c"|sent=7',
      '<188>date=2026-03-14|time=03:00:01|devname=fw2|tz="-0700"|level=warning|note=|msg="d"',
    ].map((line) => line.replaceAll('|', comma)),
  );
  expect(entries).toMatchObject([
    { time: '2026-03-14T10:00:00.000Z', message: 'a,b=c', fields: { devname: 'fw 1', ports: '80,443', sent: 7 } },
    { time: '2026-03-14T10:00:01.000Z', level: 'warn', message: 'd', fields: { devname: 'fw2', note: '' } },
  ]);
});

test('between spaces, a comma is part of its value', async () => {
  const [{ fields }] = await readLines('dn=cn=ann,ou=sales time=2026-03-14T10:00:00Z labels=web,tier=db msg=bound');
  expect(fields).toEqual({ dn: 'cn=ann,ou=sales', labels: 'web,tier=db' });
});

test.for([
  ['tags=a,b, TIME labels=app=web,tier=db', { tags: 'a,b,', labels: 'app=web,tier=db' }],
  ['user="bob", TIME url=/x?ids=1,b=2', { user: 'bob', url: '/x?ids=1,b=2' }],
  ['peers=a,b=c TIME dn=cn=x,ou=y', { peers: 'a,b=c', dn: 'cn=x,ou=y' }],
  ['user=bob, TIME, dn=cn=x,ou=y, 2xx=5, a/b=3, @v=1', { user: 'bob', dn: 'cn=x,ou=y', '2xx': 5, 'a/b': 3, '@v': 1 }],
  ['TIME,city=New York,a[0]=1,@v=2', { city: 'New', 'a[0]': 1, '@v': 2 }],
])('only the separator of the first two pairs ends a value in %s', async ([line, fields]) => {
  const [, separator] = /TIME(, |,| )/.exec(line);
  const [entry] = await readLines(`${line.replace('TIME', 'time=2026-03-14T10:00:00Z')}${separator}msg=hi`);
  expect([entry.time, entry.message, entry.fields]).toEqual(['2026-03-14T10:00:00.000Z', 'hi', fields]);
});

test.for([
  '{"who":{"session":{"creationDate":"2026-03-14T08:00:00Z"}},"eventTime":"2026-03-14T10:00:0#.25Z"}',
  '{"signed_up":"2020-01-01T00:00:00Z","published":"2026-03-14T10:00:0#.25Z"}',
  '{"deleted_at":"0001-01-01T00:00:00Z","logged":"2026-03-14T10:00:0#.25Z"}',
  '{"instant":{"epochSecond":177348240#,"nanoOfSecond":250000000},"message":"a"}',
  String.raw`{"TimeCreated":"\/Date(177348240#250)\/","Message":"a"}`,
])('the time of %s', async (record) => {
  const entries = await readLines(...[0, 1, 2].map((second) => record.replace('#', second)));
  expect(entries.map(({ time }) => time)).toEqual([0, 1, 2].map((second) => `2026-03-14T10:00:0${second}.250Z`));
});

test.for(['"Level":4,"LevelDisplayName":"Error"', '"level":40,"levelname":"ERROR"'])(
  '%s is an error',
  async (pairs) => {
    expect((await readLines(`{"time":"2026-03-14T10:00:00Z",${pairs}}`))[0].level).toBe('error');
  },
);

test("the index reads each record's own zone", () => {
  const kerf = commandLine();
  const records = (tz) => Array(3000).fill(JSON.stringify({ time: '2026-03-14 10:00:00', level: 'info', tz }));
  const log = kerf.file('a.log', lines(...records('+0100'), ...records('+0200'), ...records('+0100')));
  expect(kerf.out('slice', log, '--until', '2026-03-14T08:30Z', '--count')).toBe('3000\n');
  expect(JSON.parse(kerf.out('info', log, '--json')).first).toBe('2026-03-14T08:00:00.000Z');
});

test("a spreadsheet's empty rows and totals do not part a date from its time", async () => {
  const rows = ['2026-03-14,10:00:00,a', '2026-03-14,10:00:01,"b, c"', '2026-03-14,10:00:02,d'];
  const entries = (await readLines('Date,Time,Message', ',,', ...rows, 'Total,,3')).filter(({ time }) => time);
  expect(entries[1]).toMatchObject({ time: '2026-03-14T10:00:01.000Z', message: 'b, c' });
});

test('an array of records may follow a warning', async () => {
  const records = ['a', 'b'].map((msg) => ({ time: '2026-03-14T10:00:00Z', msg }));
  const entries = await readLines('WARNING: this command is in preview', JSON.stringify(records, null, 2));
  expect(entries.filter(({ time }) => time).map(({ message }) => message)).toEqual(['a', 'b']);
});
