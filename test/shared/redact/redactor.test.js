import { createHmac } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Redactor } from '../../../shared/redact/redactor.ts';
import { runs } from '../../support/soak.js';

const redactorWith = (key = 'key') => new Redactor((text) => createHmac('sha256', key).update(text).digest('hex'));

function masked(raw, { fields = {}, message = raw, redactor = redactorWith() } = {}) {
  const entry = { raw, message, fields: new Map(Object.entries(fields)), source: 'app.log' };
  redactor.maskEntry(entry);
  return { ...entry, fields: Object.fromEntries(entry.fields) };
}

/** Each placeholder as its kind alone. */
const shape = (text) => text.replace(/(email|ip|mac|card|user|secret)-[\da-f]{10}/g, '‹$1›');

const KEY_LINES = ['MIIEvQIBADANBgkqhkiG9w0BAQEFAASCBKcwggSjAgEAAoIBAQC7madeUpForATest1', 'c2hvcnQ='];
const PEM = ['-----BEGIN PRIVATE KEY-----', ...KEY_LINES, '-----END PRIVATE KEY-----'];

describe('masks', () => {
  test.each([
    ["to <o'neil+tag@mail.example.co.uk>, josé@example.org.", 'to <‹email›>, ‹email›.'],
    ['GET /?mail=ana%40example.com&to=a%20bo%40example.com', 'GET /?mail=‹email›&to=a%20‹email›'],
    ['from 192.0.2.7:443, db/192.0.2.8:5432 and 192.0.2.9.', 'from ‹ip›:443, db/‹ip›:5432 and ‹ip›.'],
    ['192.0.2.7.443 > rhost=192.0.2.0/24 ip-192-0-2-7.internal', '‹ip›.443 > rhost=‹ip›/24 ip-‹ip›.internal'],
    ['[2001:db8::7]:80 fe80::1%eth0 ::1 addr:2001:DB8::8: gone', '[‹ip›]:80 ‹ip›%eth0 ‹ip› addr:‹ip›: gone'],
    ['/0:0:0:0:0:0:0:1:2181 ::ffff:192.0.2.7', '/‹ip›:2181 ‹ip›'],
    ['00:1a:2b:3c:4d:5e 00-1A-2B-3C-4D-5E 001a.2b3c.4d5e', '‹mac› ‹mac› ‹mac›'],
    [
      'password=hunter2, db_pass: "a b" PGPASSWORD=x;y next',
      'password=‹secret›, db_pass: "‹secret›" PGPASSWORD=‹secret› next',
    ],
    [
      "(apiKey=k1) {'client_secret': 'abc'} token => abc9",
      "(apiKey=‹secret›) {'client_secret': '‹secret›'} token => ‹secret›",
    ],
    ['GET /a?access_token=t0k&page=2&key=k3y HTTP/1.1', 'GET /a?access_token=‹secret›&page=2&key=‹secret› HTTP/1.1'],
    ['Authorization: Basic YW5hOnB3 sent', 'Authorization: Basic ‹secret› sent'],
    ['sent Bearer abc123def456 twice', 'sent Bearer ‹secret› twice'],
    ['Set-Cookie: sid=abc; theme=dark; Path=/', 'Set-Cookie: sid=‹secret›; theme=‹secret›; Path=/'],
    ['postgres://ana:p@ss.word@db.example.com/shop', 'postgres://‹user›:‹secret›@db.example.com/shop'],
    ['run --password s3cr3t --user ana --verbose', 'run --password ‹secret› --user ‹user› --verbose'],
    ['<password>a b</password>', '<password>‹secret›</password>'],
    [`found AKIA${'A1'.repeat(8)} and eyJhbGciOiJub25lIn0.eyJzdWIiOiIxIn0.c2ln`, 'found ‹secret› and ‹secret›'],
    [PEM.join('\n'), `${PEM[0]}\n‹secret›\n${PEM[3]}`],
    ['Failed password for invalid user bob from here', 'Failed password for invalid user ‹user› from here'],
    ['Accepted publickey for ana from here', 'Accepted publickey for ‹user› from here'],
    ['open /home/ana/x and C:\\Users\\tom\\y', 'open /home/‹user›/x and C:\\Users\\‹user›\\y'],
    [
      '\x1b[2mpassword\x1b[0m=\x1b[32mhunter2\x1b[0m \x1b[1m192.0.2.7',
      '\x1b[2mpassword\x1b[0m=\x1b[32m‹secret›\x1b[0m \x1b[1m‹ip›',
    ],
    ['msg="a\\nana@example.com password=\\"x y\\"" n=1', 'msg="a\\n‹email› password=\\"‹secret›\\"" n=1'],
    ['{"a":"ana\\u0040example.com","token":12345,"n":1}', '{"a":"‹email›","token":"‹secret›","n":1}'],
    ['{"body":"{\\"password\\":\\"a\\\\\\"b\\"}"}', '{"body":"{\\"password\\":\\"‹secret›\\"}"}'],
    ['{"ask":"password: ","user":{"name":"ana","age":3}}', '{"ask":"password: ","user":{"name":"‹user›","age":3}}'],
    ['{"user"=>{"password"=>"a b"}, "n"=>1}', '{"user"=>{"password"=>"‹secret›"}, "n"=>1}'],
    ['Server=db;Password=a b;User Id=sa;Pooling=true', 'Server=db;Password=‹secret›;User Id=‹user›;Pooling=true'],
    ['q=%7B%22token%22%3A%22a%20%C3%A9%22%7D&n=1', 'q=%7B%22token%22%3A%22‹secret›%22%7D&n=1'],
    ['mysql -uana -phunter2 -P 3306 shop', 'mysql -u‹user› -p‹secret› -P 3306 shop'],
    ['host93.184.216.34.example.com lib1.2.3.4.jar', 'host‹ip›.example.com lib1.2.3.4.jar'],
    ["Secret(value='a b') Password{value=hunter}", "Secret(value='‹secret›') Password{value=‹secret›}"],
    ['ApiKey { id: 3, value: "abc" }', 'ApiKey { id: 3, value: "‹secret›" }'],
    ['AccessToken[value=Kw3mPl9TvB, ttl=3]', 'AccessToken[value=‹secret›, ttl=3]'],
    ["PRAGMA key = 'a b'; pragma main.rekey(abc);", "PRAGMA key = '‹secret›'; pragma main.rekey(‹secret›);"],
    [`PRAGMA key="x'2DD29CA8'"`, `PRAGMA key="x'‹secret›'"`],
    ["SELECT AES_DECRYPT(card, 'a b') FROM t", "SELECT AES_DECRYPT(card, '‹secret›') FROM t"],
    ['vault login -no-print s.Kw3mPl9TvB2n', 'vault login -no-print ‹secret›'],
    ['vault operator unseal Kw3mPl9T+d/e=', 'vault operator unseal ‹secret›'],
    ['net user bob Kw3mPl9T /add', 'net user bob ‹secret› /add'],
    ['mosquitto_passwd -b /etc/pw bob Kw3mPl9T', 'mosquitto_passwd -b /etc/pw bob ‹secret›'],
    ['xfreerdp /u:bob /p:Kw3mPl9T /v:srv', 'xfreerdp /u:bob /p:‹secret› /v:srv'],
    ['enable secret 0 Kw3mPl9T', 'enable secret 0 ‹secret›'],
    ['/w?q=Oslo&appid=0f3a9c1d77e2b4a6c8d0&wskey=Kw3mPl9TvB2nKw3m', '/w?q=Oslo&appid=‹secret›&wskey=‹secret›'],
    ['password=hunter2 was refused', 'password=‹secret› was refused'],
    ['{"n":4111111111111111,"at":1772359200000006}', '{"n":"‹card›","at":1772359200000006}'],
    ['cut {"n":1,"password":"hunt', 'cut {"n":1,"password":"‹secret›'],
  ])('%j', (text, expected) => expect(shape(masked(text).raw)).toBe(expected));
});

