import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { elementsToLines } from '../../../electron/engine/io/encoding/array-elements.ts';
import { commandLine, parseLines } from '../../support/command.js';

const EVENTS = Array.from({ length: 3000 }, (_, number) => ({
  time: new Date(Date.UTC(2026, 2, 1, 10, 0, number)).toISOString(),
  level: number % 100 === 0 ? 'error' : 'info',
  msg: `é ${number} "},{"time":[\\`,
  parts: [{ a: 1 }, { a: 2 }],
}));

const SPELLINGS = {
  'a bare array': (events) => JSON.stringify(events),
  'spaces, a mark and a line end': (events) => `\ufeff[ ${events.map((each) => JSON.stringify(each)).join(', ')} ]\r\n`,
  'UTF-16': (events) => Buffer.from(`\ufeff${JSON.stringify(events)}`, 'utf16le'),
  'a compressed cloud export': (events) => gzipSync(JSON.stringify({ Records: events })),
};

test.for(Object.keys(SPELLINGS))('each element of an array on one line is an entry: %s', (spelling) => {
  const kerf = commandLine();
  for (const events of [EVENTS.slice(0, 2), EVENTS]) {
    const { stdout, stderr } = kerf.run(['slice', '-', '-o', 'jsonl'], { input: SPELLINGS[spelling](events) });
    const timed = parseLines(stdout).filter(({ time }) => time !== null);
    expect(timed.map(({ time, level, message }) => [time, level, message])).toEqual(
      events.map(({ time, level, msg }) => [time, level, msg]),
    );
    expect(stderr).toBe('');
  }
});

test('JSON lines that hold arrays keep their bytes', () => {
  const input = '{"items":[{"a":1},{"a":2}]}\n{"items":[{"a":3},{"a":4}]}\n';
  expect(commandLine().run(['slice', '-'], { input }).stdout).toBe(input);
});

test('the text stays the same JSON wherever it is cut', () => {
  const objects = fc.array(fc.dictionary(fc.string(), fc.jsonValue({ maxDepth: 2 })), { minLength: 1, maxLength: 4 });
  const property = fc.property(objects, fc.boolean(), fc.integer({ min: 1, max: 9 }), (items, isHeld, step) => {
    const text = JSON.stringify(isHeld ? { items, next: [{}, {}] } : items);
    const bytes = Buffer.from(text);
    const convert = elementsToLines();
    const pieces = [];
    for (let at = 0; at < bytes.length; at += step) pieces.push(convert(bytes.subarray(at, at + step)));
    const lines = Buffer.concat(pieces).toString().split('\n');
    expect(lines.map((line) => line.trimStart()).join('')).toBe(text);
    expect(lines).toHaveLength(items.length + (isHeld ? 2 : 0));
  });
  fc.assert(property, { seed: 1 });
});
