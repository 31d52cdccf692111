import { describe, expect, test } from 'vitest';
import { readPath } from '../../support/read-path.js';
import { readLines } from '../../support/read-lines.js';
import { lines, scratch } from '../../support/scratch.js';

const TEN = '2026-03-01T10:00:00.000Z';
const entryOf = (row) => readLines([row]).entries[0];

describe('LTSV', () => {
  test('values keep their spaces, colons and equal signs', () => {
    const { time, fields } = entryOf('time:1772359200\tua:probe/2 (a: b)\turi:/a?b=c\tempty:\tms:20');
    expect(time).toBe(TEN);
    expect(fields).toEqual({ ua: 'probe/2 (a: b)', uri: '/a?b=c', empty: '', ms: 20 });
  });

  test('needs no time', () => {
    expect(entryOf('host:a\tlevel:error\tmsg:no route')).toMatchObject({ level: 'error', message: 'no route' });
  });

  test.each(['error: no such file\tcode: 2', '10:00:00\tmain:12\tsaved', 'INFO:root:saved'])('%s is not', (row) => {
    expect(readLines([row, row]).format.name).not.toBe('ltsv');
  });
});

describe('CEF and LEEF', () => {
  const record = 'CEF:0|Example|Wall|4.1|7|Blocked|5|';

  test.each([
    ['Mar  1 10:00:00 fw1 ', { host: 'fw1' }],
    ['<134>Mar 01 2026 10:00:00 192.0.2.1 wall[88]: ', { host: '192.0.2.1', app: 'wall', pid: 88, facility: 'local0' }],
    ['<14>1 2026-03-01T11:00:00+01:00 fw1 wall - - - ', { host: 'fw1', app: 'wall' }],
    ['<14>1 2026-03-01T10:00:00Z fw1 ', { host: 'fw1' }],
    ['2026-03-01T10:00:00Z fw1 ', { host: 'fw1' }],
  ])('behind the header %s', (header, fields) => {
    expect(entryOf(`${header}${record}act=drop and log dpt=22`)).toMatchObject({
      time: TEN,
      level: 'warn',
      message: 'Blocked',
      fields: { ...fields, act: 'drop and log', dpt: 22 },
    });
  });

  test("the event's time comes before the header's, line by line", () => {
    const rows = ['rt=Mar 01 2026 10:00:00 UTC a=1', 'rt=1772359200000', 'a=1'].map(
      (pairs) => `2026-03-01T10:00:09Z fw1 ${record}${pairs}`,
    );
    expect(readLines(rows).entries.map(({ time }) => time)).toEqual([TEN, TEN, '2026-03-01T10:00:09.000Z']);
  });

  test('a record without a time is an entry all the same', () => {
    const { format, entries } = readLines([`${record}rt=1772359200000`, `${record}a=1`, `${record}a=2`]);
    expect([format.name, ...entries.map(({ time }) => time)]).toEqual(['cef', TEN, null, null]);
  });

  test('escapes are undone, and an unescaped = stays in its value', () => {
    const { fields } = entryOf(String.raw`${record}filePath=C:\\new dir\\a request=/a?b=c&d=e msg=x \= y\nz`);
    expect(fields).toMatchObject({ filePath: 'C:\\new dir\\a', request: '/a?b=c&d=e', msg: 'x = y\nz' });
  });

  test.each([
    ['LEEF:1.0|Example|Wall|4.1|login|', '\t'],
    ['LEEF:1.0|Example|Wall|4.1|login|', '|'],
    ['LEEF:1.0|Example|Wall|4.1|login|', ' '],
    ['LEEF:2.0|Example|Wall|4.1|login|', '\t'],
    ['LEEF:2.0|Example|Wall|4.1|login||', '\t'],
    ['LEEF:2.0|Example|Wall|4.1|login|x5E|', '^'],
    ['LEEF:2.0|Example|Wall|4.1|login|0x7c|', '|'],
    ['LEEF:2.0|Example|Wall|4.1|login|;|', ';'],
  ])('%s with pairs between %j', (header, delimiter) => {
    const pairs = ['cat=bad login', 'devTime=Mar 01 2026 10:00:00', 'sev=9', 'usrName=CORP\\nina'];
    expect(entryOf(header + pairs.join(delimiter))).toMatchObject({
      time: TEN,
      level: 'fatal',
      fields: { cat: 'bad login', usrName: 'CORP\\nina', deviceVendor: 'Example' },
    });
  });

  test('a program that logs a record keeps its own format', () => {
    expect(entryOf(`2026-03-01 10:00:00 ERROR ${record}a=1`).level).toBe('error');
  });

  test.each([
    'deviceProduct="a|b"',
    'name=Blocked',
    'facility=local0',
    'host=fw1',
    'rule="x=y"',
    'message="Blocked: twice"',
    '"x=y"',
  ])('the query %s finds its entry', async (query) => {
    const wanted = String.raw`<134>Mar  1 10:00:01 fw1 CEF:0|Example|a\|b|1|7|Blocked|5|cs1Label=rule cs1=x\=y msg=twice`;
    const other = '<14>Mar  1 10:00:00 fw2 CEF:0|Example|c|1|8|Passed|1|dpt=1';
    const path = scratch().file('a.log', lines(other, wanted, other));
    expect((await readPath(path, { query })).text).toBe(lines(wanted));
  });
});

test("auditd's nested and enriched pairs are fields, and the outer ones win", () => {
  const { fields } = entryOf(
    `type=USER_AUTH msg=audit(1772359200.000:9): pid=4 msg='op=PAM:auth pid=5 acct="mira" res=failed'\x1dUID="root" SADDR={ saddr_fam=inet lport=22 }`,
  );
  expect(fields).toMatchObject({ pid: 4, op: 'PAM:auth', acct: 'mira', res: 'failed', UID: 'root', lport: 22 });
});
