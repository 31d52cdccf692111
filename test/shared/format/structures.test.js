import { describe, expect, test } from 'vitest';
import { UTF8 } from '../../../electron/engine/io/bytes/codecs.ts';
import { BUILT_IN_FORMATS } from '../../../shared/format/builtin/index.ts';
import { linesOfText } from '../../../shared/format/user/check-samples.ts';
import { Parser } from '../../../shared/format/parse/parser.ts';
import { chooseStructure } from '../../../shared/format/detect/choose-structure.ts';
import {
  asBoolean,
  asBytes,
  asFloat,
  asInteger,
  asMilliseconds,
} from '../../../shared/format/parse/fields/typed-values.ts';
import { toIso } from '../../../shared/time/micros.ts';

const TEN = '2026-03-01T10:00:00.000Z';
const named = (name) => BUILT_IN_FORMATS.find((format) => format.name === name);

/** Reads the lines as a whole source, on a machine in Tokyo, where a timestamp taken for local time shows. */
function read(rows, overrides = {}, known = BUILT_IN_FORMATS) {
  const text = `${rows.join('\n')}\n`;
  const { format, warnings } = chooseStructure(linesOfText(text, UTF8), known, UTF8, overrides);
  const parser = new Parser(
    format,
    { zone: format.time?.zone ?? 'Asia/Tokyo', dateReferences: [], dstFallBacks: [] },
    UTF8,
  );
  const bytes = UTF8.encode(text);
  const spans = [];
  const unmatched = [];
  let start = 0;
  for (const row of rows) {
    const lineEnd = start + UTF8.encode(row).length;
    if (parser.startsEntry(bytes, start, lineEnd, start, true) || start === 0) spans.push({ start, lineEnd });
    if (parser.isUnmatched(bytes, start, lineEnd, true)) unmatched.push(row);
    spans.at(-1).end = start = lineEnd + 1;
  }
  const entries = spans
    .map((span) => parser.parse({ ...span, bytes, offset: span.start, coloured: true }))
    .map((entry) => ({ ...entry, time: entry.time && toIso(entry.time), fields: Object.fromEntries(entry.fields) }));
  return {
    name: format.name,
    warnings: warnings.map(({ message }) => message),
    unmatched,
    entries,
    messages: entries.map((entry) => entry.message),
  };
}

test.each([
  [asInteger, { '007': 7, '-12': -12, '1,200': 1200, '0x1f': 31, 1.5: '1.5', '9007199254740993': '9007199254740993' }],
  [asFloat, { '1.50': 1.5, '0,125': 0.125, '2e3': 2000, 'n/a': 'n/a' }],
  [asBoolean, { Yes: true, off: false, maybe: 'maybe' }],
  [asMilliseconds, { '1.1s': 1100, '250us': 0.25, '1m 30s': 90_000, '00:01:02.5': 62_500, 40: 40, soon: 'soon' }],
  [asBytes, { '2 kB': 2000, '2KiB': 2048, '1.5M': 1_572_864, '17 bytes': 17, big: 'big' }],
])('typed values: %o', (convert, cases) => {
  for (const [text, value] of Object.entries(cases)) expect(convert(text), text).toBe(value);
});

describe('multiline modes', () => {
  const rows = [`${TEN} a`, '  b', 'c', '', `${TEN} d`, 'END', `${TEN} e`];
  const own = { name: 'own', title: 'Own', syntax: 'pattern', pattern: ['^(?<time>) (?<message>.*)$'], samples: [] };

  test.each([
    [{ mode: 'start' }, ['a\n  b\nc', 'd\nEND', 'e']],
    [{ mode: 'indented' }, ['a\n  b', 'c', 'd', 'END', 'e']],
    [{ mode: 'none' }, ['a', '  b', 'c', 'd', 'END', 'e']],
    [{ mode: 'while', match: '^ |^c' }, ['a\n  b\nc', 'd', 'END', 'e']],
    [{ mode: 'until', end: '^END' }, [`a\n  b\nc\n\n${TEN} d\nEND`, 'e']],
    [{ mode: 'until', end: '^END', inclusive: false }, [`a\n  b\nc\n\n${TEN} d`, 'END', 'e']],
    [{ mode: 'until', end: '^$' }, ['a\n  b\nc', `d\nEND\n${TEN} e`]],
  ])('%j', (multiline, messages) => expect(read(rows, { format: { ...own, multiline } }).messages).toEqual(messages));
});