test.each([
  '2026-03-01T10:00:00.123+01:00 [01/Mar/2026:10:00:00 +0000] 26-03-01-10-00-00 10:00:00::INFO 1.3.2026',
  'v1.2.3.4 version 1.2.3.4 Chrome/120.0.0.0 Version=4.0.0.0 lib-1.2.3.4.jar 1.3.6.1.4.1.311 999.1.1.1',
  'std::map Foo::bad dead::beef react@18.2.0 icon@2x.png getty@tty1.service Pool@1a2b3c4d',
  'the user logged in; user not found; password reset requested; Invalid token: expired; Basic authentication',
  'tokens=512 user_agent=curl users=3 key=cart uid=0 PWD=/srv pass=2 password= next=1 token=null monkey=1',
  "Token(type=IDENT, value='foo') Session(value=open) User(value=3) vault login failed; PRAGMA foreign_keys = ON",
  '/a?appid=com.example.shop&app_id=3f2504e0-4f89-11d3-9a0c-0305e82c3301&sortkey=name',
  'uid = 10111,tag = x Package~amd64~~6.1.1.2',
  `commit ${'0123456789abcdef'.repeat(4)}`,
  '{"version":"1.2.3.4","password":null,"auth":true,"author":"x"}',
])('spares %j', (text) => expect(masked(text).raw).toBe(text));

