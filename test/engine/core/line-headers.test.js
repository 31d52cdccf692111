// The addon's batch parsing against the JavaScript parser, on every format's samples and on damaged copies.
import fc from 'fast-check';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { wholeExtent } from '../../../electron/engine/io/bytes/extent.ts';
import { MemoryBytes } from '../../../electron/engine/io/bytes/memory-bytes.ts';
import { EntryWalk } from '../../../electron/engine/core/blocks/entry-walk.ts';
import { LineWindow } from '../../../electron/engine/core/blocks/line-window.ts';
import { addon } from '../../../electron/engine/io/bytes/addon.ts';
import { UTF8 } from '../../../electron/engine/io/bytes/codecs.ts';
import { MessageFinder } from '../../../electron/engine/analysis/patterns/message-finder.ts';
import { LEVEL_TRIE, LEVEL_WORDS } from '../../../shared/entry/level-words.ts';
import { BUILT_IN_FORMATS } from '../../../shared/format/builtin/index.ts';
import { fitKeys } from '../../../shared/format/detect/fit/fit-keys.ts';
import { Parser } from '../../../shared/format/parse/parser.ts';
import { isStructured } from '../../../shared/format/definition/parse-settings.ts';
import { ZONE_ABBREVIATIONS } from '../../../shared/time/zone-abbreviations.ts';
import { runs, sampled } from '../../support/soak.js';

const CLOCK = { zone: 'Europe/Berlin', dateReferences: [], dstFallBacks: [], shift: 7 };
const PIECES = [...'0159 .,:-+[]"\\ZTae\té\r', ' UTC', ' CET ', ' +0100', ' WARN ', 'error', '日', ''];
const VARIATIONS = runs(1500, 500);

function random(seed) {
  let state = seed * 7919;
  return (limit) => (state = (state * 48271) % 2147483647) % limit;
}

/** Mostly the same lines at other seconds, which the addon can parse, and among them some with a piece changed. */
function variations(lines, below) {
  return Array.from({ length: VARIATIONS }, (_, index) => {
    const original = lines[Math.floor((index * lines.length) / VARIATIONS)];
    const line = original
      .replace(/(?<=\d[:.]\d\d[:.])\d\d(?:[.,]\d+)?/, (seconds) =>
        seconds.replace(/\d/g, (_, at) => below(at === 0 ? 6 : 10)),
      )
      .replace(/(?<=\d\d:)00(?=:\d\d)/, index % 500 < 250 ? '00' : `${below(6)}${below(10)}`);
    if (below(5) > 0) return line;
    const at = below(Math.min(line.length, 110) + 1);
    return line.slice(0, at) + PIECES[below(PIECES.length)] + (below(9) === 0 ? '' : line.slice(at + below(2)));
  });
}

/** Returns how many lines the addon parsed by itself. */
function compare(format, lines, clock = CLOCK) {
  const bytes = UTF8.encode(lines.join('\n'));
  const extent = wholeExtent(new MemoryBytes(bytes, ''));
  const parser = new Parser(format, clock, UTF8);
  const window = new LineWindow();
  const headers = () =>
    lines.map((text, line) => [text, window.startsEntry(line), parser.recognised, parser.time, parser.level].join(' '));
  window.load(extent, parser, 0, bytes.length);
  lines.length = window.ownLines;
  const expected = headers();
  const asked = vi.spyOn(parser, 'startsEntry');
  window.readAllHeaders();
  const parsedNatively = window.headers.count - asked.mock.calls.length;
  expect(headers()).toEqual(expected);
  return parsedNatively;
}

const native = addon();
/** The fastest, and the plainest. */
const SETS = [0, [3, 2, 1].find((set) => native?.chooseKernels(set)) ?? 1];
afterAll(() => native?.chooseKernels(0));

