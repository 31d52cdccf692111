import { describe, expect, onTestFinished, test } from 'vitest';
import { openLog } from '../../../electron/engine/api/library/open-log.ts';
import { bootLog, buildLog, serviceLog } from '../../support/run-logs.js';
import { scratch } from '../../support/scratch.js';

async function compare(bad, goods, options = {}) {
  const box = scratch();
  const against = [goods].flat().map((text, number) => box.file(`good-${number}.log`, text));
  const log = await openLog(box.file('bad.log', bad), { tz: 'UTC' });
  onTestFinished(() => log.close());
  const report = await log.changes({ against, ...options });
  const summary = report.changes.map(({ kind, value, values }) => {
    if (!values) return `${kind} ${value}`;
    return `${values.field ?? value}: ${values.median ? 'median' : `${values.outside} → ${values.inside}`}`;
  });
  return { ...report, summary, log };
}

const summaryOf = async (...args) => (await compare(...args)).summary;

describe('two good runs do not differ', () => {
  test.each([1, 2, 3, 4, 5, 6, 7, 8])('seed %i', async (seed) => {
    expect(await summaryOf(buildLog(seed + 9), buildLog(seed))).toEqual([]);
    expect(await summaryOf(bootLog(seed + 9), bootLog(seed))).toEqual([]);
    expect(await summaryOf(serviceLog(seed + 9, 600), serviceLog(seed, 600))).toEqual([]);
  });

  test('whatever their lengths', async () => {
    expect(await summaryOf(buildLog(2, { modules: 400 }), buildLog(1))).toEqual([]);
    expect(await summaryOf(buildLog(2), buildLog(1, { modules: 400 }))).toEqual([]);
    expect(await summaryOf(serviceLog(2, 300), serviceLog(1, 6000))).toEqual([]);
    expect(await summaryOf(serviceLog(2, 8000), serviceLog(1, 800))).toEqual([]);
  });
});

