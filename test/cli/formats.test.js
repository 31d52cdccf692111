import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openLog } from '../../electron/engine/api/library/open-log.ts';
import { commandLine, parseLines } from '../support/command.js';
import { readEntries } from '../support/read-entries.js';
import { lines, scratch } from '../support/scratch.js';

const FORMAT = String.raw`version: 1
name: orders
pattern:
  - '^(?P<time>\S+ \S+) (?P<level>\w+) took (?P<took>\S+) (?P<message>.*)$'
  - '(?i)^(?<time>) sent (?<size>\S+)'
time: { format: '%F %T', zone: Asia/Tokyo }
types: { took: duration, size: size }
samples:
  - text: '2026-03-01 19:00:00 WARN took 2s slow'
    expect: { time: 2026-03-01T10:00:00Z, level: warn, took: 2000 }
`;
const LOG = lines(
  '2026-03-01 19:00:00 INFO took 1.5s paid',
  '2026-03-01 19:00:01 SENT 2KiB',
  '2026-03-01 19:00:02 odd',
);
const formatOf = (box) => JSON.parse(box.out('info', 'a.log', '--json')).format;

test('a format file gives typed fields from several patterns', () => {
  const box = commandLine();
  expect(box.entries(box.file('a.log', LOG), '--format', box.file('orders.yml', FORMAT))).toMatchObject([
    { time: '2026-03-01T10:00:00.000Z', level: 'info', message: 'paid', fields: { took: 1500 } },
    { time: '2026-03-01T10:00:01.000Z', fields: { size: 2048 } },
  ]);
  expect(box.out('formats', 'orders.yml')).toBe('orders: 1 sample passes.\n');
});

test('a format in the configuration folder is preferred to a built-in one that reads a few lines more', () => {
  const box = commandLine();
  box.file('a.log', LOG);
  box.file('.kerf/formats/orders.yaml', FORMAT);
  expect(formatOf(box)).toBe('orders');
  expect(box.out('formats')).toMatch(/^orders +orders \(.*orders\.yaml\)\n[^]*^syslog/m);
  box.file('a.log', lines('{"time":"2026-03-01T10:00:00Z","msg":"a"}'));
  expect(formatOf(box)).not.toBe('orders');
});

test('a format is taken from the cache until its file changes', () => {
  const box = commandLine();
  box.file('a.log', LOG);
  box.file('.kerf/formats/orders.yaml', FORMAT);
  formatOf(box);
  const cache = box.path('.kerf/cache/formats.json');
  writeFileSync(cache, readFileSync(cache, 'utf8').replace('"name":"orders"', '"name":"cached"'));
  expect(formatOf(box)).toBe('cached');
  box.file('.kerf/formats/orders.yaml', FORMAT.replace('orders', 'edited'));
  expect(formatOf(box)).toBe('edited');
  writeFileSync(cache, '{');
  expect(formatOf(box)).toBe('edited');
});

test.runIf(process.platform === 'linux')(
  'checked formats are kept in the cache folder, not in the configuration folder',
  () => {
    const box = commandLine();
    box.file('config/kerf/formats/orders.yaml', FORMAT);
    const env = { KERF_HOME: '', XDG_CONFIG_HOME: box.path('config'), XDG_CACHE_HOME: box.path('caches') };
    expect(box.run(['formats'], { env }).status).toBe(0);
    expect(readFileSync(box.path('caches/kerf/formats.json'), 'utf8')).toContain('"name":"orders"');
    expect(readdirSync(box.path('config/kerf'))).toEqual(['formats']);
  },
);

test('a broken file in the configuration folder is a warning', () => {
  const box = commandLine();
  box.file('.kerf/formats/broken.yaml', FORMAT.replace('types', 'kinds'));
  const { status, stdout, stderr } = box.run(['slice', box.file('a.log', LOG)]);
  expect([status, stdout]).toEqual([0, LOG]);
  expect(stderr).toMatch(/warning: .*broken\.yaml, line 7: kinds is no known key/);
});

async function detectFormat(path) {
  const log = await openLog(path);
  try {
    return (await log.info()).format;
  } finally {
    await log.close();
  }
}