describe('JSON of several lines', () => {
  test('objects that open after the brace of the one before', () => {
    const rows = [
      '[ {',
      `  "time" : "${TEN}",`,
      '  "msg" : "a"',
      '}, {',
      `  "time" : "${TEN}",`,
      '  "msg" : "b"',
      '} ]',
    ];
    expect(read(rows)).toMatchObject({ messages: ['a', 'b'], unmatched: [] });
  });

  test('an array within one outer object', () => {
    const events = ['a', 'b'].map((message) => ({ timestamp: 1772359200000, message }));
    const { entries } = read(JSON.stringify({ events }, null, 4).split('\n'));
    expect(entries.slice(1)).toMatchObject(events.map(({ message }) => ({ time: TEN, message })));
  });

  test('an object that is cut off spoils no other', () => {
    const rows = [
      '{',
      `  "time": "${TEN}",`,
      '  "msg": "cut',
      '{',
      `  "time": "${TEN}",`,
      '  "msg": "b"',
      '}',
      'killed',
    ];
    expect(read(rows)).toMatchObject({ messages: ['cut', 'b\nkilled'], unmatched: ['killed'] });
  });

  test('a text log that dumps objects stays a text log', () => {
    const rows = [`${TEN} INFO config:`, '{', `  "created": "2020-01-01T00:00:00Z",`, '  "port": 80', '}'];
    expect(read([...rows, ...rows, ...rows]).entries).toMatchObject(Array(3).fill({ time: TEN, fields: { port: 80 } }));
  });

  test('a whole array on one line is reported, with the way out', () => {
    expect(read([JSON.stringify([{ time: TEN }, { time: TEN }])]).warnings.join()).toMatch(/one line.*jq -c '\.\[\]'/);
  });
});

describe('tables', () => {
  test.each([',', ';', '\t', '|', ' | '])('delimited by %j', (delimiter) => {
    const rows = ['Id Timestamp Severity Text', `7 ${TEN} warn hot`].map((row) => row.replaceAll(' ', delimiter));
    expect(read(rows).entries[1]).toEqual({ time: TEN, level: 'warn', message: 'hot', fields: { Id: 7 } });
  });

  test('a day-first date and a time in two columns', () => {
    expect(read(['Datum;Zeit;Meldung', '14.03.2026;19:00:00;Start']).entries[1].time).toBe('2026-03-14T10:00:00.000Z');
  });

  test('surplus delimiters stay in the last column, and a repeated header is no text', () => {
    const rows = ['time,level,message', `${TEN},info,a, b, c`, 'time,level,message', `${TEN},info,"d" e`];
    expect(read(rows)).toMatchObject({ messages: [rows[0], 'a, b, c', '"d" e'], unmatched: [] });
  });

  test('a cell may begin and end with a line break', () => {
    const rows = ['time,message,user', `${TEN},"`, `${TEN},quoted,eve`, '",ann', `${TEN},b,bob`];
    expect(read(rows).entries.map((entry) => entry.fields.user)).toEqual([undefined, 'ann', 'bob']);
  });

  test('a row that is cut off within quotes does not swallow the next', () => {
    expect(read(['time,message', `${TEN},"a"`, `${TEN},"b"`, `${TEN},"cut`, `${TEN},"c"`]).messages.slice(3)).toEqual([
      'cut',
      'c',
    ]);
  });

  test('a table that a text log prints near its top does not take it over', () => {
    const rows = [`${TEN} INFO jobs:`, 'name,started,owner', `sync,${TEN},ann`, ...Array(5).fill(`${TEN} INFO a`)];
    expect(read(rows).entries).toHaveLength(6);
  });

  test('a header among directives', () => {
    const rows = ['#path\tconn', '#fields\tts\tuid\tport', '#types\ttime\tstring\tport', '1772359200.000000\tCx1\t443'];
    expect(read(rows).entries[1]).toMatchObject({ time: TEN, fields: { uid: 'Cx1', port: 443 } });
  });

  test('a banner with a comma is no header', () => {
    const rows = ['Shop server, nightly build', '2026-03-01 10:00:00,123 INFO a', '2026-03-01 10:00:01,123 INFO b'];
    expect(read(rows).messages.slice(1)).toEqual(['a', 'b']);
  });
});

describe('XML', () => {
  const event = (message) => `<record><millis>1772359200000</millis><level>INFO</level><message>${message}`;

  test('only predefined and numeric entities are expanded', () => {
    const rows = [
      '<!DOCTYPE log [<!ENTITY big "boom">]>',
      '<log>',
      event('&big; &amp;lt; &#233;&#x41;</message></record>'),
    ];
    expect(read(rows).messages[1]).toBe('&big; &lt; éA');
  });

  test('an event that is cut off gives what it holds', () => {
    expect(read([event('cut'), event('b</message></record>')]).messages).toEqual(['cut', 'b']);
  });

  test('events that share a line are reported, and none is hidden', () => {
    const { warnings, messages } = read([
      `<log>${event('a</message></record>')}${event('second</message></record>')}</log>`,
    ]);
    expect(warnings.join()).toMatch(/share a line/);
    expect(messages[0]).toMatch(/^a\n.*second/);
  });
});

