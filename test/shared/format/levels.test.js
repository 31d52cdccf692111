import { describe, expect, test } from 'vitest';
import { readLines } from '../../support/read-lines.js';
import { readPath } from '../../support/read-path.js';
import { lines, scratch } from '../../support/scratch.js';

const EVENTS = [
  ['info', 'listening on port 80'],
  ['debug', 'opened 3 connections'],
  ['info', 'cart saved'],
  ['warn', 'the reply was slow'],
  ['info', 'cart paid'],
  ['error', 'the mail server refused us'],
  ['info', 'parcel sent'],
  ['info', 'report written'],
  ['warn', 'retrying the upload'],
  ['info', 'upload done'],
  ['error', 'could not print the label'],
  ['info', 'cart emptied'],
];
const LEVELS = EVENTS.map(([level]) => level);
const NONE = LEVELS.map(() => null);
const ORDER = ['debug', 'info', 'warn', 'error'];

const clock = (index) => `10:00:${String(index).padStart(2, '0')}`;
const json = (pairsOf) =>
  EVENTS.map(([level, message], index) =>
    JSON.stringify({ time: `2026-03-01T${clock(index)}Z`, ...pairsOf(level, index), message }),
  );
/** Fills in `{level}`, `{LEVEL}`, `{Level}`, the initial `{L}`, the syslog severity `{n}`, `{clock}` and `{text}`. */
const filled = (template) =>
  EVENTS.map(([level, text], index) => {
    const LEVEL = level.toUpperCase();
    const parts = { level, LEVEL, Level: LEVEL[0] + level.slice(1), L: LEVEL[0], text, clock: clock(index) };
    parts.n = [7, 6, 4, 3][ORDER.indexOf(level)];
    return template.replace(/\{(\w+)\}/g, (_, name) => parts[name]);
  });

describe('numeric levels', () => {
  test.each([
    ['syslog', [7, 6, 4, 3]],
    ['pino', [20, 30, 40, 50]],
    ['Python', [10, 20, 30, 40]],
    ['Monolog', [100, 200, 300, 400]],
    ['OpenTelemetry', [5, 9, 13, 17]],
    ['Nextcloud', [0, 1, 2, 3]],
    ['.NET', [1, 2, 3, 4]],
    ['Windows', [5, 4, 3, 2]],
    ['winston', [5, 2, 1, 0]],
    ['zap', [-1, 0, 1, 2]],
    ['slog', [-4, 0, 4, 8]],
    ['Logback', [10_000, 20_000, 30_000, 40_000]],
    ['Log4j 2', [500, 400, 300, 200]],
    ['java.util.logging', [500, 800, 900, 1000]],
  ])('on the scale of %s', (_, numbers) => {
    const numberOf = (level) => numbers[ORDER.indexOf(level)];
    const { levels, warnings } = readLines(json((level) => ({ level: numberOf(level) })));
    expect({ levels, warnings }).toEqual({ levels: LEVELS, warnings: [] });
    const rows = EVENTS.map(([level, text], index) => `2026-03-01 ${clock(index)},${numberOf(level)},${text}`);
    const { format } = readLines([], ['Time,Level,Message', ...rows]);
    expect([format.name, format.level?.scale]).toEqual([
      'csv',
      readLines(json((level) => ({ level: numberOf(level) }))).format.level?.scale,
    ]);
  });

  const repeated = (count, level, message) => Array(count).fill(JSON.stringify({ ts: 1772359200, level, message }));

  test.each([
    ['pino at debug', [...repeated(190, 20, 'tick'), ...repeated(10, 30, 'saved')], ['debug', 'info']],
    ["pino's errors alone", repeated(50, 50, 'save failed'), ['error']],
    ["syslog's errors alone", repeated(50, 3, 'save failed'), ['error']],
    ['a quiet log at 1', repeated(50, 1, 'saved'), ['info']],
    ['one critical record', repeated(1, 2, 'disk failed'), ['fatal']],
  ])('%s', (_, rows, levels) => {
    expect([...new Set(readLines(rows).levels)]).toEqual(levels);
  });

  test('two scales that fit alike are named in a warning', () => {
    const { warnings } = readLines(repeated(50, 20, 'saved'));
    expect(warnings).toMatchObject([{ code: 'level-scale-ambiguous', data: { key: 'level' } }]);
  });

  test("a key's name or its neighbours settle the scale", () => {
    expect(readLines(json(() => ({ levelno: 30 }))).levels[0]).toBe('warn');
    expect(readLines(json(() => ({ severity_number: 13 }))).levels[0]).toBe('warn');
    expect(readLines(json(() => ({ priority: 28, facility: 3 }))).levels[0]).toBe('warn');
    expect(readLines(json(() => ({ level: 20, lineno: 7 }))).levels[0]).toBe('info');
  });

  test('a name comes before a number', () => {
    expect(readLines(json((level) => ({ level: 1, levelText: level }))).levels).toEqual(LEVELS);
  });
});

