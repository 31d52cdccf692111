import { describe, expect, test } from 'vitest';
import { connectEngine } from '../../support/engine.js';
import { incidentLog, isDuring, minute, outage } from '../../support/incident-log.js';
import { scratch } from '../../support/scratch.js';
import { runs } from '../../support/soak.js';

const RANGE = { from: minute(60), until: minute(70) };

/** Also checks that each change's term selects, in the range, just the entries that it reports. */
async function compare(text, request = {}) {
  const engine = connectEngine();
  const log = await engine.openLog(scratch().file('app.log', text));
  const { query = '', range = RANGE } = request;
  const report = await engine.call('findChanges', { log, query, range });
  for (const { term, inside } of report.changes) {
    const view = await engine.openView(log, `${query} ${term}`, range);
    expect((await engine.scanned(view)).matches, term).toBe(inside);
  }
  return {
    ...report,
    summaries: report.changes.map(({ kind, field, value, term }) => `${kind} ${field === 'pattern' ? value : term}`),
  };
}

const during = (plant) => (at, entry, random) => (isDuring(at) ? plant(entry, random, at) : [entry]);

describe('what changed', () => {
  test('an outage is reported once, with its likely cause and what went missing', async () => {
    const text = incidentLog(outage);
    const { summaries, changes, inside, outside } = await compare(text);
    expect(summaries).toEqual([
      'new order <#> failed gateway=acme code=<#>',
      'rare release <#> is live',
      'stopped heartbeat <#> sent',
    ]);
    expect(changes[0]).toMatchObject({ inside: text.match(/ERROR/g).length, outside: 0, level: 'error', ratio: null });
    expect(changes[0].alongWith).toEqual(['code=77']);
    expect(changes[1]).toMatchObject({ first: minute(60), example: 'release 4.18.0 is live' });
    expect(inside.length).toBe(600e6);
    expect(inside.entries + outside.entries).toBe(text.match(/^2026/gm).length);
  });

  test('a range within the incident still finds it', async () => {
    const { summaries } = await compare(incidentLog(outage), { range: { from: minute(64), until: minute(66) } });
    expect(summaries[0]).toBe('more order <#> failed gateway=acme code=<#>');
  });

  test('the query holds on both sides', async () => {
    expect((await compare(incidentLog(outage), { query: 'level=info' })).summaries).toEqual([
      'rare release <#> is live',
      'stopped heartbeat <#> sent',
    ]);
  });

  test('a value is found inside a steady pattern, with the value that goes along', async () => {
    const fail = (entry, { below }) => [below(4) ? entry : entry.replace('status=200', 'status=503 zone=9')];
    const usual = (text) => text.replaceAll('status=200', 'status=200 zone=1');
    const { summaries, changes } = await compare(usual(incidentLog(during(fail))));
    expect(summaries).toEqual(['new status=503']);
    expect(changes[0].alongWith).toEqual(['zone=9']);
  });

  test('a host that falls silent', async () => {
    const { summaries } = await compare(incidentLog(during((entry) => [entry.replace('web3', 'web1')])));
    expect(summaries).toContain('stopped host=web3');
  });

  test('measurements that grow are one finding', async () => {
    const slow = (entry, { below }) => [entry.replace(/took=\d+/, `took=${3000 + below(40)}`)];
    expect((await compare(incidentLog(during(slow)))).summaries).toEqual([expect.stringMatching(/^more took>1\d{3}$/)]);
  });

  test('a new word under a pattern’s <*>', async () => {
    const states = (at, entry, { pick }) => [
      entry,
      `INFO  link is now ${pick('up', 'idle', 'busy', isDuring(at) ? 'down' : 'slow')} again`,
    ];
    const { summaries } = await compare(incidentLog(states));
    expect(summaries).toEqual(['new link is now down again', 'stopped link is now slow again']);
  });

  test('one busy id stands out among many', async () => {
    const retry = (entry, { below }) => [below(3) ? entry : entry.replace(/request=\w+/, 'request=r1')];
    expect((await compare(incidentLog(during(retry)))).summaries).toEqual(['new request=r1']);
  });

  test('a rare value is found in a log too large to parse whole', async () => {
    const fail = (entry, { below }) => [below(4) ? entry : entry.replace(/(slow.*)web\d/, '$1db7')];
    expect((await compare(incidentLog(during(fail), { step: 100 }))).summaries).toEqual(['new host=db7']);
  });
});

describe('nothing stands out', () => {
  test.each([1, 5, 2, 3, 4].slice(0, runs(5, 2)))('in a steady log (seed %i)', async (seed) => {
    const range = { from: minute(seed * 15), until: minute(seed * 15 + seed ** 2) };
    expect((await compare(incidentLog(undefined, { seed }), { range })).summaries).toEqual([]);
  });

  test('when all traffic triples', async () => {
    expect((await compare(incidentLog(during((entry) => [entry, entry, entry])))).summaries).toEqual([]);
  });

  test('for a job that runs every twenty minutes, or for messages at start-up', async () => {
    const jobs = (at, entry) => [
      entry,
      ...(at % 20 < 1 ? ['INFO  backup wrote part 1'] : []),
      ...Array(at < 1 ? 10 : 0).fill('INFO  loading module 4'),
    ];
    const range = { from: minute(60), until: minute(63) };
    expect((await compare(incidentLog(jobs), { range })).summaries).toEqual([]);
  });

  test('for ids that each have a run of entries', async () => {
    const sessions = (at, entry) => [`${entry} session=s${Math.floor(at * 2)}`];
    const range = { from: minute(60), until: minute(62) };
    expect((await compare(incidentLog(sessions), { range })).summaries).toEqual([]);
  });

  test('for requests of which a few are always long, or for messages that never repeat', async () => {
    const requests = (at, entry, { word }) => [
      `${entry} trace=t${at % 5 < 0.25 ? Math.floor(at / 5) : 1000 + Math.round(at * 60)}`,
      `INFO  ${word()} ${word()}`,
    ];
    expect(
      (await compare(incidentLog(requests, { step: 500 }), { range: { from: minute(60), until: minute(61) } }))
        .summaries,
    ).toEqual([]);
  });

  test('when the range covers the log, or misses it', async () => {
    const text = incidentLog(outage);
    const whole = await compare(text, { range: { from: minute(-5), until: null } });
    expect([whole.summaries, whole.outside]).toEqual([[], { entries: 0, length: 0 }]);
    const beyond = await compare(text, { range: { from: minute(500), until: null } });
    expect([beyond.summaries, beyond.inside]).toEqual([[], { entries: 0, length: 0 }]);
  });
});
