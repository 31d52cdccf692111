// Coloured and wrapped lines, pairs and columns as the addon reads them, against the parser alone, on damaged logs.
import { describe, expect, test, vi } from 'vitest';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { LineWindow } from '../../../electron/engine/core/blocks/line-window.ts';
import { parserFor } from '../../../electron/engine/core/blocks/parser-cache.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { runList } from '../../../electron/engine/core/scan/scan-tasks.ts';
import { Source } from '../../../electron/engine/core/source/source.ts';
import { addon } from '../../../electron/engine/io/bytes/addon.ts';
import { pick, seeded } from '../../fuzz/mutate.js';
import { availableOf, forceFastPaths } from '../../support/fast-paths.js';
import { scratch } from '../../support/scratch.js';
import { runs } from '../../support/soak.js';

const EVENTS = 600;
const BLOCK_BYTES = 16 * 1024;
const MESSAGES = ['sent "a, b" on', 'C:\\tmp is <full>', 'café closed', 'app=decoy took=7', "at a.rb:1:in 'x'", 'ok'];
const DAMAGE = [...'",\\ =\t\r\n\0é{', '""', '\\n', '\\u001b[1m', '\x1b[0m', '\x1b]0;', '\ufeff', '99', ''];
const QUERIES = ['app=pay took>500', 'app!=pay', 'took<100 café', 'level>=warn', '"ledger diverged"', '"\\"a, b"'];

const quoted = JSON.stringify;
const iso = (time) => new Date(time).toISOString();
const nanos = (time) => iso(time).replace('Z', '123456Z');
const syslogTime = (time) => new Date(time).toUTCString().replace(/^\w+, (\d\d) (\w+) \d+ (\S+).*/, '$2 $1 $3');
const colour = (code, text) => `\x1b[${code}m${text}\x1b[0m`;

/** The programs keep a zone of their own without naming it, which changes halfway. */
const local = ({ time, number }) => iso(time + (number < 0.8 * EVENTS ? 2 : 1) * 3_600_000);

const RECORDS = {
  text: (e) => `${local(e).replace('T', ' ').slice(0, -1)} ${e.level} [main] shop.Cart - ${e.message} app=${e.app}`,
  colour: (e) => `${colour(2, iso(e.time))} ${colour(32, e.level)} ${e.message.replace('dge', colour(1, 'dge'))}`,
  json: (e) => quoted({ level: e.level, time: iso(e.time), msg: e.message, app: e.app, took: e.took }),
  logfmt: (e) => `time=${iso(e.time)} level=${e.level} msg=${quoted(e.message)} app=${e.app} took=${e.took}`,
  'untimed logfmt': (e) => `level=${e.level} msg=${quoted(e.message)} app=${e.app} took=${e.took}`,
  'untimed json': (e) => quoted({ level: e.level, msg: e.message, app: e.app, took: e.took }),
  klog: (e) =>
    `${e.level[0].replace('D', 'I')}${iso(e.time).replace(/\d+-(..)-(..)T(.*)Z/, '$1$2 $3000')} 7 a.go:1] ${e.message}`,
  'text and json': (e) => RECORDS[e.number % 3 === 0 ? 'json' : 'text'](e),
};

/** Each gives the lines that hold one line of a program's. A container's runtime splits some in two. */
const ENVELOPES = {
  none: (text) => [text],
  cri: (text, e) =>
    e.split(text).map((part, at, all) => `${nanos(e.time)} ${e.stream} ${at < all.length - 1 ? 'P' : 'F'} ${part}`),
  docker: (text, e) =>
    e
      .split(`${text}${e.number % 9 ? '' : '\r'}\n`)
      .map((log) => quoted({ log, stream: e.stream, time: nanos(e.time) })),
  compose: (text) => [`${colour(36, 'web-1  |')} ${text}`],
  kubectl: (text, e) => [`[pod/web-5d9c/app] ${nanos(e.time)} ${text}`],
  timestamps: (text, e) => [`${iso(e.time)} ${text}`],
  prefix: (text, e) => [`web-${e.number % 2}abcd ${e.stream} ${text}`],
  syslog: (text, e) => [`${syslogTime(e.time)} web1 shop[7]: ${text}`],
  shipper: (text, e) => [quoted({ '@timestamp': iso(e.time), level: 'info', message: text, app: 'shipper' })],
};

