// Random writes and rotations, with the engine polling the files between any two steps, or not for a long while.
import {
  closeSync,
  copyFileSync,
  existsSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { commandLine } from '../../support/command.js';
import { connectEngine, eventually } from '../../support/engine.js';
import { lines, scratch } from '../../support/scratch.js';
import { runs } from '../../support/soak.js';

const entry = (n) =>
  `${new Date(Date.UTC(2026, 2, 1, 10, 0, n)).toISOString()} INFO n=${n}\n${n % 7 === 3 ? '\tat a.B.c(B.java:1)\n' : ''}`;
const upTo = (count) => Array.from({ length: count }, (_, n) => n);
const numbersIn = (text) => [...text.matchAll(/n=(\d+)/g)].map((match) => Number(match[1]));
const sorted = (numbers) => numbers.toSorted((a, b) => a - b);

/** The first few lines that a text has more often, or less often, than it should. A diff of long texts takes minutes. */
function surplusOf(text, expected) {
  const counts = new Map();
  for (const line of text.split('\n')) counts.set(line, (counts.get(line) ?? 0) + 1);
  for (const line of expected.split('\n')) counts.set(line, (counts.get(line) ?? 0) - 1);
  return [...counts].filter(([, count]) => count !== 0).slice(0, 5);
}

/** A program that logs, and logrotate beside it. */
class RotatingLog {
  count = 0;

  constructor(path, seed) {
    this.path = path;
    this.state = seed * 7919;
    this.fd = openSync(path, 'a');
    onTestFinished(() => closeSync(this.fd));
    this.write(1);
  }

  below = (limit) => (this.state = (this.state * 48271) % 2147483647) % limit;
  pause = () => sleep([0, 0, 0, 5, 40, 120][this.below(6)]);

  write(count) {
    writeSync(
      this.fd,
      upTo(count)
        .map(() => entry(this.count++))
        .join(''),
    );
  }

  async writeInPieces() {
    const text = entry(this.count++);
    const cut = 1 + this.below(text.length - 1);
    writeSync(this.fd, text.slice(0, cut));
    await this.pause();
    writeSync(this.fd, text.slice(cut));
  }

  shiftOlder() {
    for (let n = 40; n > 0; n--) {
      for (const ending of ['', '.gz'])
        if (existsSync(`${this.path}.${n}${ending}`))
          renameSync(`${this.path}.${n}${ending}`, `${this.path}.${n + 1}${ending}`);
    }
  }

  async renameAndCreate() {
    this.shiftOlder();
    renameSync(this.path, `${this.path}.1`);
    await this.pause();
    writeFileSync(this.path, '');
    await this.pause();
    this.write(this.below(3));
    closeSync(this.fd);
    this.fd = openSync(this.path, 'a');
  }

  async copyAndTruncate() {
    this.shiftOlder();
    copyFileSync(this.path, `${this.path}.1`);
    await this.pause();
    truncateSync(this.path);
  }

  async compress() {
    const plain = `${this.path}.${1 + this.below(2)}`;
    if (!existsSync(plain)) return;
    const [compressed, { atime, mtime }] = [gzipSync(readFileSync(plain)), statSync(plain)];
    writeFileSync(`${plain}.gz`, compressed.subarray(0, compressed.length >> 1));
    await this.pause();
    writeFileSync(`${plain}.gz`, compressed.subarray(compressed.length >> 1), { flag: 'a' });
    utimesSync(`${plain}.gz`, atime, mtime);
    rmSync(plain);
  }

  /** `moreActions` are drawn as often as the others. */
  async run(steps, { maxBurst = 200, moreActions = [] } = {}) {
    const actions = [
      () => this.write(1 + this.below(maxBurst)),
      () => this.write(1),
      this.writeInPieces,
      this.renameAndCreate,
      this.copyAndTruncate,
      this.compress,
      ...moreActions,
    ];
    for (let step = 0; step < steps; step++) {
      await actions[this.below(actions.length)].call(this);
      await this.pause();
    }
    this.write(1);
  }
}

/** Several times what the pipe and the buffers on either side of it take. */
const LAGGING_ENTRIES = 40_000;

/** A compressed file is opened only once it has been quiet, so a repeat would come late. */
const waitForLateRepeats = () => sleep(1700);

describe.each(['logs', 'logs/app.log', 'logs/*.log'])('following %s', (source) => {
  const seeds = (...all) => all.slice(0, runs(all.length));

  test.each(seeds(1, 2))('prints each line exactly once, with seed %i', async (seed) => {
    const { file, start } = commandLine();
    const log = new RotatingLog(file('logs/app.log', ''), seed + source.length);
    const running = start('slice', source, '-f');
    await eventually(() => expect(running.stdout).toBe(entry(0)));
    await log.run(40);
    await eventually(() => expect(numbersIn(running.stdout).length).toBeGreaterThanOrEqual(log.count));
    await waitForLateRepeats();
    expect(sorted(numbersIn(running.stdout))).toEqual(upTo(log.count));
    expect(running.stdout.split('\n').sort()).toEqual(upTo(log.count).map(entry).join('').split('\n').sort());
  });

  test.each(seeds(5, 6))('prints each line exactly once to a reader that lags, with seed %i', async (seed) => {
    const { file, start } = commandLine();
    const log = new RotatingLog(file('logs/app.log', ''), seed + source.length);
    log.write(LAGGING_ENTRIES);
    const running = start('slice', source, '-f');
    const { stdout } = running.child;
    const readOnce = () => stdout.once('data', () => stdout.pause()).resume();
    readOnce();
    await eventually(() => expect(running.stdout).toContain(entry(0)));
    await log.run(40, { maxBurst: LAGGING_ENTRIES, moreActions: [readOnce] });
    expect(numbersIn(running.stdout).length).toBeLessThan(log.count / 2);
    stdout.removeAllListeners('data');
    stdout.on('data', (text) => (running.stdout += text)).resume();
    const expected = upTo(log.count).map(entry).join('');
    await eventually(() => expect(running.stdout.length, running.stderr).toBeGreaterThanOrEqual(expected.length));
    await waitForLateRepeats();
    expect(running.stderr).not.toContain('missing');
    expect(surplusOf(running.stdout, expected), running.stderr).toEqual([]);
  });
});

test.each([
  ['logs', 3],
  ['logs/app.log', 4],
])('a view of %s holds each entry once and in order, with seed %i', async (source, seed) => {
  const { file, path } = scratch();
  const writer = new RotatingLog(file('logs/app.log', ''), seed);
  const engine = connectEngine();
  const log = await engine.openLog(path(source));
  const view = await engine.openView(log, 'n>=0');
  await writer.run(40);
  await eventually(() => expect(engine.state(view).matches).toBeGreaterThanOrEqual(writer.count));
  await waitForLateRepeats();
  expect((await engine.allRows(view)).map((row) => row.fields[0][1])).toEqual(upTo(writer.count));
  expect(engine.state(log)).toMatchObject({ entries: writer.count, sets: [{ name: 'app.log' }] });
});

async function following(name = 'a.log') {
  const box = commandLine();
  box.file('a.log', upTo(10).map(entry).join(''));
  symlinkSync('a.log', box.path('current'));
  const running = box.start('slice', name, '-f');
  const prints = (count) => eventually(() => expect(running.stdout).toBe(upTo(count).map(entry).join('')));
  await prints(10);
  return { ...box, running, prints };
}

test('a link that is pointed at another file is followed there', async () => {
  const { file, path, prints } = await following('current');
  symlinkSync(file('elsewhere/b.log', entry(10)), path('next'));
  renameSync(path('next'), path('current'));
  await prints(11);
});

test('a file saved anew with more at its end, as editors and rsync do, is not repeated', async () => {
  const { file, path, prints } = await following();
  renameSync(file('.saving', upTo(12).map(entry).join('')), path('a.log'));
  await prints(12);
});

test('the hole that a writer leaves after a truncation is skipped', async () => {
  const { path, prints, running } = await following();
  const { size } = statSync(path('a.log'));
  truncateSync(path('a.log'));
  await eventually(() => expect(running.stderr).toMatch(/a\.log was truncated/));
  const fd = openSync(path('a.log'), 'r+');
  writeSync(fd, entry(10), size);
  closeSync(fd);
  await prints(11);
});

test('what was rotated before following began stays out, also when it is compressed', async () => {
  const { file, path, start } = commandLine();
  file('a.log', entry(0));
  utimesSync(file('a.log.1', entry(99)), 1e9, 1e9);
  const running = start('slice', 'a.log', '-f');
  await eventually(() => expect(running.stdout).toBe(entry(0)));
  utimesSync(file('a.log.2.gz', gzipSync(entry(99))), 1e9, 1e9);
  renameSync(path('a.log'), path('a.log.1'));
  file('a.log', entry(1));
  await waitForLateRepeats();
  await eventually(() => expect(running.stdout).toBe(entry(0) + entry(1)));
});

test('a followed folder takes on new files, but not the output written into it', async () => {
  const { file, path, start } = commandLine();
  file('logs/a.log', entry(0));
  start('slice', 'logs', '-f', '--out', 'logs/all.log');
  await eventually(() => expect(readFileSync(path('logs/all.log'), 'utf8')).toBe(entry(0)));
  file('logs/new/deep/b.log', entry(1));
  await waitForLateRepeats();
  await eventually(() => expect(readFileSync(path('logs/all.log'), 'utf8')).toBe(entry(0) + entry(1)));
});

test('the window keeps its rows through a rotation, and marks it', async () => {
  const { file, path } = scratch();
  const engine = connectEngine();
  const log = await engine.openLog(file('a.log', entry(0)));
  renameSync(path('a.log'), path('a.log.1'));
  file('a.log', entry(1));
  await eventually(() => expect(engine.state(log).entries).toBe(2));
  expect(engine.state(log)).toMatchObject({
    generation: 0,
    sources: [
      { set: 0, followsRotation: false },
      { set: 0, followsRotation: true },
    ],
  });
});

test('the hour that repeats is read rightly as it is written', async () => {
  const { file, path } = scratch();
  const engine = connectEngine({ zone: 'Europe/Berlin' });
  const log = await engine.openLog(file('a.log', lines('2025-10-26 01:59:00 a', '2025-10-26 02:59:00 b')));
  writeFileSync(path('a.log'), lines('2025-10-26 02:01:00 c'), { flag: 'a' });
  await eventually(() => expect(engine.state(log).entries).toBe(3));
  expect(engine.state(log)).toMatchObject({ sorted: true, last: Date.parse('2025-10-26T01:01:00Z') * 1000 });
});
