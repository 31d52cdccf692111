// Conditions on fields as the addon's programs evaluate them, against the same query put to each entry in JavaScript.
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { wholeExtent } from '../../../electron/engine/io/bytes/extent.ts';
import { MemoryBytes } from '../../../electron/engine/io/bytes/memory-bytes.ts';
import { idOfSettings } from '../../../electron/engine/core/blocks/parser-cache.ts';
import { GEOMETRY } from '../../../electron/engine/core/blocks/source-spec.ts';
import { addon } from '../../../electron/engine/io/bytes/addon.ts';
import { UTF8 } from '../../../electron/engine/io/bytes/codecs.ts';
import { runCount } from '../../../electron/engine/core/scan/scan-tasks.ts';
import { Scanner } from '../../../electron/engine/core/scan/scanner.ts';
import { FieldPrefilter } from '../../../electron/engine/core/scan/field-prefilter.ts';
import { BUILT_IN_FORMATS } from '../../../shared/format/builtin/index.ts';
import { isStructured } from '../../../shared/format/definition/parse-settings.ts';
import { runs, sampled } from '../../support/soak.js';

const CLOCK = { zone: 'UTC', dateReferences: [], dstFallBacks: [] };

function specOf(format, lines) {
  const bytes = UTF8.encode(lines.join('\n'));
  const extent = wholeExtent(new MemoryBytes(bytes, ''));
  const settings = { format, encoding: 'UTF-8', clock: CLOCK };
  return { extent, settings, settingsId: idOfSettings(settings), geometry: GEOMETRY, name: 'log', names: ['log'] };
}

/** In two ranges, so that an entry lies across the cut. */
function matchesOf(spec, query) {
  const scanner = new Scanner(spec, { query, range: null });
  const cut = Math.floor(spec.extent.size / 2);
  const found = [];
  const visit = ({ offset, endOffset, time, level }) => found.push([offset, endOffset, time, level].join());
  scanner.scan(spec, 0, cut, visit);
  scanner.scan(spec, cut, spec.extent.size, visit);
  return found;
}

/** Returns how many entries the field prefilter proved to match. */
function compare(spec, query) {
  const proves = vi.spyOn(FieldPrefilter.prototype, 'proves');
  const filtered = matchesOf(spec, query);
  const proven = proves.mock.results.filter(({ value }) => value).length;
  proves.mockRestore();
  vi.stubEnv('KERF_NATIVE', '0');
  expect(filtered, query).toEqual(matchesOf(spec, query));
  vi.unstubAllEnvs();
  return proven;
}

afterEach(() => vi.unstubAllEnvs());

const JSON_FORMAT = BUILT_IN_FORMATS.find(({ name }) => name === 'json');

describe.skipIf(!addon())('the field prefilter', () => {
  test('finds the entries that each of its conditions allows', () => {
    const record = (n) => `{"time":"2026-03-01T10:00:00Z","app":"s${n % 4}","http":{"ms":${n % 100}},"msg":"m"}`;
    const spec = specOf(
      JSON_FORMAT,
      Array.from({ length: 1000 }, (_, n) => record(n)),
    );
    const count = (query) =>
      runCount({ kind: 'count', filter: { query, range: null }, spec, from: 0, until: spec.extent.size })[0];
    expect(['app=s1 http.ms>=80', 'app!=s1 http.ms<4', 'http.ms=7 OR http.ms>97', 'app=s1 -m'].map(count)).toEqual([
      50, 30, 30, 0,
    ]);
    expect(compare(spec, 'app=s1 http.ms>=80')).toBe(50);
  });

  test('knows the text for no value where that spells a number', () => {
    const pattern = ['^(?<time>) is (?<code>\\S+) (?<took>\\S+)'];
    const format = { name: 'gaps', syntax: 'pattern', pattern, absent: '-1', types: { took: 'integer' }, samples: [] };
    const spec = specOf(
      format,
      Array.from({ length: 1000 }, (_, n) => `2026-03-01 10:00:00 is ${(n % 4) - 1} ${(n % 5) - 1}`),
    );
    const queries = ['code=-1', 'code<1', 'code:*', 'took=-1', 'took<1', 'took:*'];
    expect(queries.map((query) => matchesOf(spec, query).length)).toEqual([0, 250, 750, 0, 200, 800]);
    expect(queries.map((query) => compare(spec, query))).toEqual([0, 250, 750, 0, 200, 800]);
  });

  test('agrees on generated JSON, whole and damaged', () => {
    const key = fc.constantFrom('"a"', '"a"', '"b"', '"a.b"', '"ab"', '"\\u0061"', '""', '"msg"');
    const leaf = fc.constantFrom(
      ...'1 7 7.0 -2 1e1 true null "7" "x" "x\\"y" "\\u0078" "" "é" "a=7" [] [1,"]",{"a":7}] {}'.split(' '),
    );
    const gap = fc.constantFrom('', '', '', ' ', '\t');
    const { object } = fc.letrec((tie) => ({
      pair: fc.tuple(gap, key, gap, gap, fc.oneof({ maxDepth: 3 }, leaf, leaf, tie('object'))),
      object: fc
        .array(tie('pair'), { minLength: 1, maxLength: 4 })
        .map((pairs) => `{${pairs.map(([a, name, b, c, value]) => `${a}${name}${b}:${c}${value}`).join(',')}}`),
    }));
    const damaged = fc
      .tuple(object, fc.nat(60), fc.constantFrom('', '"', '}', '{', ',', ':', '\\', '\n', '\r', ' a=7 '), fc.nat(1))
      .map(([text, at, piece, cut]) => text.slice(0, at) + piece + text.slice(at + cut));
    const lines = fc.sample(fc.oneof(object, object, damaged, fc.constantFrom('  at x a=7', 'x')), {
      seed: 1,
      numRuns: runs(1200, 400),
    });
    const spec = specOf(JSON_FORMAT, lines);
    const names = ['a', 'b', 'a.b', 'a.a.b', 'ab'];
    const tests = ['=7', '=x', '!=1', '>0', '<=7', ':x', ':*', '~/^x/', '=null', ' in (true, é)'];
    const queries = names.flatMap((name) => tests.map((test) => name + test));
    const joined = ['a=7 b!=x', 'a=1 OR a=x', 'a>0 x', 'NOT (a=7 OR a<0) b:*', 'a=7 OR b=7', 'level=info a=7'];
    const proven = [...queries, ...joined].map((query) => compare(spec, query));
    expect(proven.filter((count) => count > 0).length).toBeGreaterThan(40);
  });

  test("agrees on every field of the built-in formats' samples", () => {
    let served = 0;
    for (const format of sampled(BUILT_IN_FORMATS.filter((each) => !isStructured(each) && each.samples.length > 0))) {
      const texts = format.samples.flatMap(({ text }) => text.split('\n'));
      const damage = (text, n) =>
        n % 3 > 0 ? text : text.slice(0, (n * 7) % 90) + ' 5-"é'[n % 5] + text.slice(((n * 7) % 90) + 1);
      const spec = specOf(
        format,
        Array.from({ length: 500 }, (_, n) => damage(texts[n % texts.length], n)),
      );
      const fields = Object.entries(format.samples[0].expect).filter(([name]) =>
        /^(?!time|level|message)[\w.]+$/.test(name),
      );
      for (const [index, [name, value]] of fields.entries()) {
        const query = `${name}${index % 3 === 2 ? '!=' : '='}${JSON.stringify(String(value))}`;
        served += compare(spec, query) > 0;
      }
    }
    expect(served).toBeGreaterThan(runs(100));
  });
});
