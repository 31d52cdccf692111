import { expect, test } from 'vitest';
import { complete, completionSite } from '../../renderer/filter/completion-site.ts';
import { chordOf } from '../../renderer/shortcuts/chord.ts';
import { writeBytes } from '../../renderer/text/write-number.ts';
import { trailingFields } from '../../renderer/table/row-text.ts';
import { showHidden } from '../../renderer/text/show-hidden.ts';
import { splitByMarks } from '../../renderer/text/split-by-marks.ts';
import { writeExactTime, writeRange, writeTime } from '../../renderer/time/write-time.ts';
import { describeView } from '../../renderer/view/describe-view.ts';
import { zoneNamed } from '../../shared/time/zone.ts';

const micros = (iso, extra = 0) => Date.parse(iso) * 1000 + extra;

test.each([
  ['ser|', 'service', 'service='],
  ['a (-ser|', 'service', 'a (-service='],
  ['a |', 'user name', 'a "user name"='],
  ['service=ch|x level=warn', 'checkout', 'service=checkout level=warn'],
  ['path!="a b|', 'a b "c"', 'path!="a b \\"c\\""'],
  ['"user name"=|', 'zoe', '"user name"=zoe'],
  ['service in (auth, b|)', 'billing', 'service in (auth, billing)'],
  ['level>=w|', 'warn', 'level>=warn'],
])('completing %s with %s', (marked, choice, wanted) => {
  const text = marked.replace('|', '');
  expect(complete(text, completionSite(text, marked.indexOf('|')), choice).text).toBe(wanted);
});

test.each(['"connection res|', '"a b=c|', '/time|', 'path~/ap|', 'ser|vice=auth'])('%s offers nothing', (marked) => {
  expect(completionSite(marked.replace('|', ''), marked.indexOf('|'))).toBeNull();
});

test('a value is completed for the field it follows', () => {
  expect(completionSite('a=1 -"user name":Zo', 19)).toMatchObject({ field: 'user name', typed: 'Zo' });
});

test('times keep every digit, before 1970 and in a repeated hour too', () => {
  const [utc, berlin] = [zoneNamed('UTC'), zoneNamed('Europe/Berlin')];
  expect(writeTime(micros('2026-03-01T23:30:00Z', 250), berlin)).toBe('2026-03-02 00:30:00.000250');
  expect(writeTime(-1000, utc)).toBe('1969-12-31 23:59:59.999');
  expect(writeExactTime(micros('2026-10-25T00:30:00Z'), berlin)).toBe('2026-10-25 02:30:00+02:00');
  expect(writeExactTime(micros('2026-10-25T01:30:00Z'), berlin)).toBe('2026-10-25 02:30:00+01:00');
  expect(writeExactTime(0, zoneNamed('-03:30'))).toBe('1969-12-31 20:30:00-03:30');
  expect(writeRange({ from: 0, until: 60e6 }, utc)).toBe('01-01 00:00:00 – 00:01:00');
});

test('marks that overlap, come unsorted or reach past the shown part lose and repeat no text', () => {
  const marks = [
    [6, 20],
    [1, 3],
    [2, 4],
  ];
  const parts = splitByMarks('abcdefghij', marks, 0, 8);
  expect(parts.map(({ text, marked }) => (marked ? text.toUpperCase() : text)).join('')).toBe('aBCDefGH');
});

test('characters that hide or reorder text are shown, one for one', () => {
  expect(showHidden('a\u202egol.exe\0\x1b[0m\tשלום\r\n')).toBe('a\ufffdgol.exe␀␛[0m\tשלום\r\n');
});

test('a field follows the message unless it has a column or the message spells it out', () => {
  const fields = Object.entries({ path: '/cart', took: 5, host: 'web1', tries: 2 });
  expect(trailingFields({ message: 'GET /cart v2 took=5 retries=1', fields }, new Set(['host']))).toEqual([
    ['tries', 2],
  ]);
});

test.each([
  [{ key: 'L', code: 'KeyL', ctrlKey: true, shiftKey: true }, false, 'Mod+Shift+L'],
  [{ key: '/', code: 'Digit7', shiftKey: true }, false, '/'],
  [{ key: '[', code: 'Digit8', ctrlKey: true, altKey: true }, false, '['],
  [{ key: 'а', code: 'KeyF', ctrlKey: true }, false, 'Mod+F'],
  [{ key: '∑', code: 'KeyW', altKey: true }, true, 'Alt+W'],
  [{ key: 'Tab', code: 'Tab', ctrlKey: true }, true, 'Ctrl+Tab'],
  [{ key: 'ArrowLeft', code: 'ArrowLeft', altKey: true }, false, 'Alt+Left'],
])('the chord of %o', (press, mac, chord) => {
  expect(chordOf(press, mac)).toBe(chord);
});

test('sizes round up into the next unit', () => {
  expect([0, 999, 1500, 999_900, 2e9].map(writeBytes)).toEqual(['0 B', '999 B', '1.5 kB', '1.0 MB', '2.0 GB']);
});

test('a view with a source switched off is not called the whole log', () => {
  expect(describeView({ query: '', range: null, hidden: [] })).toBe('The whole log');
  expect(describeView({ query: '', range: null, hidden: [1] })).toBe('The sources that are on');
});