describe('wrappers', () => {
  const cri = (text, stream = 'stdout', time = '2026-03-01T10:00:00.000000000Z') => `${time} ${stream} F ${text}`;

  test('a trace stays whole where the program writes no timestamps', () => {
    const trace = ['Traceback (most recent call last):', '  File "a.py", line 1', 'KeyError: 7'];
    const { entries } = read(['one', 'failed', ...trace, 'Error: other'].map((text) => cri(text)));
    expect(entries).toMatchObject(
      ['one', ['failed', ...trace].join('\n'), 'Error: other'].map((message) => ({ time: TEN, message })),
    );
  });

  test("another stream's text is an entry of its own, at the wrapper's time", () => {
    const { entries, unmatched } = read([cri('2026-03-01T09:59:00Z INFO a'), cri('out of memory', 'stderr')]);
    expect(entries).toMatchObject([{ time: '2026-03-01T09:59:00.000Z' }, { time: TEN, fields: { stream: 'stderr' } }]);
    expect(unmatched).toHaveLength(1);
  });

  test("the wrapper's timestamps give the zone and year that the program's lack", () => {
    const rows = [1, 2, 3].map((second) =>
      cri(`Jan  1 00:30:0${second} h app: a`, 'stdout', `2024-12-31T23:30:0${second}.4Z`),
    );
    expect(read(rows).entries[0].time).toBe('2024-12-31T23:30:01.000Z');
  });

  test('a zone that the user names stands', () => {
    const rows = [cri('2026-03-01 10:00:00 INFO a')];
    expect(read(rows).entries[0].time).toBe(TEN);
    expect(read(rows, { zone: 'Asia/Tokyo' }).entries[0].time).toBe('2026-03-01T01:00:00.000Z');
  });

  test("Docker's escapes are undone, those of colours too", () => {
    const line = String.raw`{"log":"\u001b[31mERROR\u001b[0m: \ud83d\udd25 c:\\new\r\n","stream":"stdout","time":"${TEN}"}`;
    expect(read([line]).entries).toEqual([
      { time: TEN, level: 'error', message: 'ERROR: 🔥 c:\\new', fields: { stream: 'stdout' } },
    ]);
  });

  test("Docker's lines are not joined where a shipper has stripped every line break", () => {
    expect(read(['a', 'b'].map((log) => JSON.stringify({ log, stream: 'stdout', time: TEN }))).messages).toEqual([
      'a',
      'b',
    ]);
  });

  test('Compose with --timestamps', () => {
    const { entries } = read(['Attaching to db-1', 'db-1  | 2026-03-01T10:00:00.000000000Z ready']);
    expect(entries).toMatchObject([{ time: null }, { time: TEN, message: 'ready', fields: { service: 'db-1' } }]);
  });

  test.each([[`info  | ${TEN} a`], ['2026-03-01T10:00:00.000000001Z INFO a']])('%s is not wrapped', (line) => {
    expect(named(read([line]).name)?.wrapper).toBeUndefined();
  });

  test('a format that the user names is looked for inside', () => {
    expect(read([cri('{"msg":"a"}')], { format: named('json') }).messages).toEqual(['a']);
  });

  test("a user's format for the lines as they stand wins", () => {
    const own = {
      name: 'own',
      title: 'Own',
      file: 'own.yaml',
      syntax: 'pattern',
      pattern: [String.raw`^\S+ +\| (?<time>)`],
      samples: [],
    };
    expect(read([`node-1 | ${TEN} a`], {}, [own, ...BUILT_IN_FORMATS]).name).toBe('own');
  });
});

test.each([
  ['sent {"user":{"id":7,"tags":["a"]},"ok":true} took=3', { 'user.id': 7, 'user.tags': '["a"]', ok: true, took: 3 }],
  ['body={"q":"a b=c"} n=1', { 'body.q': 'a b=c', body: '{"q":"a b=c"}', n: 1 }],
  ['got <order id="4"><item>a &amp; b</item></order>', { 'order.id': 4, 'order.item': 'a & b' }],
  ['cut {"a":1,"b', {}],
  ['List<String> in Foo.<init> and <none>', {}],
])('the fields in the message %s', (message, fields) => {
  expect(read([`${TEN} INFO ${message}`]).entries[0].fields).toEqual(fields);
});

test('a JSON record without a message keeps its time out of its fields', () => {
  expect(read([`{"time":"${TEN}","a":1}`]).entries[0].fields).toEqual({ a: 1 });
});

test('the lines of stack traces are not unmatched', () => {
  const traces = [
    ['java.lang.IllegalStateException: closed', '\tat a.B.c(B.java:1)', 'Caused by: java.io.EOFException'],
    ['Traceback (most recent call last):', 'ValueError: bad', 'TypeError [ERR_X]: bad'],
    [
      'goroutine 1 [running]:',
      'main.(*Server).run(0xc000010000)',
      'created by net/http.(*Server).Serve in goroutine 1',
    ],
    ["app.rb:3:in `run'", 'Stack trace:', '#0 /srv/a.php(3): run()', '#1 {main}'],
    ['--- End of inner exception stack trace ---'],
  ];
  expect(read([`${TEN} ERROR a`, ...traces.flat(), 'something else', `${TEN} INFO b`]).unmatched).toEqual([
    'something else',
  ]);
});