describe.skipIf(!native)('the addon reads header lines as the parser does', () => {
  test.each(SETS)('for every built-in pattern, with instruction set %i', (set) => {
    native.chooseKernels(set);
    const formats = BUILT_IN_FORMATS.filter((format) => format.syntax === 'pattern');
    const parsedNatively = formats.map((format, index) =>
      compare(
        format,
        variations(
          format.samples.flatMap(({ text }) => text.split('\n')),
          random(1 + index + 1000 * set),
        ),
      ),
    );
    expect(parsedNatively.filter((count) => count > (2 * VARIATIONS) / 3).length).toBeGreaterThan(40);
  });

  test.each(SETS)('for every built-in dialect of JSON and logfmt, with instruction set %i', (set) => {
    native.chooseKernels(set);
    const formats = BUILT_IN_FORMATS.filter(
      (format) => /^(?:json|logfmt)$/.test(format.syntax) && !isStructured(format),
    );
    const parsedNatively = formats.map((format, index) => {
      const texts = format.samples.flatMap(({ text }) => text.split('\n'));
      const lines = texts.map((text) => ({ text, bytes: UTF8.encode(text), offset: 0 }));
      return compare(fitKeys(format, lines, UTF8), variations(texts, random(1 + index + 1000 * set)));
    });
    expect(parsedNatively.filter((count) => count > VARIATIONS / 3).length).toBeGreaterThan(5);
  });

  test('where a JSON record has its time or level twice, or in a second key', () => {
    const keys = { time: ['t', 'at'], level: ['l', 'sev'], message: [] };
    const timestamp = (n) => `"2026-03-01T10:0${n % 2}:${10 + (n % 50)}Z"`;
    const rests = ['"l":"warn"', '"l":"odd","sev":"info"', '"l":"odd","sev":"error"', '"l":"x","l":"fatal"', '"l":"x"'];
    const line = (n) =>
      `{${n % 97 === 0 ? '"t":"soon",' : ''}"at":${timestamp(n + 1)},"t":${timestamp(n)},${rests[n % 10 === 0 ? (n / 10) % 5 : 0]}}`;
    const lines = Array.from({ length: 1000 }, (_, n) => line(n));
    expect(compare({ name: 'twice', syntax: 'json', keys, samples: [] }, lines)).toBeGreaterThan(850);
  });

  test.each([
    ['seconds', (n) => `${1_772_359_150 + (n >> 1)}`],
    ['nine digits of seconds', (n) => `${999_999_800 + (n >> 1)}`],
    ['seconds and a fraction', (n) => `${1_772_359_150 + (n >> 1)}.${(n * 7919) % 100_000}`],
    ['milliseconds', (n) => `${1_772_359_150_000 + n * 457}`],
    ['microseconds', (n) => `${1_772_359_150_000_000 + n * 456_789}`],
    ['nanoseconds', (n) => `${1_772_359_150_000_000_000n + BigInt(n) * 456_789_123n}`],
  ])('for %s since 1970', (_name, timestamp) => {
    const json = BUILT_IN_FORMATS.find(({ name }) => name === 'json');
    const plain = {
      name: 'epoch',
      syntax: 'pattern',
      pattern: ['^(?<time>) ?(?<level>)?'],
      time: { format: '%s' },
      samples: [],
    };
    const odd = ['.5', 'e3', '7', ':', '.'];
    const timestamps = Array.from({ length: 1000 }, (_, n) => timestamp(n) + (n % 99 === 0 ? odd[(n / 99) % 5] : ''));
    const keys = { time: ['time'], level: ['level'], message: [] };
    expect(
      compare(
        { ...json, keys },
        timestamps.map((text) => `{"level":30,"time":${text}}`),
      ),
    ).toBeGreaterThan(900);
    expect(
      compare(
        plain,
        timestamps.map((text) => `${text} INFO a`),
      ),
    ).toBeGreaterThan(900);
  });

  test('for generated patterns', () => {
    const atom = fc.constantFrom('a', ' ', 'é', '.', '\\w', '\\S', '[ab]', '[^a ]', '(?:a|b )', '(?:ab)');
    const quantifier = fc.constantFrom('', '', '?', '*', '+', '*?', '+?', '??', '{2}', '{1,3}', '{0,2}?');
    const element = fc.oneof(
      { weight: 6, arbitrary: fc.tuple(atom, quantifier).map((parts) => parts.join('')) },
      { weight: 1, arbitrary: fc.constantFrom('\\b', '(?=a)', '(?![^ ])', '(?!b+ )', '$') },
    );
    const part = fc.array(element, { maxLength: 3 }).map((elements) => elements.join(''));
    const text = fc.string({ unit: fc.constantFrom(...'aaabb  é'), maxLength: 6 });
    const names = { a: 'debug', b: 'info', aa: 'warn', ab: 'error', 'b ': 'fatal' };
    let parsedNatively = 0;
    const property = fc.property(
      part,
      part,
      part,
      fc.boolean(),
      fc.array(text, { minLength: 30, maxLength: 30 }),
      (before, level, after, isSpelled, texts) => {
        const pattern = [
          `^${isSpelled ? '(?<time>\\S+ \\S+)' : '(?<time>)'}\\|? ${before}(?<level>${level || 'a'})${after}`,
        ];
        const lines = Array.from({ length: 300 }, (_, n) => `2026-03-01 10:00:${10 + (n % 50)} ${texts[n % 30]}`);
        parsedNatively += compare(
          { name: 'made-up', syntax: 'pattern', pattern, level: { names }, samples: [] },
          lines,
        );
      },
    );
    fc.assert(property, { seed: 1, numRuns: runs(300) });
    expect(parsedNatively).toBeGreaterThan(100 * runs(300));
  });

  test('for generated patterns with changing text before the timestamp and the level', () => {
    const field = fc.constantFrom(
      '\\S+ ',
      '[ab]* ',
      '\\w+ ',
      '[^ ]+ +',
      '(?:a|\\S+) ',
      '(?:\\w+ )?',
      '(?=a)\\S+ ',
      '.*? ',
      '\\S+\\b ',
      'a\\S* ',
    );
    const fields = fc.array(field, { maxLength: 3 }).map((parts) => parts.join(''));
    const shape = fc.tuple(fields, fields, fc.boolean(), fc.boolean(), fc.boolean());
    const names = { a: 'debug', b: 'info', aa: 'warn', ab: 'error' };
    let parsedNatively = 0;
    for (const [index, [before, between, isSpelled, isLevelFirst, hasSecond]] of fc
      .sample(shape, { seed: 1, numRuns: runs(150) })
      .entries()) {
      const below = random(index + 1);
      const word = (maxLength) =>
        Array.from(
          { length: below(40) === 0 ? 0 : 1 + below(maxLength) },
          () => 'aaabb-é'[below(below(9) ? 5 : 7)],
        ).join('');
      const words = (source) =>
        Array.from({ length: source.split(/ (?!\])/).length - 1 + (below(30) === 0) }, () => `${word(6)} `).join('');
      const [time, level] = [isSpelled ? '<(?<time>[^>]+)>' : '<(?<time>)>', '(?:=(?<level>[ab]+))?;'];
      const first = `^${before}${isLevelFirst ? level + between + time : time + between + level}`;
      const lines = Array.from({ length: 600 }, () => {
        const timestamp = `<2026-03-01 10:${below(6)}${below(10)}:${below(6)}${below(10)}>`;
        const rank = below(8) === 0 ? ';' : `=${word(2)};`;
        return `${words(before)}${isLevelFirst ? rank + words(between) + timestamp : timestamp + words(between) + rank} and more`;
      });
      const pattern = hasSecond ? [first, '^[^<]*<(?<time>)>'] : [first];
      parsedNatively += compare({ name: 'made-up', syntax: 'pattern', pattern, level: { names }, samples: [] }, lines);
    }
    expect(parsedNatively).toBeGreaterThan(400 * runs(150));
  });

  test('where a bounded run ends just as changing text begins', () => {
    const pattern = ['^[a-z ]{1,8}\\w+ (?<level>[A-Z]+) (?:[A-Z]+ )?(?<time>)'];
    const line = (n) => `ab${n % 50 === 49 ? 'c' : n} INFO WARN 2026-03-01 10:00:00 and more`;
    const lines = Array.from({ length: 500 }, (_, n) => line(n));
    expect(compare({ name: 'bounded', syntax: 'pattern', pattern, samples: [] }, lines)).toBeGreaterThan(450);
  });

  test.each([
    ['Australia/Lord_Howe', '2025-10-05 02'],
    ['Australia/Lord_Howe', '2025-04-06 01'],
    ['Pacific/Chatham', '2025-09-28 02'],
    ['Europe/Berlin', '2025-03-30 01'],
  ])('where %s changes its clock in or after the hour %s', (zone, hour) => {
    const format = BUILT_IN_FORMATS.find(({ name }) => name === 'iso');
    const two = (n) => String(n).padStart(2, '0');
    const lines = Array.from({ length: 3600 }, (_, n) => `${hour}:${two(Math.floor(n / 60))}:${two(n % 60)} INFO a`);
    expect(compare(format, lines, { ...CLOCK, zone })).toBeGreaterThan(3500);
  });

  test('on a line so long that the parser gives up', () => {
    const format = { name: 'lazy', syntax: 'pattern', pattern: ['^(?<time>) [a-z]*? (?<level>)'], samples: [] };
    const line = (n) => `2026-03-01 10:00:00 ${'x'.repeat(n === 150 ? 300_000 : 3)} INFO`;
    expect(
      compare(
        format,
        Array.from({ length: 300 }, (_, n) => line(n)),
      ),
    ).toBeGreaterThan(290);
  });

  test('where the same timestamp is another time further on', () => {
    const format = BUILT_IN_FORMATS.find(({ name }) => name === 'iso');
    const dstFallBacks = [{ offset: 5000, wallTime: Date.UTC(2025, 9, 26, 2) * 1000 }];
    compare(format, Array(400).fill('2025-10-26 02:30:00 INFO twice'), { ...CLOCK, dstFallBacks });
  });

  test('in any order of blocks, across a change of the clock', () => {
    const format = BUILT_IN_FORMATS.find(({ name }) => name === 'iso');
    const line = '2025-10-26 02:30:00 INFO twice\n';
    const bytes = UTF8.encode(line.repeat(1200));
    const extent = wholeExtent(new MemoryBytes(bytes, ''));
    const dstFallBacks = [{ offset: 600 * line.length, wallTime: Date.UTC(2025, 9, 26, 2) * 1000 }];
    const parser = new Parser(format, { ...CLOCK, dstFallBacks, shift: 0 }, UTF8);
    const window = new LineWindow();
    const hours = [0, 900, 0, 900].map((first) => {
      window.load(extent, parser, first * line.length, (first + 300) * line.length);
      window.readAllHeaders();
      return [
        window.headers.count,
        ...new Set(window.headers.times.slice(0, 300).map((time) => new Date(time / 1000).getUTCHours())),
      ].join();
    });
    expect(hours).toEqual(['300,0', '300,1', '300,0', '300,1']);
  });

  test('and refuses a program that could read or jump out of bounds', () => {
    const run =
      (...code) =>
      () =>
        native.loadProgram(Int32Array.from(code), new Uint8Array(288), LEVEL_TRIE);
    expect(run(12, 0, 0)).not.toThrow();
    for (const invalid of [run(), run(99), run(0, 65), run(1, 288, 12, 0, 0), run(4, 3, 12, 0, 0), run(5, 4, 12, 0, 0)])
      expect(invalid).toThrow(RangeError);
  });
});

