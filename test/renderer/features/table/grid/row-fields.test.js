import { expect, test } from 'vitest';
import { rowFields } from '../../../../../renderer/features/table/grid/row-fields.ts';

function written(message, fields, { marks = {}, inColumns = [], hidden = [], scores = {}, room = 60 } = {}) {
  const row = { message, fields: Object.entries(fields), marks: Object.entries(marks), lineCount: 1 };
  const layout = {
    inColumns: new Set(inColumns),
    hidden: new Set(hidden),
    scores: new Map(Object.entries(scores)),
    room,
  };
  const { leading, trailing, messageMarks } = rowFields(row, layout);
  const write = (list) => list.map(({ name, text, from, until }) => `${name}=${text.slice(from, until)}`);
  return { leading: write(leading), trailing: write(trailing), messageMarks };
}

test('a field follows the message unless it has a column or the message spells it out', () => {
  const fields = { path: '/cart', took: 5, host: 'web1', tries: 2 };
  expect(written('GET /cart v2 took=5 retries=1', fields, { inColumns: ['host'] }).trailing).toEqual(['tries=2']);
});

test('fields that tell most come first, one that the sample missed before the constants', () => {
  const { trailing } = written('done', { version: 1, rare: 2, status: 3 }, { scores: { version: 0, status: 0.9 } });
  expect(trailing).toEqual(['status=3', 'rare=2', 'version=1']);
});

test('a matched field comes first, even a hidden one, and before a message that leaves it no room', () => {
  const fields = { status: 200, zone: 'eu-1' };
  const options = { marks: { zone: [[0, 4]] }, scores: { status: 1, zone: 0 }, hidden: ['zone'] };
  expect(written('done', fields, options)).toMatchObject({ leading: [], trailing: ['zone=eu-1', 'status=200'] });
  expect(written('x'.repeat(55), fields, options)).toMatchObject({ leading: ['zone=eu-1'], trailing: ['status=200'] });
});

test('a match deep in a long value is shown as an excerpt, and the whole value still follows', () => {
  const body = `${'a'.repeat(500)}needle${'b'.repeat(500)}`;
  expect(written('done', { body }, { marks: { body: [[500, 506]] } }).trailing).toEqual([
    `body=${'a'.repeat(8)}needle${'b'.repeat(26)}`,
    `body=${body}`,
  ]);
});

test('a matched field that the message spells out is marked there, if that part is in view', () => {
  const options = { marks: { user: [[0, 3]] } };
  expect(written('login user=ann', { user: 'ann' }, options)).toEqual({
    leading: [],
    trailing: [],
    messageMarks: [[11, 14]],
  });
  expect(written(`${'x'.repeat(90)} user=ann`, { user: 'ann' }, options).leading).toEqual(['user=ann']);
});
