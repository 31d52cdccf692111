import { appendFileSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { launchEngine } from '../../../../electron/engine/api/window/launch-engine.ts';
import { EngineClient } from '../../../../shared/api/client.ts';
import { connectEngine } from '../../../support/engine.js';
import { lines, scratch } from '../../../support/scratch.js';

const at = (second, text) => `2026-03-01T10:00:0${second}Z INFO ${text}`;
const LOG = lines(at(1, 'first'), at(2, 'same'), at(2, 'same'), at(3, 'last'));
const SECOND_SAME = LOG.lastIndexOf(at(2, 'same'));

async function bookmark(path, offset, note) {
  const engine = connectEngine();
  const log = await engine.openLog(path);
  await engine.call('addBookmark', { log, position: { source: 0, offset }, note });
  return { engine, log };
}

/** As a new run sees them. */
async function listed(...paths) {
  const engine = connectEngine();
  const log = await engine.openLog(...paths);
  await engine.indexed(log);
  return engine.call('listBookmarks', { log });
}

/** In a thread of its own. */
function connectOwnEngine() {
  const engine = launchEngine(console.error);
  onTestFinished(() => engine.stop());
  return new EngineClient(engine.connect());
}

const locations = async (...paths) => (await listed(...paths)).map(({ place }) => place);
const here = (offset, source = 0) => [{ kind: 'here', position: { source, offset } }];

test('a bookmark stays with its entry through growth, rotation and compression', async () => {
  const box = scratch();
  const path = box.file('app.log', LOG);
  await bookmark(path, SECOND_SAME, 'look here');
  appendFileSync(path, lines(at(4, 'more')));
  expect(await listed(path)).toMatchObject([{ note: 'look here', excerpt: 'same', place: here(SECOND_SAME)[0] }]);

  renameSync(path, `${path}.1`);
  box.file('app.log', LOG.replaceAll('10:00', '11:00'));
  expect(await locations(path)).toEqual([{ kind: 'rotated', paths: [`${path}.1`], certain: true }]);
  expect(await locations(`${path}.1`, path)).toEqual(here(SECOND_SAME));

  box.file('app.log.2.gz', gzipSync(readFileSync(`${path}.1`)));
  utimesSync(box.file('app.log.3.gz', gzipSync('older\n')), 1000, 1000);
  rmSync(`${path}.1`);
  expect(await locations(path)).toEqual([{ kind: 'rotated', paths: [`${path}.2.gz`], certain: false }]);
  expect(await locations(`${path}.2.gz`)).toEqual(here(SECOND_SAME));

  rmSync(`${path}.2.gz`);
  expect(await listed(path)).toMatchObject([{ note: 'look here', excerpt: 'same', place: { kind: 'gone' } }]);
});

test('in an open log, an entry that is overwritten is gone, and is not the one now at its offset', async () => {
  const box = scratch();
  const { engine, log } = await bookmark(box.file('app.log', LOG), SECOND_SAME);
  box.file('app.log', LOG.replaceAll('same', 'anew'));
  expect((await engine.call('listBookmarks', { log }))[0].place).toEqual({ kind: 'gone' });
});

test.each([
  ['times', (number) => `2026-03-01T10:${String(Math.floor(number / 20)).padStart(2, '0')}:00Z INFO `],
  ['no times', () => ''],
])('in a log with %s that lost its beginning, the right one of equal lines is found', async (_kind, timestamp) => {
  const box = scratch();
  const rows = Array.from({ length: 200 }, (_, n) => `${timestamp(n)}${n % 2 ? 'tick' : `step n${n}`}\n`);
  const offsetOf = (from, until) => rows.slice(from, until).join('').length;
  const path = box.file('app.log', rows.join(''));
  await bookmark(path, offsetOf(0, 151));
  box.file('app.log', rows.slice(50).join(''));
  expect(await locations(path)).toEqual(here(offsetOf(50, 151)));
});

test("two windows keep each other's bookmarks, and one entry gets one", async () => {
  const path = scratch().file('app.log', LOG);
  const one = await bookmark(path, 0, 'a');
  await bookmark(path, SECOND_SAME, 'b');
  const id = await one.engine.call('addBookmark', { log: one.log, position: { source: 0, offset: SECOND_SAME } });
  expect((await listed(path)).map(({ note }) => note)).toEqual(['a', 'b']);
  await one.engine.call('removeBookmark', { id });
  expect((await listed(path)).map(({ note }) => note)).toEqual(['a']);
  await expect(one.engine.call('changeBookmark', { id, note: 'late' })).rejects.toThrow('removed in another window');
});

test('engines that write at the same moment lose nothing', async () => {
  const rows = Array.from({ length: 90 }, (_, n) => `${at(1, `n=${100 + n}`)}\n`);
  const path = scratch().file('app.log', rows.join(''));
  const engines = [0, 1, 2].map(() => connectOwnEngine());
  await Promise.all(
    engines.map(async (client, share) => {
      const { id: log } = await client.call('openLog', { paths: [path] });
      for (let row = share; row < rows.length; row += engines.length)
        await client.call('addBookmark', { log, position: { source: 0, offset: row * rows[0].length } });
    }),
  );
  expect(await listed(path)).toHaveLength(rows.length);
});

test.each([
  ['{"version":1,"bookmarks":[{"id"', 'is damaged'],
  ['{"version":1,"bookmarks":[7]}', 'is damaged'],
  ['{"version":2,"marks":[]}', 'is from a later release'],
])('the stored file %s is set aside, and the user warned once', async (content, cause) => {
  const box = scratch();
  box.file('.kerf/bookmarks.json', content);
  const { engine } = await bookmark(box.file('app.log', LOG), 0);
  const aside = box.path(`.kerf/${readdirSync(box.path('.kerf')).find((name) => name.endsWith('.unreadable'))}`);
  expect(readFileSync(aside, 'utf8')).toBe(content);
  expect(await engine.call('takeStoreWarnings', null)).toEqual([expect.stringMatching(`${cause}.*${aside}`)]);
  expect(await engine.call('takeStoreWarnings', null)).toEqual([]);
  expect(await locations(box.path('app.log'))).toEqual(here(0));
});

test('a lock that a crash left behind is taken over', async () => {
  const box = scratch();
  mkdirSync(box.path('.kerf/bookmarks.json.lock'), { recursive: true });
  utimesSync(box.path('.kerf/bookmarks.json.lock'), 1000, 1000);
  await bookmark(box.file('app.log', LOG), 0);
  expect(await locations(box.path('app.log'))).toEqual(here(0));
});
