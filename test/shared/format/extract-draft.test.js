import fc from 'fast-check';
import { expect, test } from 'vitest';
import { draftExpression, draftName } from '../../../shared/regex/draft-expression.ts';
import { Extraction } from '../../../shared/format/parse/fields/extraction.ts';
import { writeElapsed } from '../../../shared/time/write-elapsed.ts';

function extracted(expression, text) {
  const fields = new Map();
  new Extraction([expression]).addFields(text, () => text, fields);
  return Object.fromEntries(fields);
}

test.each([
  ['Completed 200 OK in «41»ms', 'Completed 500 Error in 1207.5ms', { ms: 1207.5 }],
  ['Started «POST» "/pay" for 10.0.0.1', 'Started GET "/" for ::1', { started: 'GET' }],
  ['Started POST "/pay" for «10.0.0.1» at noon', 'Started GET "/" for 192.168.7.20 at one', { value: '192.168.7.20' }],
  ['login of user "«Ana Lima»" failed', 'login of user "Bo" failed', { user: 'Bo' }],
  ['job 17 step «3» of 9', 'job 4 step 12 of 20', { step: 12 }],
  ['order «a81f-77c2» shipped', 'your order 0b-e is late', { order: '0b-e' }],
])('a selection in %s finds its like elsewhere', (marked, other, expected) => {
  const [start, end, line] = [marked.indexOf('«'), marked.indexOf('»') - 1, marked.replace(/[«»]/g, '')];
  expect(extracted(draftExpression(line, start, end, draftName(line, start, end)), other)).toEqual(expected);
});

test('a drafted expression always finds the selection itself', () => {
  const piece = fc.string({ unit: fc.constantFrom(...'ab1 2.-"[](*\\é='), maxLength: 12 });
  const property = fc.property(piece, piece, piece, (before, selected, after) => {
    fc.pre(selected !== '');
    const line = before + selected + after;
    expect(String(extracted(draftExpression(line, before.length, before.length + selected.length, 'x'), line).x)).toBe(
      selected,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('elapsed times are short, and never rounded up to the next unit', () => {
  expect([0, 7, 1250, 999_999, 1_250_000, -185e6, 3600e6, 90_000e6].map(writeElapsed)).toEqual([
    '+0',
    '+0.007ms',
    '+1.2ms',
    '+999ms',
    '+1.25s',
    '−3m 05s',
    '+1h 00m',
    '+1d 01h',
  ]);
});
