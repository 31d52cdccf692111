import { getEventListeners } from 'node:events';
import { appendFileSync, existsSync, readdirSync, readlinkSync, renameSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openLog } from '../../../electron/engine/api/library/open-log.ts';
import { commandLine, parseLines } from '../../support/command.js';
import { incidentLog, outage } from '../../support/incident-log.js';
import { lines, scratch } from '../../support/scratch.js';

const INCIDENT = incidentLog(outage, { step: 5000 });
const ONE = lines('2026-03-01T10:00:00Z INFO one');
const TWO = lines('2026-03-01T10:00:01Z ERROR two');
const ABORTED = { name: 'AbortError', code: 'ABORT_ERR' };

async function open(sources, options) {
  const log = await openLog(sources, options);
  onTestFinished(() => log.close());
  return log;
}

const openText = (text, options) => open(scratch().file('app.log', text), options);

async function collect(entries) {
  const all = [];
  for await (const entry of entries) all.push(entry);
  return all;
}

const nextMessage = async (entries) => (await entries.next()).value.message;

const flagsOf = (options) =>
  Object.entries(options).map(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    return value === true ? flag : `${flag}=${value}`;
  });

describe('results', () => {
  const PRINTING = { entries: ['slice', '-o', 'jsonl'], count: ['slice', '--count'] };

  test.each([
    ['entries', { query: 'level>=error', around: '11:05', span: '2m', context: 1, patterns: true, redact: true }],
    ['entries', { groupBy: 'host', tail: 2, until: '10:01' }],
    ['count', { query: 'host=web1', last: '30m' }],
    ['stats', { by: 'host', of: 'took', top: 3 }],
    ['stats', { every: '20m', query: 'level=warn' }],
    ['patterns', { top: 4 }],
    ['changes', { since: '11:00', until: '11:10' }],
    ['info', {}],
  ])('%s(%j) equals what the command prints', async (method, options) => {
    const kerf = commandLine();
    const paths = [kerf.file('a.log', INCIDENT), kerf.file('b.log.gz', gzipSync(ONE + TWO))];
    const settings = { shift: 'b.log=+2s', extract: 'item:(?<item>\\d+)' };
    const [command, ...output] = PRINTING[method] ?? [method, '--json'];
    const printed = kerf.out(command, ...paths, ...output, ...flagsOf({ ...settings, ...options }));
    expect(printed).toMatch(/[1-9]/);
    const result = (await open(paths, settings))[method](options);
    if (method === 'entries') expect(await collect(result)).toStrictEqual(parseLines(printed));
    else expect(await result).toStrictEqual(JSON.parse(printed));
  });

  test('calls that run at once do not disturb each other', async () => {
    const log = await openText(INCIDENT);
    const calls = [
      () => collect(log.entries({ query: 'host=web1' })),
      () => collect(log.entries({ since: '11:30' })),
      () => log.stats({ by: 'level' }),
      () => log.info(),
    ];
    const alone = [];
    for (const call of calls) alone.push(await call());
    const cancelling = new AbortController();
    const cancelled = log.patterns({ signal: cancelling.signal }).catch(({ name }) => name);
    const together = Promise.all(calls.map((call) => call()));
    cancelling.abort();
    expect([await together, await cancelled]).toEqual([alone, 'AbortError']);
  });

  test('a time may be a Date, and progress reaches the total', async () => {
    const onProgress = vi.fn();
    const log = await openText(ONE + TWO);
    expect(await log.count({ since: new Date('2026-03-01T10:00:01Z'), onProgress })).toBe(1);
    const bytes = (ONE + TWO).length;
    expect(onProgress).toHaveBeenLastCalledWith({ stage: 'searching', doneBytes: bytes, totalBytes: bytes });
  });

  test('only a live log sees what is appended', async () => {
    const path = scratch().file('app.log', ONE);
    const logs = [await open(path), await open(path, { live: true })];
    appendFileSync(path, TWO);
    expect(await Promise.all(logs.map((log) => log.count()))).toEqual([1, 2]);
  });
});

