import { describe, expect, onTestFinished, test } from 'vitest';
import { openLog } from '../../../electron/engine/api/library/open-log.ts';
import { BUILT_IN_FORMATS } from '../../../shared/format/builtin/index.ts';
import { lines, scratch } from '../../support/scratch.js';

const MISREAD = ['records-joined', 'times-unrecognised', 'levels-unrecognised'];

async function open(text, options) {
  const log = await openLog(scratch().file('app.log', text), { tz: 'UTC', ...options });
  onTestFinished(() => log.close());
  return log;
}

const timeOf = (second) => new Date(Date.UTC(2026, 2, 1, 10, 0, second)).toISOString();
const many = (length, lineOf) => Array.from({ length }, (_, number) => `${lineOf(number)}\n`).join('');
const plain = (length) => many(length, (number) => `${timeOf(number)} INFO order ${number} accepted`);
const json = (...records) =>
  many(records.length, (at) => JSON.stringify({ time: timeOf(at), msg: 'done', ...records[at] }));
const codesOf = (log) => log.warnings.map(({ code }) => code);

async function warningsOf(log, options) {
  const warnings = [];
  await log.count({ ...options, onWarning: (warning) => warnings.push(warning) });
  return warnings;
}

describe('a field that no entry has', () => {
  const REQUEST = { host: 'web1', http: { response: { status_code: 504 } } };

  test.each(['status_code=504', 'status_code>=500', 'status_code!=1', 'done OR status_code:*', 'status_code:504'])(
    'is named once, with the nearest, for %s',
    async (query) => {
      expect(await warningsOf(await open(json(REQUEST, REQUEST)), { query })).toMatchObject([
        { code: 'field-unknown', data: { field: 'status_code', nearest: 'http.response.status_code' } },
      ]);
    },
  );

  test('is not claimed of pasted text, a built-in field or a value that is merely absent', async () => {
    const log = await open(json(REQUEST, REQUEST));
    const pasted = ['http://shop/cart', 'https://shop', 'localhost:8080', 'host1:443', 'C:\\logs', '10:00:09', 'a::b'];
    for (const query of [...pasted, 'host=web2', 'source=x', 'message:x', 'level=error', 'pattern="a <#>"'])
      expect(await warningsOf(log, { query }), query).toEqual([]);
  });

  test('is not claimed when one entry outside the sample or the range has it', async () => {
    const log = await open(`${plain(3333)}${timeOf(3333)} INFO retry=3s\n${plain(9000)}`);
    for (const options of [{ query: 'retry=4s' }, { query: 'retry=3s', until: timeOf(5) }, { query: 'retry!=1' }])
      expect(await warningsOf(log, options)).toEqual([]);
    expect(await warningsOf(log, { query: 'retry>5' })).toMatchObject([{ code: 'unit-assumed' }]);
  });

  test('is reported by entries, statistics and patterns too', async () => {
    const log = await open(json(REQUEST));
    for await (const entry of log.entries({ query: 'aaa=1' })) expect.unreachable(entry.raw);
    await log.stats({ by: 'host', query: 'bbb=1' });
    await log.stats({ every: '1m', query: 'ccc=1' });
    await log.patterns({ query: 'ddd=1' });
    expect(log.warnings.map(({ data }) => data.field)).toEqual(['aaa', 'bbb', 'ccc', 'ddd']);
  });
});

describe('units', () => {
  const statsOf = async (log, of) => (await log.stats({ by: 'message', of }))[0];

  test('figures are in milliseconds or bytes, and say so', async () => {
    const log = await open(json({ took: '1m30s', size: '2 kB' }, { took: '250µs', size: '1KiB' }, { took: 0 }));
    expect(await statsOf(log, 'took')).toMatchObject({ sum: 90_000.25, min: 0, p50: 0.25, unit: 'ms' });
    expect(await statsOf(log, 'size')).toMatchObject({ sum: 3024, unit: 'B' });
    expect(log.warnings).toEqual([]);
  });

  test('plain numbers are never converted, and a doubtful mixture is reported', async () => {
    const log = await open(json({ wait_s: 2, took: 5, used: '1s' }, { wait_s: '500ms', took: '1s', used: '1MB' }));
    expect(await statsOf(log, 'wait_s')).toMatchObject({ sum: 2.5, unit: 's' });
    expect(await statsOf(log, 'took')).toMatchObject({ sum: 1005, unit: 'ms' });
    expect(await statsOf(log, 'used')).not.toHaveProperty('unit');
    expect(codesOf(log)).toEqual(['unit-assumed', 'unit-mismatch']);
  });

  test.each([
    ['logfmt', (at, took, ms) => `time=${timeOf(at)} level=info msg=done took=${took} wait_ms=${ms}`],
    ['JSON', (at, took, ms) => JSON.stringify({ time: timeOf(at), msg: 'done', took, wait_ms: ms })],
    ['text', (at, took, ms) => `${timeOf(at)} INFO done took=${took} wait_ms=${ms}`],
  ])('the prefilters lose no match in a long log of %s', async (_name, lineOf) => {
    const values = ['63ms', '5.08s', '1m30s', '250µs'];
    const log = await open(many(8000, (at) => lineOf(at, values[at % 4], 500 * (at % 4))));
    const counts = {
      'took>1s': 4000,
      'took=63ms': 2000,
      'NOT took<1ms': 6000,
      'wait_ms=1.5s': 2000,
      'wait_ms<1s': 4000,
    };
    for (const [query, count] of Object.entries(counts)) expect(await log.count({ query }), query).toBe(count);
    expect(log.warnings).toEqual([]);
  });

  test('a unit after a space is part of a quoted value, and otherwise a warning whose way out works', async () => {
    const text = many(4, (at) => `${timeOf(at)} INFO done size=${at} MB took=${at} ms wait="${at} s"`);
    const log = await open(text);
    expect([await log.count({ query: 'wait>1s' }), await log.count({ query: 'took>1ms' })]).toEqual([2, 2]);
    expect(log.warnings).toEqual([]);
    await statsOf(log, 'size');
    expect(codesOf(log)).toEqual(['unit-ignored']);
    const [{ message }] = await warningsOf(log, { query: 'size>1MB' });
    const extracted = await open(text, { extract: message.split('expression ')[1] });
    expect(await extracted.count({ query: 'amount>1MB' })).toBe(2);
  });

  test('what changed finds a rise across units', async () => {
    const tookOf = (at) => (at >= 1500 && at < 1600 ? `${2 + (at % 50) / 10}s` : `${10 + (at % 50)}ms`);
    const log = await open(many(3000, (at) => `${timeOf(at)} INFO done spent=${tookOf(at)}`));
    const { changes } = await log.changes({ since: timeOf(1500), until: timeOf(1600) });
    expect(changes).toContainEqual(expect.objectContaining({ field: 'spent', value: '>59ms', inside: 100 }));
  });
});