const ODD_LOG = lines(
  ...[1, 2, 3, 4, 5].map((second) => `web1 25.03.2026 10:00:0${second} up`),
  '2026-03-25 10:00:06 x',
);

test.each([
  ['without times', '^(?<message>.*)$', LOG],
  ['without times', '^(?<message>.*)$', ODD_LOG],
  ['without times', '^(?<message>.*)$', lines('time,message', '2026-03-01 10:00:00,a', '2026-03-01 10:00:01,b')],
  ['that reads few lines', '^(?<time>) x', ODD_LOG],
])('a format %s does not claim a log whose times are found otherwise', async (_, pattern, log) => {
  const box = scratch();
  const path = box.file('a.log', log);
  const detected = await detectFormat(path);
  box.file('.kerf/formats/any.yaml', `version: 1\nname: any\npattern: '${pattern}'`);
  expect(await detectFormat(path)).toBe(detected);
});

test.each([
  ['version: 1', 'version: 2', /line 1: version must be 1/],
  ['version: 1\n', '', /line 1: version is missing/],
  ['name: orders', 'name: ../up', /line 2: name must be a word/],
  ['(?<size>\\S+)', '(?<size>\\S+', /line 5: pattern is no regular expression: unterminated group/],
  ['(?<size>\\S+)', '(?<size>[[:alnum:]]+)', /line 5: .*\[:alnum:\] is not supported/],
  ['%F %T', '%F %Q', /line 6: time.format .*%Q/],
  ['Asia/Tokyo', 'Asia/Atlantis', /line 6: time.zone .*Asia\/Atlantis/],
  ['zone:', 'tz:', /line 6: time.tz is no known key; use format, zone/],
  ["'%F %T'", '%F %T', /line 6: This is not YAML.*single quotes/],
  ['size: size', 'size: big', /line 7: types.size must be one of integer/],
  ['size: size', 'bytes: size', /line 7: types.bytes needs a group/],
  ['samples:', 'multiline: { mode: until }\nsamples:', /line 8: multiline.end is missing/],
  ['samples:', 'multiline: { match: x }\nsamples:', /line 8: multiline.match goes only with mode: while/],
  ['took: 2000', 'took: 2', /line 9: Sample 1: took is 2000, but should be 2/],
])('%s written as %s is named with its line', (valid, invalid, message) => {
  const box = commandLine();
  const { status, stderr } = box.run(['formats', box.file('bad.yaml', FORMAT.replace(valid, invalid))]);
  expect(stderr).toMatch(message);
  expect(status).toBe(1);
});

test('a pattern that backtracks without end leaves its line unmatched', () => {
  const box = commandLine();
  box.file('.kerf/formats/loop.yaml', "version: 1\nname: loop\npattern: '^(?<time>) (?<word>a+)+$'");
  box.file('a.log', lines('2026-03-01 10:00:00 aaa', `2026-03-01 10:00:01 ${'a'.repeat(90)}!`));
  const { stdout } = box.run(['slice', 'a.log', '-o', 'jsonl'], { timeout: 20_000 });
  expect(parseLines(stdout).map(({ fields }) => fields)).toEqual([{ word: 'aaa' }]);
});

test.each([
  ['{ mode: start }', ['a', 'b']],
  ['{ mode: indented }', ['a', '> y', 'b', 'END']],
  ['{ mode: none }', ['a', '  x', '> y', 'b', 'END']],
  ["{ mode: while, match: '^(?P<mark>[> ])' }", ['a', 'b', 'END']],
  ["{ mode: until, end: '(?i)^end' }", ['a']],
  ["{ mode: until, end: '^END', inclusive: false }", ['a', 'END']],
])('multiline: %s', async (multiline, firstLines) => {
  const box = scratch();
  box.file('f.yaml', `version: 1\nname: f\npattern: '^(?<time>) (?<message>.*)'\nmultiline: ${multiline}`);
  box.file('a.log', lines('2026-03-01 10:00:00 a', '  x', '> y', '2026-03-01 10:00:01 b', 'END'));
  const entries = await readEntries(box.path('a.log'), { format: box.path('f.yaml') });
  expect(entries.map(({ message }) => message.split('\n')[0])).toEqual(firstLines);
});