const cell = (text) => (/[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

/** Some messages hold lines that look like rows. */
function row(e, columns) {
  const decoy = `\n${iso(e.time)},ERROR,pay,999,decoy`.repeat(e.number % 40 === 0 ? 3 : 0);
  const cells = { ...e, time: iso(e.time), message: e.message + decoy + (decoy && '\nend') };
  return columns.map((name) => cell(String(cells[name]))).join(',');
}

function* events(below) {
  // New Year falls within the log.
  let time = Date.UTC(2025, 11, 31, 23, 56);
  for (let number = 0; number < EVENTS; number++) {
    const isSplit = below(40) === 0;
    yield {
      number,
      time: (time += below(900)),
      level: pick(['INFO', 'INFO', 'DEBUG', 'WARN', 'ERROR'], below),
      message: below(60) === 0 ? 'the ledger diverged' : pick(MESSAGES, below),
      app: pick(['pay', 'cart', 'ship'], below),
      took: below(1000),
      stream: below(4) === 0 ? 'stderr' : 'stdout',
      split(text) {
        // The later piece may look like a record of its own.
        const at = text.includes('ledger') ? text.indexOf('ledger') + 3 : 0;
        return at > 0 && number % 2
          ? [text.slice(0, at), text.slice(at)]
          : isSplit
            ? [text.slice(0, -1), text]
            : [text];
      },
    };
  }
}

function damaged(lines, below) {
  const result = lines.map((line, index) => {
    if (index === 0 || below(25) > 0) return line;
    const at = pick([0, line.length, below(line.length), below(line.length), below(60)], below);
    return line.slice(0, at) + pick(DAMAGE, below) + (below(9) === 0 ? '' : line.slice(at + below(2)));
  });
  // Two streams interleave.
  for (let at = 2; at < result.length; at += 1 + below(8)) [result[at - 1], result[at]] = [result[at], result[at - 1]];
  return result;
}

function wrappedLog(envelope, record, below) {
  return [...events(below)].flatMap((event) => {
    const trace = below(50) === 0 ? ['java.io.IOException: app=pay took=900', '\tat shop.Cart.save(Cart.java:1)'] : [];
    return [RECORDS[record](event), ...trace].flatMap((text) => ENVELOPES[envelope](text, event));
  });
}

/** Returns how many lines the source's own parser was spared. */
function compareHeaders(spec) {
  const parser = parserFor(spec);
  const window = new LineWindow();
  const headers = () =>
    Array.from({ length: window.ownLines }, (_, line) =>
      [window.offsetOf(line), window.startsEntry(line), parser.recognised, parser.time, parser.level].join(' '),
    );
  let spared = 0;
  for (let from = 0; from < spec.extent.size; from += BLOCK_BYTES) {
    window.load(spec.extent, parser, from, from + BLOCK_BYTES);
    const expected = headers();
    const asked = vi.spyOn(parser, 'startsEntry');
    window.readAllHeaders();
    expect(headers()).toEqual(expected);
    spared += window.ownLines - asked.mock.calls.length;
    asked.mockRestore();
  }
  return spared;
}

function compareMatches(spec, query) {
  const task = { kind: 'list', filter: { query, range: null }, joins: false, spec, from: 0, until: spec.extent.size };
  const fast = runList(task);
  vi.stubEnv('KERF_NATIVE', '0');
  expect(fast, query).toEqual(runList(task));
  vi.unstubAllEnvs();
}

/** The format is detected before the damage is done. */
function check(write, paths) {
  const used = forceFastPaths();
  const box = scratch();
  for (let seed = 1; seed <= runs(6, 1); seed++) {
    const below = seeded(seed);
    const lines = write(below);
    const options = { geometry: { blockBytes: BLOCK_BYTES, entryBytes: 1 << 23 } };
    const [whole, broken] = [lines, damaged(lines, below)].map(
      (some, index) =>
        new Source(box.file(`${seed}-${index}.log`, `${some.join('\n')}\n`), options, new Pool(TASKS, 0, true)),
    );
    for (const spec of [whole.spec, { ...whole.spec, extent: broken.spec.extent }]) {
      expect(compareHeaders(spec)).toBeGreaterThan(EVENTS / 3);
      for (const query of QUERIES) compareMatches(spec, query);
    }
    whole.close();
    broken.close();
  }
  expect([...used]).toEqual(expect.arrayContaining(availableOf(paths)));
}

const WITH_FIELDS = ['field prefilter', 'literal skip'];

describe.skipIf(!addon())('the addon reads as the parser does', () => {
  test.each([
    ['none', 'colour', ['copied lines', 'literal skip']],
    ['none', 'logfmt', WITH_FIELDS],
    ['cri', 'json', WITH_FIELDS],
    ['cri', 'klog', ['literal skip']],
    ['cri', 'untimed json', WITH_FIELDS],
    ['cri', 'text and json', []],
    ['docker', 'text', ['literal skip']],
    ['docker', 'colour', []],
    ['docker', 'logfmt', WITH_FIELDS],
    ['compose', 'json', WITH_FIELDS],
    ['kubectl', 'text', []],
    ['timestamps', 'untimed logfmt', WITH_FIELDS],
    ['prefix', 'json', WITH_FIELDS],
    ['syslog', 'json', WITH_FIELDS],
    ['shipper', 'text', []],
    ['shipper', 'untimed json', ['field prefilter']],
  ])('the envelope %s around %s', (envelope, record, paths) =>
    check((below) => wrappedLog(envelope, record, below), paths),
  );

  test.each(['time,level,app,took,message', 'message,took,time,app,level'])('a table of %s', (header) =>
    check((below) => [header, ...[...events(below)].map((event) => row(event, header.split(',')))], WITH_FIELDS),
  );
});