test('no level word is also the name of a zone, so one may follow a timestamp unexamined', () => {
  expect(LEVEL_WORDS.filter((word) => ZONE_ABBREVIATIONS.has(word.toUpperCase()))).toEqual([]);
});

test.skipIf(!native)('the addon finds messages where the parser does, for every built-in pattern', () => {
  const boundsOf = (span) => span && [span.start, span.end];
  const formats = sampled(BUILT_IN_FORMATS.filter((format) => format.syntax === 'pattern'));
  const parsedNatively = formats.map((format, index) => {
    const samples = format.samples.flatMap(({ text }) => text.split('\n'));
    const bytes = UTF8.encode(variations(samples, random(index + 1)).join(index % 2 ? '\n' : '\r\n'));
    const extent = wholeExtent(new MemoryBytes(bytes, ''));
    const [parser, reference] = [new Parser(format, CLOCK, UTF8), new Parser(format, CLOCK, UTF8)];
    const asked = vi.spyOn(parser, 'findMessage');
    const [walk, finder] = [new EntryWalk(), new MessageFinder(parser)];
    const [found, expected] = [[], []];
    for (const from of [0, bytes.length >> 1]) {
      walk.open({ extent, geometry: { entryBytes: 1 << 23 } }, parser, from, from + (bytes.length >> 1));
      walk.window.readAllHeaders();
      while (walk.next()) {
        found.push(boundsOf(finder.find(walk.entry)));
        expected.push(boundsOf(reference.findMessage(walk.entry)));
      }
    }
    expect(found, format.name).toEqual(expected);
    return found.length - asked.mock.calls.length;
  });
  expect(parsedNatively.filter((count) => count > VARIATIONS / 3).length).toBeGreaterThan(runs(30));
});
