import { describe, expect, test } from 'vitest';
import { UTF8 } from '../../../electron/engine/io/bytes/codecs.ts';
import { BUILT_IN_FORMATS } from '../../../shared/format/builtin/index.ts';
import { linesOfText } from '../../../shared/format/user/check-samples.ts';
import { Parser } from '../../../shared/format/parse/parser.ts';
import { parsePattern } from '../../../shared/format/parse/matcher/parse-pattern.ts';
import { WALL_CLOCK, isStructured } from '../../../shared/format/definition/parse-settings.ts';
import { chooseStructure } from '../../../shared/format/detect/choose-structure.ts';
import { checkSamples } from '../../support/check-samples.js';

const choose = (text) => chooseStructure(linesOfText(text, UTF8), BUILT_IN_FORMATS, UTF8, {});
const parserOf = (format) => new Parser(format, WALL_CLOCK, UTF8);
const firstLines = (format) => format.samples.map(({ text }) => text.split('\n')[0]);

function entryOf(line) {
  const bytes = UTF8.encode(line);
  return { bytes, start: 0, lineEnd: bytes.length, end: bytes.length, offset: 0, coloured: false };
}

const GENERAL = BUILT_IN_FORMATS.filter(({ name }) => ['iso', 'syslog', 'access', 'json'].includes(name)).map(parserOf);

test('names are distinct and can be typed', () => {
  const names = BUILT_IN_FORMATS.map(({ name }) => name);
  expect(names.filter((name, index) => names.indexOf(name) !== index || !/^[a-z\d-]+$/.test(name))).toEqual([]);
});

describe.each(BUILT_IN_FORMATS)('$name', (format) => {
  const texts = format.samples.map(({ text }) => text);

  test('reads its samples', () => {
    expect(texts).not.toEqual([]);
    expect(checkSamples(format, UTF8)).toEqual([]);
  });

  test('is chosen for each sample alone, and for all together', () => {
    // A table or an array is a whole source, and two of them in a row are not one.
    const together = isStructured(format) ? [] : [texts.join('\n')];
    for (const text of [...texts, ...together]) expect(choose(text).format.name, text).toBe(format.name);
  });

  if (!format.evidence) return;

  test('is not taken for a table or a container log', () => {
    for (const text of texts) {
      const sample = linesOfText(Array(20).fill(text).join('\n'), UTF8);
      expect(chooseStructure(sample, BUILT_IN_FORMATS, UTF8, {}).format.name, text).toBe(format.name);
    }
  });

  test('determines the day order', () => {
    expect(texts.flatMap((text) => choose(text).warnings)).toEqual([]);
  });

  test('is still chosen among odd lines', () => {
    const odd = [
      'Starting up',
      '2026-03-01 09:00:00 rotated',
      '{"time":"2026-03-01T09:00:00Z"}',
      'Mar  1 09:00:00 h a: b',
    ];
    expect(choose([...odd, ...Array(60).fill(texts[0])].join('\n')).format.name).toBe(format.name);
  });

  test('gives a filter the fields that it shows', () => {
    const parser = parserOf(format);
    for (const entry of firstLines(format).map(entryOf)) {
      for (const [name, value] of parser.parse(entry).fields) expect(parser.fieldReader(name)(entry), name).toBe(value);
    }
  });

  test('finds the time and level of an unusual line wherever a general format does', () => {
    const parser = parserOf(format);
    for (const line of firstLines(format)) {
      const general = GENERAL.find((candidate) => candidate.parse(entryOf(line)).time !== null);
      const cuts = general ? [...line.matchAll(/[ \t|,]/g)].map(({ index }) => index) : [];
      for (const text of cuts.map((cut) => `${line.slice(0, cut + 1)}something else`)) {
        const [own, theirs] = [parser, general].map((each) => each.parse(entryOf(text)));
        if (theirs.time !== null) expect(own.time, text).not.toBeNull();
        if (theirs.level !== null && format.level === undefined) expect(own.level, text).toBe(theirs.level);
      }
    }
  });

  test.runIf(format.syntax === 'pattern')('runs on the byte matcher', () => {
    for (const source of format.pattern) expect(() => parsePattern(source, UTF8), source).not.toThrow();
  });
});