describe('level keys', () => {
  test.each([
    ['priority', (level) => ({ priority: level })],
    ['nested', (level) => ({ record: { level: { name: level.toUpperCase(), no: 1 } } })],
    ['capitals', (level) => ({ LEVEL: level })],
    ['prefixed', (level) => ({ app_severity: level })],
    ['type', (level) => ({ type: level })],
    ['status', (level) => ({ status: level })],
    ['letters', (level) => ({ l: level[0].toUpperCase() })],
    ['qualified names', (level) => ({ level: `LOG_${level.toUpperCase()}` })],
    ['coloured names', (level) => ({ level: `\x1b[32m${level}\x1b[39m` })],
    ['tags', (level) => ({ tags: ['plugins', level] })],
    ['sublevels', (level) => ({ level: `${level.toUpperCase()}+2` })],
    ['beside a setting', (level) => ({ config: { log_level: 'debug' }, kind: level })],
  ])('%s', (_, pairsOf) => {
    expect(readLines(json(pairsOf)).levels).toEqual(LEVELS);
  });

  test('a key that was found stays a field', () => {
    expect(readLines(json((level) => ({ priority: level }))).entries[0].fields).toEqual({ priority: 'info' });
  });

  test.each([
    ['an outcome', (level) => ({ status: level === 'error' ? 'error' : 'success' })],
    ["a job's priority", (_, index) => ({ priority: index % 4 })],
    ["a ticket's priority", (_, index) => ({ priority: ['low', 'high', 'critical'][index % 3] })],
    ["a rule's rank", (_, index) => ({ rule: { level: index }, alert: { severity: 1 + (index % 3) } })],
    ['a grade', (_, index) => ({ level_code: 'ABCDEF'[index % 6] })],
    ['a status that is not of a request', () => ({ status: 500 })],
  ])('%s is not a level', (_, pairsOf) => {
    expect(readLines(json(pairsOf)).levels).toEqual(NONE);
  });

  test("a security product's grades", () => {
    const { entries } = readLines(json((_, index) => ({ severity: ['Low', 'Medium', 'High', 'Critical'][index % 4] })));
    expect(entries.slice(0, 4).map(({ level }) => level)).toEqual(['info', 'warn', 'error', 'fatal']);
    expect(entries[2].fields.severity).toBe('High');
  });

  test("an access log's status", () => {
    const rows = [200, 404, 502].map((status) => `time:1772359200\treq:GET / HTTP/1.1\tstatus:${status}`);
    const { levels, entries } = readLines(rows);
    expect([levels, entries[2].fields.status]).toEqual([['info', 'warn', 'error'], 502]);
  });

  test('pairs with no level take that of their syslog priority', () => {
    expect(readLines(filled('<{n}>time=2026-03-01T{clock}Z msg="{text}"')).levels).toEqual(LEVELS);
  });
});