test('one value has one placeholder however it is spelled, and another key gives another', () => {
  const text =
    '2001:db8::7 2001:0DB8:0:0:0:0:0:7 192.0.2.7 ::ffff:192.0.2.7 Ana@example.com ana%40example.com 192.0.2.8';
  const words = masked(text).raw.split(' ');
  expect(words.map((word) => words.indexOf(word))).toEqual([0, 0, 2, 2, 4, 4, 6]);
  expect(masked(text).raw).toBe(words.join(' '));
  for (const word of masked(text, { redactor: redactorWith('other') }).raw.split(' '))
    expect(words).not.toContain(word);
});

test('an address has one placeholder in a host name too, and a card number in any grouping', () => {
  const placeholders = (text) => new Set(masked(text).raw.match(/(?:ip|card)-[\da-f]{10}/g));
  expect(placeholders('192.0.2.7 c-192-0-2-7.example.net 192000002007.example.net 192%2E0%2E2%2E7').size).toBe(1);
  expect(placeholders('4111111111111111, 4111 1111 1111 1111, 4111-1111-1111-1111').size).toBe(1);
});

test('a field is masked by the name that another field holds', () => {
  const { fields } = masked('-', { fields: { 'env.name': 'CARD_PIN', 'env.value': 4821, value: 7 } });
  expect(shape(JSON.stringify(fields))).toBe('{"env.name":"CARD_PIN","env.value":"‹secret›","value":7}');
});

// An expression that backtracks without bound would not finish these.
test.each([
  ['password="', '\\'],
  ['password=', '\\'],
  ['', 'key='],
  ['', 'pwd=/'],
  ['', '%25'],
  ['', '{"a":['],
  ['mysql ', "-p' "],
])(
  '%j and a long run of %j do not hide what follows',
  (start, unit) => {
    const { raw } = masked(`${start}${unit.repeat(40_000 / unit.length)}\nfrom 192.0.2.7`);
    expect(shape(raw.slice(-20))).toMatch(/from ‹ip›$/);
  },
  60_000,
);