describe('a build', () => {
  test('that dies: its first error, then what changed, then the steps that it never reached', async () => {
    const bad = buildLog(2, { jdk: '21.0.1', cache: 'miss for', stopAfter: 45 });
    const { summary, newQuery, log } = await compare(bad, buildLog(1));
    expect(summary).toEqual([
      'new Class file has an unsupported version',
      'new Build aborted',
      'new Cache miss for layer <#>',
      'Using JDK <#>: 17.0.9 → 21.0.1',
      'stopped Cache hit for layer <#>',
      'stopped Linked in <#> using <#>',
      'stopped Ran <#> tests in <#>',
      'stopped Script finished with exit code <#>',
      'stopped Published the artifact',
    ]);
    expect(await log.count({ query: newQuery })).toBe(bad.match(/ERROR|Cache miss|JDK/g).length);
  });

  test.each([
    [{ json: '2.16.1' }, /^Downloaded .*: json-2.11.0.jar → json-2.16.1.jar$/],
    [{ profile: 'production' }, /^Active profile is production: staging → production$/],
    [{ mode: 'lean' }, /: full → lean$/],
    [{ workers: 2 }, /: 8 → 2$/],
    [{ exit: 137 }, /exit code <#>: 0 → 137$/],
    [{ linkSeconds: 300 }, /^Linked in .*: \d\.\ds → 30\d\.\ds$/],
    [{ retries: 14 }, /^more Waiting for the registry/],
  ])('with %j has that one change, and its term finds it', async (options, expected) => {
    const { summary, changes, log } = await compare(buildLog(2, options), buildLog(1));
    expect(summary).toEqual([expect.stringMatching(expected)]);
    expect(await log.count({ query: changes[0].term })).toBe(options.retries ?? 1);
  });

  test('is held against every baseline', async () => {
    const goods = [buildLog(1), buildLog(2, { cache: 'miss for', workers: 4, retries: 12 })];
    const bad = buildLog(3, { cache: 'miss for', workers: 2, retries: 14, image: '90bb12e4c6aa' });
    // Two baselines that agree show that the hash is no mere id.
    expect(await summaryOf(bad, goods)).toEqual(['Base image is <#>: 5f3a9c1d77e0 → 90bb12e4c6aa']);
  });

  test('without timestamps or levels', async () => {
    const bare = (text) => text.replace(/^\S+ \w+ /gm, '');
    const summary = await summaryOf(bare(buildLog(2, { cache: 'miss for', stopAfter: 60 })), bare(buildLog(1)));
    expect(summary[0]).toBe('new Build aborted');
    expect(summary.join()).not.toMatch(/Compiled|Starting/);
  });
});

test('a boot: a unit that did not start, another kernel and another port', async () => {
  const extra = ['kernel: eth0: failed to load firmware'];
  const bad = bootLog(2, { kernel: '6.1.0-21-amd64', without: 'postgres', port: 5433, extra });
  expect(await summaryOf(bad, bootLog(1))).toEqual([
    expect.stringMatching(/^new .*failed to load firmware/),
    'Linux version <#>: 6.1.0-18-amd64 → 6.1.0-21-amd64',
    expect.stringMatching(/^connecting to .*: 5432 → 5433$/),
    'stopped Started the postgres service',
  ]);
});

describe('a deployment', () => {
  const good = serviceLog(1, 4000);
  const bad = serviceLog(2, 900, { version: '4.18.0', slowdown: 6, failing: 10, timeouts: 20, beats: false });

  test('against a longer one', async () => {
    const { summary, changes, log } = await compare(bad, good);
    expect(summary).toEqual([
      'more upstream was slow',
      'version: 4.17.3 → 4.18.0',
      'status: 200,404 → 502',
      'took_ms: median',
      'stopped heartbeat <#>',
    ]);
    expect(changes[0]).toMatchObject({ inside: bad.match(/slow/g).length, outside: good.match(/slow/g).length });
    expect(changes[2].values.sampled).toBe(true);
    expect(await log.count({ query: changes[2].term })).toBe(bad.match(/"status":502/g).length);
  });

  test('the query applies to both sides, and the range to the log alone', async () => {
    const ofQuery = await compare(bad, good, { query: 'heartbeat OR listening' });
    expect([ofQuery.inside.entries, ofQuery.outside.entries]).toEqual([1, 401]);
    const ofRange = await compare(serviceLog(2, 900), good, { last: '5m' });
    expect(ofRange.inside.seconds).toBe(300);
    expect(ofRange.outside.seconds).toBe(3999);
    // Its start lies outside the range, and is not missing.
    expect(ofRange.summary).toEqual([]);
  });

  test('reports progress, and can be cancelled', async () => {
    const controller = new AbortController();
    const onProgress = ({ stage }) => stage === 'comparing' && controller.abort();
    await expect(compare(bad, good, { signal: controller.signal, onProgress })).rejects.toMatchObject({
      name: 'AbortError',
    });
  });
});

test('errors among the requests of an access log', async () => {
  const access = (isFailing) =>
    Array.from({ length: 50 }, (_, n) => {
      const status = isFailing && n % 25 === 7 ? 503 : 200;
      return `10.0.0.${n} - - [01/Mar/2026:10:00:${10 + n} +0000] "GET /items/${n} HTTP/1.1" ${status} 512 "-" "curl/8"\n`;
    }).join('');
  const { changes, log } = await compare(access(true), access(false));
  expect(changes[0]).toMatchObject({ kind: 'new', level: 'error', inside: 2 });
  expect(await log.count({ query: changes[0].term })).toBe(2);
});

test('with more shapes than can be counted, the one new error is still found', async () => {
  const word = (number) => `x${number.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit])}x`;
  const lines = (from) =>
    Array.from({ length: 8000 }, (_, n) => `2026-03-01T10:00:00Z INFO opened the basket of ${word(from + n)}\n`).join(
      '',
    );
  const { summary, inside } = await compare(`${lines(0)}2026-03-01T10:00:01Z ERROR disk full\n`, lines(10_000));
  expect([summary, inside.entries]).toEqual([['new disk full'], 8001]);
});

test('an empty baseline is warned of, and a missing one is an error', async () => {
  const { log, omitted, changes } = await compare(buildLog(1), '');
  expect(log.warnings.map(({ code }) => code)).toContain('run-empty');
  expect([omitted, changes.every(({ kind }) => kind === 'new')]).toEqual([0, true]);
  await expect(log.changes({ against: 'no-such.log' })).rejects.toThrow(/no-such\.log/);
});
