// Only stand-ins for docker and kubectl are run.
import { existsSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openLog } from '../../../electron/engine/api/library/open-log.ts';
import { ResumePoint } from '../../../electron/engine/sources/containers/resume-point.ts';
import { matchesName, parseContainerAddress, writeContainerAddress } from '../../../shared/source/container-address.ts';
import { commandLine, parseLines } from '../../support/command.js';
import { containerStandIns, lineAt } from '../../support/containers/stand-ins.js';
import { connectEngine, eventually } from '../../support/engine.js';

function setUp() {
  const kerf = commandLine();
  const tools = containerStandIns(kerf.path('containers.json'));
  for (const [name, value] of Object.entries(tools.environment)) vi.stubEnv(name, value);
  return { kerf, tools };
}

const described = (entries) => entries.map(({ source, message }) => `${source}: ${message}`);
const whenFollowing = (tools, count) =>
  eventually(() =>
    expect(tools.calls().filter((args) => args.includes('--follow')).length).toBeGreaterThanOrEqual(count),
  );

test('an address is written as it is read', () => {
  for (const address of [
    'docker://web',
    'docker://?selector=a=b,c',
    'k8s://shop/*/proxy?context=a%26b&tail=5',
    'k8s:///web-0',
    'k8s://*?selector=app.kubernetes.io/name in (a,b)',
  ])
    expect(writeContainerAddress(parseContainerAddress(address))).toBe(address);
  expect(['web-1', 'web-', 'a-web-1', 'web'].map((name) => matchesName('web*-*', name))).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

test.each([
  ['docker://--help', 'no container can have'],
  ['docker://a;b', 'no container can have'],
  ['docker://a/b', 'too many slashes'],
  ['docker://?selector=a!=b', 'only KEY and KEY=VALUE'],
  ['docker://?selector=', 'no valid selector'],
  ['k8s://-n/a', 'does not name a namespace'],
  ['k8s://shop?label=a', 'the option "label"'],
  ['k8s://shop?tail=0', 'not a number of lines'],
])('%s is refused', (address, cause) => expect(() => parseContainerAddress(address)).toThrow(cause));

test('a resumed read skips exactly the lines that were taken, equal and late ones too', () => {
  const point = new ResumePoint();
  const times = [
    [1, 0],
    [9, 5],
    [10, 1],
    [10, 1],
    [9, 7],
    [10, 1],
    [11, 0],
  ].map(([second, nanosecond]) => ({ second, nanosecond }));
  expect(times.slice(0, 4).every(point.beginRead(false).take)).toBe(true);
  const { since, take } = point.beginRead(false);
  expect(since).toBe('1970-01-01T00:00:09Z');
  expect(times.filter(take)).toEqual(times.slice(4));
  expect(times.filter(point.beginRead(false).take)).toEqual([]);
});

describe.skipIf(process.platform === 'win32')('with stand-ins', () => {
  test('containers, pods and a file merge by time, with standard error in its place and long lines whole', () => {
    const { kerf, tools } = setUp();
    const long = 'x'.repeat(40_000);
    tools.add('web', { lines: [lineAt(1, 'one'), lineAt(1, 'two', true), lineAt(1, 'three'), lineAt(6, long)] });
    tools.add('web-2', { lines: [lineAt(2, 'not asked for')] });
    tools.add('shop/api-0', { labels: { app: 'api' }, runs: [[lineAt(2, 'crashed')], [lineAt(4, 'back')]] });
    tools.add('shop/api-1/app', { labels: { app: 'api' }, runs: [], isRunning: false });
    tools.add('shop/api-1/proxy', {
      labels: { app: 'api' },
      lines: [lineAt(5, '{"level":"error","msg":"no upstream"}')],
    });
    tools.add('shop/db-0', { lines: [lineAt(3, 'not selected')] });
    kerf.file('app.log', '2026-03-01T10:00:03Z INFO local\n');
    expect(described(kerf.entries('docker://web', 'docker://we*b', 'k8s://shop?selector=app=api', 'app.log'))).toEqual([
      'web: one',
      'web: two',
      'web: three',
      'shop/api-0: crashed',
      'app.log: local',
      'shop/api-0: back',
      'shop/api-1/proxy: no upstream',
      `web: ${long}`,
    ]);
  });

  test('a follow takes in new pods, and loses and repeats nothing through a broken connection, a restart and a replacement', async () => {
    const { kerf, tools } = setUp();
    const labels = { app: 'api' };
    const pod = tools.add('shop/api-0', {
      labels,
      lines: [lineAt(0, 'old'), lineAt(1.1, 'same'), lineAt(1.1, 'same')],
    });
    const web = tools.add('web', { lines: [lineAt(0.1, 'before the tail'), lineAt(0.2, 'web 1')] });
    const follower = kerf.start('slice', 'k8s://shop?selector=app=api', 'docker://web?tail=1', '-f', '-o', 'jsonl');
    const messagesOf = (name) =>
      parseLines(follower.stdout).flatMap(({ source, message }) => (source === name ? message : []));
    await whenFollowing(tools, 2);
    tools.change((state) => {
      state.disconnections++;
      pod.runs[0].push(lineAt(1.1, 'same'), lineAt(1.2, 'last words'));
      pod.runs.push([lineAt(1.3, 'restarted')]);
      web.runs.push([lineAt(0.2, 'web 2', true)]);
    });
    tools.add('shop/api-1', { labels, lines: [lineAt(2, 'joined')] });
    await whenFollowing(tools, 5);
    tools.change((state) => (state.containers = state.containers.filter((each) => each !== pod)));
    // Its node's clock is behind.
    tools.add('shop/api-0', { labels, lines: [lineAt(-5, 'replaced')] });
    tools.log(web, lineAt(3, 'web 3'));
    await eventually(() => {
      expect(messagesOf('shop/api-0')).toEqual(['old', 'same', 'same', 'same', 'last words', 'restarted', 'replaced']);
      expect(messagesOf('shop/api-1')).toEqual(['joined']);
      expect(messagesOf('web')).toEqual(['web 1', 'web 2', 'web 3']);
    });
    expect(follower.stderr).toContain('Reading shop/api-0 failed: kubectl said "error: unexpected EOF".');
  });

  test('the library follows containers, and warns of runs that are gone', async () => {
    const { tools } = setUp();
    const pod = tools.add('shop/api-0', { lines: [lineAt(0, 'first')] });
    const codes = [];
    const log = await openLog(['k8s://shop/api-0/app'], { onWarning: ({ code }) => codes.push(code) });
    onTestFinished(() => log.close());
    expect(await log.count()).toBe(1);
    const messages = [];
    for await (const { message } of log.entries({ follow: true })) {
      if (messages.push(message) === 1) {
        await whenFollowing(tools, 1);
        tools.change(() => pod.runs.push([lineAt(1, 'gone')], [lineAt(2, 'kept')], [lineAt(3, 'now')]));
      }
      if (message === 'now') break;
    }
    expect(messages).toEqual(['first', 'kept', 'now']);
    expect(codes).toContain('container-lines-lost');
  });

  test('what cannot be read is named, and the other sources go on', () => {
    const { kerf, tools } = setUp();
    tools.add('web', { lines: [lineAt(1, 'one')] });
    tools.add('shop/api-0', { logError: 'unable to retrieve container logs for containerd://1f' });
    const hostile = "a=$(touch made);'`touch made`";
    const { status, stdout, stderr } = kerf.run([
      'slice',
      'k8s://vault',
      'docker://web',
      'k8s://shop/api-0',
      `k8s://shop?selector=${hostile}`,
    ]);
    expect([status, stdout]).toEqual([1, '2026-03-01T10:00:01.000000000Z one\n']);
    expect(stderr).toMatch(/Cannot list the pods of k8s:\/\/vault: .*Forbidden.*name a namespace/);
    expect(stderr).toContain('Reading shop/api-0 failed: kubectl said "unable to retrieve container logs');
    expect(stderr).toContain(`No pod matches k8s://shop?selector=${hostile}`);
    expect(tools.calls().flat()).toContain(`--selector=${hostile}`);
    expect(existsSync(kerf.path('made'))).toBe(false);
  });

  test('a tool that is missing, silent or cannot reach its daemon is named', async () => {
    const { kerf, tools } = setUp();
    tools.change((state) => (state.isDown = true));
    await expect(openLog(['docker://web'])).rejects.toThrow(/Cannot connect to the Docker daemon.*Start Docker/);
    await expect(openLog(['k8s://shop'])).rejects.toThrow(/was refused.*Check that the cluster is up/);
    vi.stubEnv('KERF_KUBECTL_COMMAND', 'echo');
    await expect(openLog(['k8s://shop'])).rejects.toThrow('something other than a listing');
    vi.stubEnv('KERF_KUBECTL_COMMAND', 'sleep 600; :');
    vi.stubEnv('KERF_REMOTE_TIMEOUT', '0.05');
    await expect(openLog(['k8s://shop'])).rejects.toThrow('kubectl has not answered for 0.05 seconds');
    const { status, stderr } = kerf.run(['info', 'k8s://shop'], {
      env: { PATH: kerf.folder, KERF_KUBECTL_COMMAND: '', KERF_REMOTE_TIMEOUT: '' },
    });
    expect([status, stderr]).toEqual([1, expect.stringContaining('kubectl was not found. Install it')]);
  });

  test('the window lists containers, the running ones first', async () => {
    const { tools } = setUp();
    tools.add('batch', { isRunning: false });
    tools.add('web');
    tools.add('shop/api-0/app');
    tools.add('shop/api-0/proxy');
    tools.add('shop/db-0');
    const engine = connectEngine();
    const list = async (path) =>
      (await engine.call('listFolder', { path })).items.map((item) => `${item.name} ${item.path}`);
    expect(await list('docker://')).toEqual(['web docker://web', 'batch docker://batch']);
    expect(await list('k8s://')).toEqual(['shop k8s://shop/', 'vault k8s://vault/']);
    expect(await list('k8s://shop/?context=arn:cluster/a')).toEqual([
      'api-0/app k8s://shop/api-0/app?context=arn:cluster/a',
      'api-0/proxy k8s://shop/api-0/proxy?context=arn:cluster/a',
      'db-0 k8s://shop/db-0/app?context=arn:cluster/a',
    ]);
  });
});
