// Interleaves the built-in formats' samples, wraps them, and expects each entry back as its own format reads it.
import { utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { EntryWalk } from '../../../electron/engine/core/blocks/entry-walk.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { Source } from '../../../electron/engine/core/source/source.ts';
import { UTF8 } from '../../../electron/engine/io/bytes/codecs.ts';
import { levelOfCode } from '../../../shared/entry/level.ts';
import { BUILT_IN_FORMATS } from '../../../shared/format/builtin/index.ts';
import { isMixable } from '../../../shared/format/detect/lines/choose-alternates.ts';
import { parseSample } from '../../../shared/format/user/check-samples.ts';
import { pick, seeded } from '../../fuzz/mutate.js';
import { forceFastPaths } from '../../support/fast-paths.js';
import { scratch } from '../../support/scratch.js';
import { runs } from '../../support/soak.js';

const TEN = Date.UTC(2026, 2, 1, 10) * 1000;
const WRITTEN = '2026-03-01T10:00:01.000000000Z';
const MODIFIED = new Date('2026-03-01T12:00:00Z');
const TRACE = '\njava.lang.IllegalStateException: closed\n\tat shop.Cart.save(Cart.java:40)\n\t... 3 more';

/** For each format, its samples from ten o'clock or with no time, as it reads them by itself. */
const WRITERS = BUILT_IN_FORMATS.filter((format) => isMixable(format) && format.name !== 'kerf-syslog')
  .map((format) =>
    format.samples
      .filter(({ text }) => !text.includes('\n'))
      .map(({ text }) => ({ name: format.name, text, ...parseSample(format, text, UTF8) }))
      .filter(({ time, level }) => (time === null ? level !== null : Math.abs(time - TEN) < 2e6)),
  )
  .filter((samples) => samples.length > 0);

const WRAPPERS = {
  nothing: (line) => line,
  docker: (line) => JSON.stringify({ log: `${line}\n`, stream: 'stdout', time: WRITTEN }),
  cri: (line) => `${WRITTEN} stdout F ${line}`,
  compose: (line) => `shop-1  | ${line}`,
  kubectl: (line) => `[pod/shop-0/app] ${line}`,
};

function entriesIn(path) {
  const source = new Source(path, { zone: 'UTC' }, new Pool(TASKS, 0, true));
  const walk = new EntryWalk();
  const entries = [];
  walk.open(source.spec, source.parser, 0, source.size);
  walk.window.readAllHeaders();
  while (walk.next()) {
    walk.readHeader();
    const { time, level } = walk.entry;
    entries.push({ raw: source.parser.rawText(walk.entry), time: time || null, level: levelOfCode(level) });
  }
  source.close();
  return entries;
}

const samplesOf = (name) => WRITERS.find(([first]) => first.name === name);

test.each([
  ['zap', 'kubernetes-audit'],
  ['ecs', 'kubernetes-audit'],
  ['dmesg-time', 'iso'],
  ['haproxy', 'iso'],
  ['mongodb', 'nextcloud'],
  ['gelf', 'nextcloud'],
])('%s leaves the lines of %s their own time and level', (main, other) => {
  const samples = [...samplesOf(main), ...samplesOf(main), ...samplesOf(main), ...samplesOf(other)];
  const lines = [...samples, ...samples];
  const path = scratch().file('pair.log', `${lines.map(({ text }) => text).join('\n')}\n`);
  utimesSync(path, MODIFIED, MODIFIED);
  expect(entriesIn(path)).toEqual(lines.map(({ text, time, level }) => ({ raw: text, time, level })));
});

test.each(Object.keys(WRAPPERS))('interleaved samples in %s keep their own time and level', (wrapper) => {
  forceFastPaths();
  const box = scratch();
  const below = seeded(wrapper.length);
  const wrap = (text) => text.split('\n').map(WRAPPERS[wrapper]).join('\n');
  const timeOfWrapper = ['docker', 'cri'].includes(wrapper) ? TEN + 1e6 : null;
  for (let run = 0; run < runs(120, 8); run++) {
    const writers = Array.from({ length: 2 + below(2) }, () => pick(WRITERS, below));
    const expected = Array.from({ length: 24 }, () => {
      const { text, time, level } = pick(pick(writers, below), below);
      const trace = time !== null && below(8) === 0 ? TRACE : '';
      return { raw: wrap(text + trace), time: time ?? timeOfWrapper, level };
    });
    const path = box.file(`${run}.log`, `${expected.map(({ raw }) => raw).join('\n')}\n`);
    utimesSync(path, MODIFIED, MODIFIED);
    const names = writers.map(([{ name }]) => name);
    expect(entriesIn(path), names.join(' + ')).toEqual(expected);
  }
});
