import { execFile, execFileSync } from 'node:child_process';
import { appendFileSync, copyFileSync, renameSync, rmSync, truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { commandLine } from '../../../support/command.js';
import { eventually } from '../../../support/engine.js';
import { rotate } from '../../../support/rotate.js';
import { rulesText } from './sample-alerts.js';
import { webhookServer } from './receivers.js';

const entry = (text) => `2026-03-01T10:00:00Z ${text}\n`;
const errors = (...texts) => texts.map((text) => entry(`ERROR ${text}`)).join('');
const messagesOf = (hook) => hook.bodies().flatMap(({ entries }) => entries.map(({ message }) => message));

/** The rules lie in a folder whose name looks like a pattern, and not in the working folder. */
function watchBox() {
  const kerf = commandLine();
  const path = (name) => kerf.path(`[site]/${name}`);
  const file = (name, content) => kerf.file(`[site]/${name}`, content);
  const write = (...rules) =>
    file(
      'rules.yaml',
      rulesText(...rules.map((rule) => ({ name: 'errors', sources: 'logs/*', query: 'level=error', ...rule }))),
    );
  async function watch(...rules) {
    const running = kerf.start('watch', write(...rules));
    await eventually(() => expect(running.stderr).toContain('watching'));
    return running;
  }
  return { kerf, path, file, write, watch, append: (name, text) => appendFileSync(path(name), text) };
}

test('tells nothing again that is rotated to another folder and compressed', async () => {
  const [box, hook] = [watchBox(), await webhookServer()];
  const log = box.file('logs/app.log', errors('old'));
  await box.watch({ sources: 'logs', notify: [{ webhook: hook.url }] });
  rotate(log, 'old/app.log-1772359200', {
    method: 'copytruncate',
    compresses: true,
    before: errors('one'),
    after: errors('two'),
  });
  await eventually(() => expect(messagesOf(hook)).toEqual(['one', 'two']));
});

test('tells each new match once, through a rename, a truncation and a new file', async () => {
  const [box, hook] = [watchBox(), await webhookServer()];
  box.file('logs/app.log', errors('old'));
  box.file('logs/app.log.2.gz', gzipSync(errors('older').repeat(50_000)));
  await box.watch({ notify: [{ webhook: hook.url }] });
  const expectAlerts = (...expected) => eventually(() => expect(messagesOf(hook)).toEqual(expected));
  box.append('logs/app.log', errors('one') + entry('INFO calm'));
  renameSync(box.path('logs/app.log'), box.path('logs/app.log.1'));
  box.file('logs/app.log', errors('two'));
  await expectAlerts('one', 'two');
  copyFileSync(box.path('logs/app.log'), box.path('logs/app.log-20260301'));
  truncateSync(box.path('logs/app.log'));
  box.append('logs/app.log', errors('three'));
  await expectAlerts('one', 'two', 'three');
  box.file('logs/other.log', errors('four'));
  await expectAlerts('one', 'two', 'three', 'four');
});

test('a day’s log that is compressed raises no second alert', async () => {
  const [box, hook] = [watchBox(), await webhookServer()];
  box.file('logs/app-2026-03-01.log', errors('old'));
  await box.watch({ notify: [{ webhook: hook.url }] });
  box.file('logs/app-2026-03-01.log.gz', gzipSync(errors('old')));
  rmSync(box.path('logs/app-2026-03-01.log'));
  // Compressed files are taken once they are quiet, and in order, so by this one the first has been dealt with.
  box.file('logs/app-2026-03-02.log.gz', gzipSync(errors('new')));
  await eventually(() => expect(messagesOf(hook)).toEqual(['new']));
});

test('an entry that grows counts once, and goes out whole as jsonl has it', async () => {
  const [box, hook, witness] = [watchBox(), await webhookServer(), await webhookServer()];
  box.file('logs/app.log', entry('INFO start'));
  await box.watch(
    { when: { count: 2, within: '1h' }, notify: [{ webhook: hook.url }] },
    { name: 'first line', notify: [{ webhook: witness.url }] },
    { name: 'second line', query: 'A.java', notify: [{ webhook: witness.url }] },
  );
  for (const [index, text] of [errors('boom user=7'), '\tat A.b(A.java:1)\n'].entries()) {
    box.append('logs/app.log', text);
    await eventually(() => expect(witness.posts).toHaveLength(index + 1));
  }
  box.append('logs/app.log', errors('again'));
  await eventually(() => expect(hook.posts).toHaveLength(1));
  expect(hook.bodies()[0]).toMatchObject({ rule: 'errors', count: 2, kind: 'match', query: 'level=error' });
  expect(hook.bodies()[0].entries).toEqual(box.kerf.entries(box.path('logs'), '-q', 'level=error'));
});

test('a channel that hangs or fails holds up no other, and no secret is printed', async () => {
  const box = watchBox();
  const [hanging, healthy] = [await webhookServer(() => {}), await webhookServer()];
  const failing = await webhookServer((reply, number) => (number === 1 ? reply.destroy() : reply.end()));
  vi.stubEnv('HOOK', `${failing.url}/sesame`);
  const command = [process.execPath, '-e', 'console.error("cannot reach", process.env.HOOK); process.exit(1)'];
  const watch = await box.watch({
    notify: [{ webhook: hanging.url }, { webhook: '${HOOK}' }, { command }, { webhook: healthy.url }],
  });
  expect(watch.stderr).toContain('No log is in logs/* yet');
  for (const [index, text] of ['one \x1b]0;title\x07\x08', 'two'].entries()) {
    box.file(`logs/${index}.log`, errors(text));
    await eventually(() => expect(healthy.posts).toHaveLength(index + 1));
  }
  await eventually(() =>
    expect([failing.posts.length, watch.stderr]).toEqual([3, expect.stringContaining('status 1: cannot reach ***')]),
  );
  expect(failing.bodies()[1]).toEqual(failing.bodies()[0]);
  expect(watch.stderr).toContain('errors: webhook ${HOOK}: The server closed the connection. Trying again in 1s.');
  expect(watch.stdout).toMatch(/^\S+Z errors: 1 match: one \\u0008\n\S+Z errors: 1 match: two\n$/);
  expect(watch.stderr).not.toContain('sesame');
});

test.skipIf(process.platform === 'win32')(
  'counts all of a flood, and sends the digest when it is stopped',
  async () => {
    const [box, hook, witness] = [watchBox(), await webhookServer(), await webhookServer()];
    box.file('logs/app.log', entry('INFO start'));
    const watch = await box.watch(
      { cooldown: '1h', notify: [{ webhook: hook.url }] },
      { name: 'end', query: 'the end', notify: [{ webhook: witness.url }] },
    );
    box.append('logs/app.log', errors(`long ${'x'.repeat(200_000)}`));
    await eventually(() => expect(hook.posts).toHaveLength(1));
    expect(hook.bodies()[0].entries.map(({ cut, raw }) => [cut, raw.length])).toEqual([[true, 65_536]]);
    box.append('logs/app.log', errors('flood').repeat(20_000) + entry('INFO the end'));
    await eventually(() => expect(witness.posts).toHaveLength(1));
    watch.child.kill('SIGTERM');
    expect(await watch.closed).toBe(0);
    const { kind, count, entries } = hook.bodies()[1];
    expect([kind, count, entries.length]).toEqual(['digest', 20_000, 20]);
  },
);

test('tells of silence, and redacts on request', async () => {
  const [box, hook] = [watchBox(), await webhookServer()];
  box.file('logs/app.log', entry('INFO start'));
  const notify = [{ webhook: hook.url }];
  await box.watch({ name: 'heartbeat', query: 'alive', when: { absent: '100ms' }, notify }, { redact: true, notify });
  await eventually(() =>
    expect(hook.bodies()).toMatchObject([{ rule: 'heartbeat', kind: 'absent', count: 0, entries: [] }]),
  );
  box.append('logs/app.log', errors('refused ann@example.com password=sesame'));
  await eventually(() => expect(messagesOf(hook)).toEqual([expect.stringMatching(/^refused /)]));
  expect(JSON.stringify(hook.bodies())).not.toMatch(/ann@|sesame/);
});

test('--check prints the rules in effect, and --test tries each channel', async () => {
  const [box, hook] = [
    watchBox(),
    await webhookServer((reply, number) => reply.writeHead(number === 1 ? 204 : 403).end()),
  ];
  box.file('logs/app.log', errors('old'));
  const rules = box.write({ tz: 'Europe/Berlin', when: { count: 3, within: '60s' }, notify: [{ webhook: hook.url }] });
  expect(box.kerf.out('watch', rules, '--check')).toBe(`errors
  sources     logs/* (1 file now)
  tz          Europe/Berlin
  query       level=error
  when        3 matches within 1m
  cooldown    none
  notify      webhook http://${hook.host}/…
`);
  for (const [status, outcome] of [
    [0, 'Delivered.'],
    [1, '403 Forbidden'],
  ]) {
    const running = box.kerf.start('watch', rules, '--test');
    expect([await running.closed, running.stdout]).toEqual([status, expect.stringContaining(outcome)]);
  }
  expect(hook.bodies().map(({ kind }) => kind)).toEqual(['test', 'test']);
});

test.each([
  [{ cooldown: 'soon' }, /rules\.yaml, line 8: rules\.cooldown must be a length of time/],
  [{ format: 'nonesuch' }, /rules\.yaml, line 4: Unknown format "nonesuch"/],
  [{ sources: 'missing.log' }, /rules\.yaml, line 4: Cannot read missing\.log/],
])('names the line of %j', (change, message) => {
  const box = watchBox();
  const result = box.kerf.run(['watch', box.write({ ...change, notify: ['desktop'] }), '--check']);
  expect([result.status, result.stdout, result.stderr]).toEqual([1, '', expect.stringMatching(message)]);
});

test.skipIf(process.platform === 'win32')('reads a named pipe', async () => {
  const [box, hook] = [watchBox(), await webhookServer()];
  box.file('unused', '');
  execFileSync('mkfifo', [box.path('pipe')]);
  const writer = execFile('sh', ['-c', 'exec cat > "$0"', box.path('pipe')]);
  onTestFinished(() => void writer.kill());
  const watch = await box.watch({ sources: 'pipe', notify: [{ webhook: hook.url }] });
  writer.stdin.end(errors('piped'));
  await eventually(() => expect(messagesOf(hook)).toEqual(['piped']));
  watch.child.kill('SIGTERM');
  expect(await watch.closed).toBe(0);
});
