import { expect, test } from 'vitest';
import { messageStyles, readStyles } from '../../../shared/text/ansi-styles.ts';

test.each([
  ['1;31', { bold: true, colour: '#c8282f' }],
  ['92;104', { colour: '#3fbf62', background: '#5c98ff' }],
  ['38;5;208;4', { colour: '#ff8700', underline: true }],
  ['48;5;244', { background: '#808080' }],
  ['38;2;1;2;3;3', { colour: '#010203', italic: true }],
  ['38:2::1:2:3', { colour: '#010203' }],
  ['58;5;1;9', { strike: true }],
  ['1;2;31;22;39;7', { inverse: true }],
  ['31;;1', { bold: true }],
  ['1;38;2;999;0;0', { bold: true }],
  ['1;38;5', { bold: true }],
])('reads the code %s', (code, style) => {
  expect(readStyles(`a\x1b[${code}mb\x1b[Kc\x1b[md`)).toEqual({
    plain: 'abcd',
    spans: [
      [1, 2, style],
      [2, 3, style],
    ],
  });
});

const styledTexts = (raw, message) => messageStyles(raw, message).map(([start, end]) => message.slice(start, end));

test("a message takes the styles of its own text, not its header's", () => {
  expect(styledTexts('10:00 \x1b[32mok\x1b[0m ok', 'ok')).toEqual([]);
  expect(styledTexts('\x1b[31m10:00 ERROR bad\r\n  at\x1b[0m x\r\n\x1b[1mend', 'bad\n  at x\nend')).toEqual([
    'bad',
    '  at',
    'end',
  ]);
});

test('codes that JSON escapes are read too', () => {
  const raw = JSON.stringify({ log: 'say "\x1b[1mhi\x1b[0m"\n', stream: 'stdout' });
  expect(styledTexts(raw, 'say "hi"')).toEqual(['hi']);
});
