import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UTF8 } from '../../../electron/engine/io/bytes/codecs.ts';
import { addMessageFields } from '../../../shared/format/parse/fields/message-fields.ts';
import { Parser } from '../../../shared/format/parse/parser.ts';
import { readPlainPair } from '../../../shared/format/parse/fields/plain-pair.ts';
import { WALL_CLOCK } from '../../../shared/format/definition/parse-settings.ts';

/** The message lies between other bytes, which must not count. */
function read(message) {
  const bytes = UTF8.encode(`x${message}x`);
  return readPlainPair({ bytes, start: 1, end: bytes.length - 1 }, UTF8.encode('k'), UTF8);
}

test.each([
  ['took k=12 ms', 12],
  ['url=/a?k=1 say="k=2 or so" k=007 k=4', '007'],
  ['k="two words"', 'two words'],
  ['k= next', ''],
])('%s has a plain pair', (message, value) => expect(read(message)).toBe(value));

test('where it finds a value, that is the one which the whole message gives', () => {
  const pieces = ['k=', 'k=', ' k=', ' k=', ' a=', 'a=', ' ', ' ', '1', '2', 'b', '"', '"x y"', '{"k":3}', '<k>4</k>'];
  const piece = fc.constantFrom(...pieces, ...pieces, ..."=',;|([)]}\\\t\u00a0é.-");
  let found = 0;
  for (const parts of fc.sample(fc.array(piece, { maxLength: 9 }), { seed: 1, numRuns: 40_000 })) {
    const message = parts.join('');
    const value = read(message);
    if (value === undefined) continue;
    const fields = new Map();
    addMessageFields(message, fields);
    if (value !== fields.get('k')) expect(value, message).toBe(fields.get('k'));
    found++;
  }
  expect(found).toBeGreaterThan(5000);
});

test.each([
  ['k=1\n  k=2', 1],
  ['k=1\n{"k":2}', 2],
  ['\x1b[36mk\x1b[0m=3', 3],
  ['<\x1b[34mk\x1b[0m>4<\x1b[34m/k\x1b[0m>', 4],
])("a field's reader agrees with the whole entry on %j", (message, value) => {
  const format = { name: 'plain', syntax: 'pattern', pattern: ['^(?<time>) (?<message>.*)'], samples: [] };
  const parser = new Parser(format, WALL_CLOCK, UTF8);
  const bytes = UTF8.encode(`2026-03-01 10:00:00 ${message}\n`);
  const entry = { bytes, start: 0, lineEnd: bytes.indexOf(10), end: bytes.length, offset: 0, coloured: true };
  expect([parser.fieldReader('k')(entry), parser.parse(entry).fields.get('k')]).toEqual([value, value]);
});