describe('errors', () => {
  test.each([
    ['count', { qeury: 'a' }, 'count() has no option `qeury`'],
    ['count', 'level=error', "The options of count() must be an object, not 'level=error'"],
    ['count', { head: -1 }, '`head` of count() must be a whole number from 0 up, not -1'],
    ['count', { head: 1, tail: 1 }, '`head` or `tail`'],
    ['count', { since: new Date(NaN) }, '`since` of count() must be a string or a valid Date'],
    ['count', { span: '1m' }, '`span` is the width of `around`'],
    ['count', { last: '--since' }, 'Cannot read "--since" as a length of time for `last`'],
    ['count', { groupStart: 'a' }, '`groupStart` and `groupEnd` need `groupBy`'],
    ['stats', {}, 'needs `by` or `every`'],
    ['stats', { every: '0s' }, 'Give `every` a length'],
    ['changes', {}, 'needs a range'],
  ])('%s(%j) names the option', async (method, options, message) => {
    const log = await openText(ONE);
    const expected = { name: 'KerfError', kind: 'usage', message: expect.stringContaining(message) };
    await expect(log[method](options)).rejects.toMatchObject(expected);
  });

  test('opening and iterating check their options too', async () => {
    await expect(openLog(7)).rejects.toThrow('sources of openLog() must be a string or an array');
    await expect(openLog([], { command: [] })).rejects.toThrow('Name a source');
    await expect(openText(ONE, { shift: 'soon' })).rejects.toThrow('`shift` of openLog()');
    await expect(openText(ONE, { shift: 'other.log=+1s' })).rejects.toThrow('`shift` names "other.log"');
    const log = await openText(ONE);
    await expect(collect(log.entries({ query: 'a (b' }))).rejects.toMatchObject({ column: expect.any(Number) });
    await expect(collect(log.entries({ redactRegex: '(' }))).rejects.toThrow(/^`redactRegex` /);
  });

  test.each([
    ['read-failed', 'gone.log', (box) => [[box.file('a.log', ONE), box.path('gone.log')]]],
    [
      'file-damaged',
      'a.log.gz',
      (box) => [box.file('a.log.gz', gzipSync(INCIDENT).fill(0, 9000, 9100)), { encoding: 'utf-8' }],
    ],
    ['stream-failed', 'exit 3', (box) => [box.file('a.log', ONE), { command: 'exit 3' }]],
  ])('%s rejects, unless a partial result is accepted', async (code, cause, make) => {
    const box = scratch();
    const [sources, options] = make(box);
    const all = [box.file('whole.log', TWO), sources].flat();
    await expect(openLog(all, options)).rejects.toMatchObject({
      kind: 'failure',
      message: expect.stringContaining(cause),
    });
    const log = await open(all, { ...options, partial: true });
    expect(await log.count({ query: 'two' })).toBe(1);
    expect(log.warnings.map((warning) => warning.code)).toContain(code);
  });

  test('a callback that throws rejects its call', async () => {
    const log = await openText(ONE);
    const error = new Error('from the script');
    const onProgress = () => {
      throw error;
    };
    await expect(log.info({ onProgress })).rejects.toBe(error);
  });
});

test('a warning reaches its call each time, and the log once', async () => {
  const [ofLog, ofCall] = [vi.fn(), vi.fn()];
  const log = await openText(ONE, { onWarning: ofLog });
  await log.stats({ by: 'user', onWarning: ofCall });
  await log.stats({ by: 'user', onWarning: ofCall });
  expect(log.warnings).toMatchObject([{ code: 'field-unknown', data: { field: 'user' } }]);
  expect([ofLog.mock.calls, ofCall.mock.calls]).toEqual([[log.warnings], [log.warnings, log.warnings]]);
});

