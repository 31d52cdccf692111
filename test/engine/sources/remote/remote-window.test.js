import { chmodSync, renameSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { openLog } from '../../../../electron/engine/api/library/open-log.ts';
import { connectEngine, eventually } from '../../../support/engine.js';
import { scratch } from '../../../support/scratch.js';
import { sshHosts } from '../../../support/ssh-hosts.js';
import { hasSshd } from '../../../support/sshd.js';

const COUNT = 120_000;
const timeOf = (n) => Date.UTC(2026, 2, 1) + n * 1000;
const lineOf = (n) =>
  `${new Date(timeOf(n)).toISOString()} ${n % 10 ? 'INFO' : 'WARN'} n=${n} ${n % 50_000 === 777 ? 'needle' : 'hay'} ${'q'.repeat(160)}\n`;
const TEXT = Array.from({ length: COUNT }, (_, n) => lineOf(n)).join('');

const sum = (counts) => counts.reduce((total, count) => total + count, 0);

async function setUp() {
  const box = scratch();
  box.file('app.log', TEXT);
  return { box, hosts: await sshHosts(box), engine: connectEngine() };
}

describe.skipIf(!hasSshd)('a large log over ssh', () => {
  test('is shown, searched and charted from a small part, and fetched whole only when the user agrees', async () => {
    const { hosts, engine } = await setUp();
    const log = await engine.openLog(hosts.at('app.log'));
    const view = await engine.openView(log);
    const target = { kind: 'time', time: timeOf(70_000) * 1000 };
    const { cursor, isAssumed } = await engine.call('locate', { view, target });
    const { rows } = await engine.call('readRows', { view, from: cursor, direction: 'forward', count: 5 });
    expect([rows[0].message, isAssumed]).toEqual([expect.stringContaining('n=70000 '), true]);

    const needles = await engine.openView(log, 'NEEDLE');
    expect((await engine.scanned(needles)).matches).toBe(3);
    const hour = { from: timeOf(50_000) * 1000, until: timeOf(53_600) * 1000 };
    expect((await engine.scanned(await engine.openView(log, 'level=warn', hour))).matches).toBe(360);
    const request = { view: needles, span: null, mostBuckets: 100, zoneOffset: 0 };
    const estimate = await engine.call('countTimeline', request);
    expect(estimate).toMatchObject({ exact: false, isProbed: true });
    expect(sum(estimate.levels.flat()) / COUNT).toBeCloseTo(1, 1);
    expect(sum(estimate.matches)).toBe(3);
    expect(engine.state(log).remote).toEqual({ unindexedBytes: TEXT.length, requestedBytes: 0, failures: [] });
    expect(hosts.link.bytes).toBeLessThan(6e6);

    const warnings = await engine.openView(log, 'level=warn');
    await eventually(() => expect(engine.state(log).remote.requestedBytes).toBe(TEXT.length));
    expect(hosts.link.bytes).toBeLessThan(15e6);
    await engine.call('fetchRemote', { log, whole: false });
    expect((await engine.scanned(warnings)).matches).toBe(COUNT / 10);
    expect((await engine.indexed(log)).entries).toBe(COUNT);
    expect(await engine.call('countTimeline', request)).toMatchObject({ exact: true, matches: estimate.matches });
    expect(hosts.link.bytes).toBeLessThan(1.2 * TEXT.length);
  });

  test('holds up no other log while its host stalls, and a call that waits can be cancelled', async () => {
    const { box, hosts, engine } = await setUp();
    const view = await engine.openView(await engine.openLog(hosts.at('app.log')));
    hosts.link.stall();
    const controller = new AbortController();
    const target = { kind: 'time', time: timeOf(33_333) * 1000 };
    const jump = engine.call('locate', { view, target }, { signal: controller.signal });
    const local = await engine.openView(await engine.openLog(box.file('local.log', lineOf(1))), 'hay');
    expect((await engine.scanned(local)).matches).toBe(1);
    controller.abort();
    await expect(jump).rejects.toMatchObject({ kind: 'cancelled' });
  });

  test('is not fetched unasked if it is compressed', async () => {
    const { box, hosts, engine } = await setUp();
    const compressed = gzipSync(TEXT.slice(0, TEXT.indexOf(lineOf(50_000))), { level: 0 });
    box.file('old.log.gz', compressed);
    const log = await engine.openLog(hosts.at('old.log.gz'));
    expect(engine.state(log)).toMatchObject({ sources: [], remote: { requestedBytes: compressed.length } });
    expect(hosts.link.bytes).toBeLessThan(1e6);
    await engine.call('fetchRemote', { log, whole: false });
    await eventually(() => expect(engine.state(log).entries).toBe(50_000));
  });

  test('is read on after a rename or a lost connection, and never mixed with what replaced it', async () => {
    const { box, hosts } = await setUp();
    const log = await openLog([hosts.at('app.log')]);
    const countFrom = (n) =>
      log.count({
        since: new Date(timeOf(n)).toISOString(),
        until: new Date(timeOf(n + 9)).toISOString(),
        assumeSorted: true,
      });
    renameSync(box.path('app.log'), box.path('moved'));
    box.file('app.log', TEXT.replaceAll('2026', '2027').replaceAll('q', 'r'));
    hosts.link.cut();
    expect(await countFrom(20_000)).toBe(9);
    writeFileSync(box.path('moved'), TEXT.replaceAll('q', 'r'));
    await expect(countFrom(100_000)).rejects.toThrow(/truncated or rewritten/);
    await log.close();
  });
});

test.skipIf(!hasSshd)('a window shows the other sources while a host hangs, and adds it when it answers', async () => {
  const box = scratch();
  const hosts = await sshHosts(box);
  const wait = `case "$*" in *slow*) until [ -e '${box.path('go')}' ]; do sleep 0.1; done ;; esac`;
  chmodSync(box.file('ssh', `#!/bin/sh\n${wait}\nexec ${hosts.command} "$@"\n`), 0o755);
  vi.stubEnv('KERF_SSH_COMMAND', box.path('ssh'));
  vi.stubEnv('KERF_REMOTE_TIMEOUT', '600');
  for (const [n, name] of ['a.log', 'logs/b.log.1', 'logs/b.log'].entries()) box.file(name, lineOf(n));
  const engine = connectEngine();
  const log = await engine.openLog(hosts.at('a.log'), hosts.at('logs', 'slow'), hosts.at('none.log', 'slow'));
  const names = () => engine.state(log).sources.map(({ name }) => name.replace(/\/.*\//, '/'));
  expect([names(), engine.state(log).remote.failures]).toEqual([['web1/a.log'], ['slow has not answered yet.']]);

  box.file('go', '');
  await eventually(() => expect(names()).toEqual(['web1/a.log', 'slow/b.log.1', 'slow/b.log']));
  await eventually(() => expect(engine.state(log).remote.failures).toEqual([expect.stringMatching(/no log.*none/)]));
});
