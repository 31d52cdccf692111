import { expect, test } from 'vitest';
import { connectEngine } from '../../support/engine.js';
import { lines, scratch } from '../../support/scratch.js';

async function matching(text, query) {
  const engine = connectEngine();
  const view = await engine.openView(await engine.openLog(scratch().file('shop.log', text)), query);
  return (await engine.allRows(view)).map((row) => row.message[0]).join('');
}

const json = (rest) => `{"time":"2026-03-01T10:00:00Z",${rest}}`;
const JSON_LOG = lines(
  json('"msg":"a","n":1200,"id":9007199254740993,"level":"WARNING","tags":["x","y"],"ok":true'),
  json('"msg":"b","n":1.2e3,"id":9007199254740992,"level":"audit","source":"billing","ok":null'),
  json('"msg":"c took=5","n":"1200","u\\u0073er":"\\u0041na","http":{"status":500},"__proto__":{"admin":1}'),
  json('"msg":"d \\u003cb\\u003e line\\nnext","http.status":500,"url":"http:\\/\\/db:5432\\/x"'),
);

test.each([
  ['n=1200', 'abc'],
  ['n=1200.0', 'ab'],
  ['n>1199.5', 'abc'],
  ['id=9007199254740993', 'a'],
  ['id>9007199254740992', 'a'],
  ['level=warn', 'a'],
  ['level=Warning', 'a'],
  ['level=audit', 'b'],
  ['level:*', 'ab'],
  ['level<fatal', 'a'],
  ['msg=a', 'a'],
  ['tags:y', 'a'],
  ['ok=true', 'a'],
  ['ok=null', 'b'],
  ['took=5', 'c'],
  ['user=Ana', 'c'],
  ['http.status=500', 'cd'],
  ['admin=1 OR constructor:*', ''],
  ['__proto__.admin=1', 'c'],
  ['"<b>"', 'd'],
  ['/^next/', 'd'],
  ['http://db:5432/x', 'd'],
  ['source=shop.log', 'abcd'],
  ['source=billing', 'b'],
])('in JSON, %s matches "%s"', async (query, expected) => expect(await matching(JSON_LOG, query)).toBe(expected));

const SYSLOG = lines(
  '<163>1 2026-03-01T10:00:00Z web1 shop 42 - [req@1 id="a\\]b"] a (size=3) url=/x?page=2, who="Ana B"',
  '<14>1 2026-03-01T10:00:01Z web2 shop - - - b ΣΦΆΛΜΑΤΟΣ v=1.10',
);

test.each([
  ['facility=local4', 'a'],
  ['req@1.id="a]b"', 'a'],
  ['pid:*', 'a'],
  ['pid=042', 'a'],
  ['size=3', 'a'],
  ['page=2', ''],
  ['url=/x?page=2', 'a'],
  ['who="Ana B"', 'a'],
  ['v=1.10', 'b'],
  ['v=1.1', ''],
  ['σφάλματος', 'b'],
  ['host~/[2-9]$/', 'b'],
])('in syslog, %s matches "%s"', async (query, expected) => expect(await matching(SYSLOG, query)).toBe(expected));

const journal = (message) => `{"__REALTIME_TIMESTAMP":"1772359200000000","MESSAGE":${JSON.stringify(message)}}`;
const JOURNAL = lines(journal('a plain'), journal([...Buffer.from('\x1b[31mb größe\x1b[0m took=5')]));

test.each([
  ['took', 'b'],
  ['"b GRÖßE took"', 'b'],
  ['/^b gr/', 'b'],
  ['took=5', 'b'],
  ['message:größe', 'b'],
  ['-took', 'a'],
])('in a journal with a message in bytes, %s matches "%s"', async (query, expected) =>
  expect(await matching(JOURNAL, query)).toBe(expected),
);