test('a value known from a field is masked in the text, and in later entries unless it is an everyday word', () => {
  const redactor = redactorWith();
  const fields = { user: 'marta', 'db.password': 'a "b"', 'peers.192.0.2.7': 1, note: 'for marta', status: 200 };
  const first = masked('marta sent a "b" to martan', { fields, redactor });
  const { user, 'db.password': secret } = first.fields;
  expect([first.raw, first.message]).toEqual(Array(2).fill(`${user} sent ${secret} to martan`));
  expect(shape(JSON.stringify(first.fields))).toBe(
    '{"user":"‹user›","db.password":"‹secret›","peers.‹ip›":1,"note":"for ‹user›","status":200}',
  );
  expect(shape(masked('admin left', { fields: { user: 'admin' }, redactor }).raw)).toBe('‹user› left');
  expect(masked('marta opened the admin page', { redactor }).raw).toBe(`${user} opened the admin page`);
});

test('a numeric user is masked in its own place, and not in timestamps or counts', () => {
  expect(shape(masked('10:00:10 user=10 took 10', { fields: { user: 10 } }).raw)).toBe('10:00:10 user=‹user› took 10');
  expect(shape(masked('- 10 [10:00:10]', { fields: { user: 10 } }).raw)).toBe('- ‹user› [10:00:10]');
});

test('pairs read from a cookie header are masked as fields too', () => {
  const { fields } = masked('n=5 Cookie: a=1; b=xyz', { fields: { n: 5, a: 1, b: 'xyz' } });
  expect(shape(JSON.stringify(fields))).toBe('{"n":5,"a":"‹secret›","b":"‹secret›"}');
});

test('a PEM block is masked when each line is an entry', () => {
  const redactor = redactorWith();
  const lines = [...PEM, 'done'].map((message) => shape(masked(`10:00:00 ${message}`, { message, redactor }).raw));
  expect(lines).toEqual([PEM[0], '‹secret›', '‹secret›', PEM[3], 'done'].map((line) => `10:00:00 ${line}`));
});

test('JSON stays valid, and shows no planted value', () => {
  const planted = [' ana@example.com ', ' 192.0.2.7 ', ' token=hunter2 '];
  const noise = ['"', '\\', '\n', 'password', ':', '=', ' ', "'", '{', 'Cookie: a=', PEM[0], PEM[3], '\x1b[1m', 'é'];
  noise.push('%22', '\\x22', '&quot;', 'mysql', '-p', '-u', '[', 'name', 'value');
  const text = fc.array(fc.constantFrom(...planted, ...noise), { maxLength: 8 }).map((parts) => parts.join(''));
  const key = fc.constantFrom('msg', 'password', 'user', 'cookie', 'list', 'name', 'value');
  const { record } = fc.letrec((tie) => ({
    record: fc.dictionary(key, fc.oneof({ maxDepth: 3 }, text, fc.integer(), fc.array(text), tie('record'))),
  }));
  const property = fc.property(record, (value) => {
    const { raw } = masked(JSON.stringify(value));
    expect(Object.keys(JSON.parse(raw))).toEqual(Object.keys(value));
    expect(raw).not.toMatch(/ana@|192\.0/);
  });
  fc.assert(property, { seed: 5, numRuns: runs(1500) });
});

test('a long, dense entry is masked in pieces, with nothing left out', () => {
  const text = Array.from({ length: 30_000 }, (_, n) => `from 10.0.${n >> 8}.${n & 255} pw=a${n}b`).join(' ');
  const { raw, message, fields } = masked(text, { fields: { detail: text, password: text } });
  const expected = Array(30_000).fill('from ‹ip› pw=‹secret›').join(' ');
  for (const result of [raw, message, fields.detail]) expect(shape(result) === expected).toBe(true);
  expect(shape(fields.password)).toBe('‹secret›');
});

test('masking the raw text alone gives the same text, and keeps nothing else', () => {
  const [raw, message] = ['t 192.0.2.7 mira "GET /?token=\\"abc123\\""', 'GET /?token="abc123"'];
  const entry = { raw, message, fields: new Map([['user', 'mira']]), source: 'app.log' };
  redactorWith().maskRawText(entry);
  expect(entry).toEqual({ ...masked(raw, { message, fields: { user: 'mira' } }), message: '', fields: new Map() });
  expect(entry.raw).not.toMatch(/mira|abc123|192/);
});
