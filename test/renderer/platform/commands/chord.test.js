import { expect, test } from 'vitest';
import { chordOf } from '../../../../renderer/platform/commands/chord.ts';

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