describe('a log that may be misread', () => {
  const STRICT = `version: 1
name: strict
pattern: '^(?<time>\\d\\S+Z) (?<level>[A-Z]+) (?<message>.*)$'
samples:
  - text: '2026-03-01T10:00:00Z INFO one'
`;
  // A chosen format reads no other format's lines.
  const openStrictly = (text) => open(text, { format: scratch().file('strict.yaml', STRICT) });

  test.each([
    '[01/03/26 10:00:02] payment was declined',
    'E0301 10:00:02.000123       1 pool.go:41] lost the lease',
    '{"severity":"error","text":"payment declined"}',
    'lvl=error what="payment declined"',
    'ERROR:billing:payment declined',
    'worker-3 10:00:02 WARN queue is full',
    '10.0.0.1 - - [01/Mar/2026:10:00:02 +0000] "GET /cart HTTP/1.1" 502 17',
  ])('warns once when this is joined to the entry above: %s', async (line) => {
    const log = await openStrictly(plain(20) + lines(line) + plain(20));
    await log.count();
    expect(log.warnings).toMatchObject([{ code: 'records-joined', data: { offset: plain(20).length } }]);
  });

  test('finds one joined record in a long log', async () => {
    const log = await openStrictly(plain(3333) + lines('10:00:02 ERROR payment declined') + plain(9000));
    expect(await warningsOf(log, { query: 'level>=error' })).toMatchObject([{ code: 'records-joined' }]);
  });

  test('says nothing of traces and dumped data', async () => {
    const dumped = lines(
      'java.lang.IllegalStateException: ERROR at 10:00:02',
      '\tat shop.Cart.add(Cart.java:41)',
      'Caused by: org.postgresql.util.PSQLException: ERROR: no such table',
      'Traceback (most recent call last):',
      '  File "cart.py", line 3, in add',
      'KeyError: 2026-03-01 10:00:02',
      'goroutine 1 [running]:',
      'HTTP/1.1 500 Internal Server Error',
      'Date: Sun, 01 Mar 2026 10:00:02 GMT',
      '{"id":7,"created":"2026-03-01T10:00:02Z"}',
      '| 7 | 2026-03-01 10:00:02 | ERROR |',
      "WHERE created > '2026-03-01 10:00:02'",
      'link/ether 02:42:10:11:00:02 brd',
    );
    const quoted = lines(`${timeOf(20)} WARN the child wrote:`, '10:00:02 ERROR one', '10:00:03 ERROR two');
    const text = plain(20) + dumped + quoted + plain(20);
    for (const log of [
      await open(text),
      await openStrictly(text),
      await open(text.replace(/^(?=.)/gm, `${timeOf(0)} stdout F `)),
    ]) {
      await log.count();
      expect(log.warnings).toEqual([]);
    }
  });

  test('says nothing of records that a second format reads', async () => {
    const log = await open(plain(300) + json({ level: 'error' }) + plain(900));
    expect(await log.count({ query: 'level=error' })).toBe(1);
    expect(log.warnings).toEqual([]);
  });

  test('warns of times and levels that most lines seem to hold, unless the format was chosen', async () => {
    const filler = 'word '.repeat(70);
    const text = many(30, (at) => `${filler} finished at 10:00:${10 + at} with WARN`);
    expect(codesOf(await open(text))).toEqual(['times-unrecognised', 'levels-unrecognised']);
    expect(codesOf(await open(text, { format: 'plain' }))).toEqual([]);
    expect(codesOf(await open(many(30, (at) => `step ${at} of the build, on 02:42:10:11:00:${10 + at}`)))).toEqual([]);
  });

  test('says nothing of the samples of any built-in format', async () => {
    for (const { name, samples } of BUILT_IN_FORMATS) {
      const log = await open(lines(...samples.map(({ text }) => text)).repeat(2));
      await log.count();
      expect
        .soft(
          codesOf(log).filter((code) => MISREAD.includes(code)),
          name,
        )
        .toEqual([]);
      await log.close();
    }
  }, 60_000);
});