describe('levels in text', () => {
  test.each([
    '{LEVEL} {text}',
    '{level} {text}',
    '[{L}] {text}',
    '{L}: {text}',
    '{L} {text}',
    '<{level}> main: {text}',
    '[main] {LEVEL} shop.Cart - {text}',
    '[main][{Level}] {text}',
    'shop 412 {LEVEL}  {text}',
    'shop|{LEVEL}|{text}',
    '{L} (310) wifi: {text}',
    '[  310][{L}][main.cpp:4] {text}',
    'npm {level} {text}',
    'src/main.c:12:3: {level}: {text}',
    '%SYS-{n}-EVENT: {text}',
    '{LEVEL}[0003] {text}',
    '<{n}>{text}',
    '[main/{LEVEL}]: {text}',
    'Mar  1 {clock} web1 {LEVEL}: {text}',
    'Mar  1 {clock} web1 shop: [ID 702911 daemon.{level}] {text}',
    'Mar  1 {clock} fw1 id=firewall fw=192.0.2.1 pri={n} msg="{text}"',
    '<30>Mar  1 {clock} web1 shop[4]: level={level} msg="{text}"',
    '<134>1 2026-03-01T{clock}Z fw1 - - - - %FTD-{n}-430001: {text}',
    'Mar  1 {clock} web1 shop[4]: {LEVEL} {text}',
    'Mar  1 {clock} web1 shop[4]: {level}: {text}',
    'Mar  1 {clock} web1 shop[4]: <{level}>  [1772359200.2500] {text}',
    'Mar  1 {clock} web1 shop[4]: ts=1 level={level} msg="{text}"',
    'Mar  1 {clock} web1 shop[4]: 2026-03-01 {clock},250 {LEVEL} {text}',
    '2026-03-01T{clock}+00:00 web1 shop[4]: [{Level}] {text}',
    '2026-03-01T{clock}Z fw1  %FTD-{n}-430001: {text}',
    '2026-03-01T{clock}Z fw1 : %ASA-session-{n}-302013: {text}',
    'Mar  1 2026 {clock} core1 %%01IFNET/{n}/LINK_STATE(l)[4]: {text}',
    '2026-03-01T{clock}Z ##[{level}]{text}',
    '2026-03-01T{clock}Z ::{level} file=a.js,line=3::{text}',
    '01.03.2026 {clock} ##[{level}]{text}',
  ])('%s', (template) => {
    const { levels, entries } = readLines(filled(template));
    expect(levels).toEqual(LEVELS);
    expect(entries[0].message).toContain(EVENTS[0][1]);
  });

  test.each(['', '2026-03-01T10:00:00.0000000Z '])('an annotation that the sample lacks, after %j', (start) => {
    const rows = [
      '##[error]exit 1',
      '::warning::old',
      '##vso[task.logissue type=error;]no',
      '##[group]a',
      '::group::a',
    ];
    const sample = filled(`${start}{text}`);
    expect(
      readLines(
        rows.map((row) => start + row),
        sample,
      ).levels,
    ).toEqual(['error', 'warn', 'error', null, null]);
  });

  test("a header's level comes before one in its message", () => {
    const rows = [...filled('2026-03-01 {clock} a=1 level={level}'), '2026-03-01 10:00:59 WARN set level=debug'];
    expect(readLines(rows).levels).toEqual([...LEVELS, 'warn']);
    expect(readLines(['<11>Mar  1 10:00:00 h a: INFO x'], filled('Mar  1 {clock} h a: {LEVEL} {text}')).levels).toEqual(
      ['error'],
    );
  });

  test.each([
    [['I went home', 'I slept', 'A dog barked', 'I woke', 'I ate']],
    [['job 1 success', 'job 2 error', 'job 3 success', 'job 4 success']],
    [['see the info page', 'an error is no disaster', 'warn them of it', 'nothing else']],
    [['C:/work/a.txt', 'D:/work/b.txt', 'E:/work/c.txt', 'C:/work/d.txt']],
  ])('prose has none: %j', (rows) => {
    expect(readLines(rows).levels).toEqual(rows.map(() => null));
  });

  test.each([
    ['markers', filled('Mar  1 {clock} web1 shop[4]: ts=1 level={level} msg="{text}"')],
    ['negative numbers', json((level) => ({ level: [-4, 0, 4, 8][ORDER.indexOf(level)] }))],
    ['tags', json((level) => ({ tags: [level, 'plugins'] }))],
    ['one priority', filled('<30>Mar  1 {clock} web1 shop[4]: [{LEVEL}] {text}')],
    ['a nested key', json((level) => ({ meta: { severity: level } }))],
  ])('a long log with %s is filtered by level', async (_, rows) => {
    const path = scratch().file('a.log', lines(...rows).repeat(400));
    const errors = lines(...rows.filter((_, index) => LEVELS[index] === 'error'));
    expect((await readPath(path, { query: 'level>=error' })).text).toBe(errors.repeat(400));
  });
});

test.each([
  ['\n  first\n  second', '  first\n  second'],
  ['=====\n\nfirst\n=====', 'first\n====='],
  ['{\n  "a": 1\n}', '{\n  "a": 1\n}'],
  ['-----', '-----'],
])('the message %j begins at its first line that says something', (text, message) => {
  expect(readLines([`2026-03-01 10:00:00 ERROR ${text}`]).entries[0].message).toBe(message);
});