describe('cancelling', () => {
  test('an abort between two entries rejects the next, with the reason as its cause', async () => {
    const cancelling = new AbortController();
    const entries = (await openText(ONE + TWO)).entries({ signal: cancelling.signal });
    expect(await nextMessage(entries)).toBe('one');
    cancelling.abort('enough');
    await expect(entries.next()).rejects.toMatchObject({ ...ABORTED, cause: 'enough' });
    expect(getEventListeners(cancelling.signal, 'abort')).toEqual([]);
  });

  test('opening can be cancelled while it waits for a command', async () => {
    scratch();
    const cancelling = new AbortController();
    const options = { command: 'echo started >&2; sleep 600', onCommandStderr: () => cancelling.abort() };
    await expect(openLog([], { ...options, signal: cancelling.signal })).rejects.toMatchObject(ABORTED);
  });

  test('closing cancels what is in progress, and refuses later calls', async () => {
    const log = await openText(ONE + TWO);
    const paused = log.entries();
    await paused.next();
    const outcomes = Promise.allSettled([log.count(), log.entries({ follow: true, query: 'never' }).next()]);
    await Promise.all([log.close(), log.close()]);
    expect(await outcomes).toMatchObject([{ reason: ABORTED }, { reason: ABORTED }]);
    await expect(paused.next()).rejects.toMatchObject(ABORTED);
    await expect(log.count()).rejects.toThrow('The log is closed');
  });

  test.runIf(existsSync('/proc/self/fd'))('leaving a follow that waits closes its files', async () => {
    const path = scratch().file('app.log', ONE);
    const isOfLog = (fd) => existsSync(`/proc/self/fd/${fd}`) && readlinkSync(`/proc/self/fd/${fd}`) === path;
    const descriptors = () => readdirSync('/proc/self/fd').filter(isOfLog).length;
    const log = await open(path);
    const entries = log.entries({ follow: true });
    await entries.next();
    expect(descriptors()).toBe(2);
    const ends = await Promise.all([entries.next(), entries.return()]);
    expect(ends).toMatchObject([{ done: true }, { done: true }]);
    await vi.waitFor(() => expect(descriptors()).toBe(1));
    await log.close();
    expect(descriptors()).toBe(0);
  });
});

describe('following', () => {
  test('it goes on through a rotation, and the log stays as it was opened', async () => {
    const box = scratch();
    const log = await open(box.file('app.log', ONE));
    const entries = log.entries({ follow: true });
    expect(await nextMessage(entries)).toBe('one');
    renameSync(box.path('app.log'), box.path('app.log.1'));
    box.file('app.log', TWO);
    expect(await nextMessage(entries)).toBe('two');
    expect(await collect(log.entries())).toMatchObject([{ message: 'one' }]);
  });

  test('a command is followed only in a live log', async () => {
    const box = scratch();
    const command = `cat '${box.file('app.log', ONE)}'`;
    await expect((await open([], { command })).entries({ follow: true }).next()).rejects.toThrow('live: true');
    const live = await open([], { command: `${command}; sleep 600`, live: true });
    expect(await nextMessage(live.entries({ follow: true }))).toBe('one');
  });
});

test('several queries must all match', async () => {
  const log = await openText(ONE + TWO);
  expect(await log.count({ query: ['one OR two', '', 'level=error'] })).toBe(1);
  expect(await log.count({ query: [] })).toBe(2);
});

describe.each(['logs', 'logs/app.log', 'logs/*.log'])('after a change of working directory, %s', (source) => {
  async function openAndMove(options) {
    const box = scratch();
    const path = box.file('first/logs/app.log', ONE);
    box.file('second/logs/app.log', lines('2026-03-01T10:00:00Z INFO other'));
    const before = process.cwd();
    onTestFinished(() => process.chdir(before));
    process.chdir(box.path('first'));
    const log = await open(source, options);
    process.chdir(box.path('second'));
    return { log, path };
  }

  test('is still the same live log', async () => {
    const { log, path } = await openAndMove({ live: true });
    appendFileSync(path, TWO);
    expect((await collect(log.entries())).map(({ message }) => message)).toEqual(['one', 'two']);
  });

  test('is not opened again as another log to follow', async () => {
    const { log } = await openAndMove();
    await expect(log.entries({ follow: true }).next()).rejects.toThrow('working directory has changed');
  });
});
