// What a user types or writes: times, layouts, queries and format files.
import { expect, test } from 'vitest';
import { UTF8 } from '../../electron/engine/io/bytes/codecs.ts';
import { TASKS } from '../../electron/engine/api/tasks.ts';
import { Pool } from '../../electron/engine/core/pool/pool.ts';
import { runCount } from '../../electron/engine/core/scan/scan-tasks.ts';
import { Source } from '../../electron/engine/core/source/source.ts';
import { BUILT_IN_FORMATS } from '../../shared/format/builtin/index.ts';
import { readFormatFile } from '../../shared/format/user/read-format-file.ts';
import { parseQuery } from '../../shared/query/parse-query.ts';
import { parseLayout } from '../../shared/time/layout.ts';
import { Timestamp } from '../../shared/time/timestamp.ts';
import { compileTimestampReader } from '../../shared/time/timestamp-reader.ts';
import { readTypedTime } from '../../shared/time/typed-time.ts';
import { entriesOf } from '../support/sample-of.js';
import { lines, scratch } from '../support/scratch.js';
import { mutated, pick, seeded, unlessRefused } from './mutate.js';
import { runs } from '../support/soak.js';

const NOW = Date.UTC(2026, 2, 1, 12) * 1000;

test('a typed time is an instant that can be shown, or is refused', async () => {
  // prettier-ignore
  const times = ['2026-03-01T10:00:00.123+01:00', '10:05', '-5m', '+1h30m', '2 days ago', 'yesterday 3pm', 'Mar 1 10:00:00', '1772359200', '01/Mar/2026:10:00:00 +0000', 'now', 'in 3 years'];
  const context = {
    zone: 'Europe/Berlin',
    now: NOW,
    reference: { time: NOW, name: 'the row' },
    span: null,
    sourceLayouts: [],
    codec: UTF8,
  };
  const below = seeded();
  let read = 0;
  for (let round = 0; round < runs(600, 150); round++) {
    const text = mutated(pick(times, below), below, 1);
    const typed = await unlessRefused(text, () => readTypedTime(text, context));
    if (!typed) continue;
    expect(new Date(typed.time / 1000).getTime(), text).not.toBeNaN();
    read++;
  }
  expect(read).toBeGreaterThan(runs(50, 12));
});

test('a layout reads a timestamp alike whatever lies beyond its end, and whatever it read before', async () => {
  const pairs = [
    ['%Y-%m-%d %H:%M:%S%#z', '2026-03-01 10:00:00.5 +0100'],
    ['%a %b %e %I:%M:%S %p', 'Sun Mar  1 10:00:00 PM'],
    ['%y%m%d %H%M%S.%L', '260301 100000.123'],
    ['%d/%b/%Y:%T %z', '01/Mar/2026:10:00:00 UTC'],
    ['%s', '1772359200.25'],
  ];
  const below = seeded();
  let read = 0;
  for (let round = 0; round < 300; round++) {
    const [original, sample] = pick(pairs, below);
    const text = mutated(original, below, below(2));
    const layout = await unlessRefused(text, () => parseLayout(text));
    if (!layout) continue;
    const [usedTimestamp, freshTimestamp] = [new Timestamp(), new Timestamp()];
    const used = compileTimestampReader([layout], usedTimestamp, UTF8);
    for (let line = 0; line < 5; line++) {
      const written = mutated(sample, below, below(2));
      const bytes = UTF8.encode(written);
      const end = compileTimestampReader([layout], freshTimestamp, UTF8)(bytes, 0, bytes.length);
      expect(used(UTF8.encode(`${written}00 UTC`), 0, bytes.length), `${text} on ${written}`).toBe(end);
      expect(end).toBeLessThanOrEqual(bytes.length);
      if (end >= 0 && ++read) expect(usedTimestamp).toEqual(freshTimestamp);
    }
  }
  expect(read).toBeGreaterThan(300);
});

test('a query is refused, or it and its negation share the entries between them', async () => {
  // prettier-ignore
  const queries = ['level>=warn AND (user=ann OR took>5)', '"disk full" -cache', '/sh[a-z]+d \\d/i', 'user:an*', 'NOT path="/a b"', 'took=1..20', 'user=(ann,bob)', 'is:unmatched', 'message:/full$/'];
  const path = scratch().file(
    'a.log',
    lines(
      '{"time":"2026-03-01T10:00:00Z","level":"warn","msg":"disk full","user":"ann","took":12}',
      '{"time":"2026-03-01T10:00:01Z","level":"info","msg":"shard 7 cache","user":"b\\u006fb","path":"/a b"}',
      '{"time":"2026-03-01T10:00:02Z","level":"error","msg":"日 \\"é\\"","took":3}',
    ),
  );
  const source = new Source(path, {}, new Pool(TASKS, 0, true));
  const count = (query) =>
    runCount({ kind: 'count', filter: { query, range: null }, spec: source.spec, from: 0, until: source.size })[0];
  const below = seeded();
  let matched = 0;
  for (let round = 0; round < runs(1500, 375); round++) {
    const text = mutated(pick(queries, below), below);
    const negation = `NOT (${text} )`;
    if (!(await unlessRefused(text, () => parseQuery(text) && parseQuery(negation)))) continue;
    expect(count(text) + count(negation), JSON.stringify(text)).toBe(3);
    matched += count(text);
  }
  source.close();
  expect(matched).toBeGreaterThan(runs(100, 25));
});

const FORMAT_FILE = String.raw`version: 1
name: billing
pattern: '^(?<time>\S+ \S+) \| (?<level>\w+) \| (?<took>\d+)(?: ms|s){0,2} \| (?<message>.*)$'
time: { format: '%m-%d-%Y %H:%M:%S', zone: Europe/Berlin }
level: { names: { E: error } }
types: { took: integer }
multiline: { mode: until, end: '^END', inclusive: true }
samples:
  - text: '03-01-2026 10:00:00 | WARN | 12 | slow'
    expect: { time: '2026-03-01T09:00:00Z', level: warn, took: 12 }
`;

test.each(['a?b', '(?:a|b)', '(?:ab)?', '(?=a)', '.'])(
  'a pattern made of %s is read at any length, or refused',
  (piece) => {
    const fileWith = (length) => `version: 1\nname: long\npattern: '^(?<time>) ${piece.repeat(length / piece.length)}'`;
    for (const length of [700, 1100, 3900]) {
      const { format } = readFormatFile(fileWith(length), 'a.yaml', UTF8);
      expect(entriesOf(format, ['no timestamp', `2026-03-01T10:00:00Z ${'ab'.repeat(2000)}`])[0]).toBeNull();
    }
    expect(readFormatFile(fileWith(9000), 'a.yaml', UTF8).errors[0].message).toMatch(/over 4,000 characters/);
  },
);

test('a format file names its errors, or gives a format that can read any line', () => {
  const texts = BUILT_IN_FORMATS.slice(0, 5).map(({ samples }) => samples[0].text);
  const below = seeded();
  let formats = 0;
  for (let round = 0; round < runs(600, 150); round++) {
    const text = mutated(FORMAT_FILE, below, 1);
    const { format, errors } = readFormatFile(text, 'a.yaml', UTF8);
    if (!format) expect(errors, text).not.toEqual([]);
    else if (++formats) expect(entriesOf(format, texts), text).toHaveLength(texts.length);
  }
  expect(formats).toBeGreaterThan(runs(100, 25));
});
