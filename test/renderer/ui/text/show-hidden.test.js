import { expect, test } from 'vitest';
import { showHidden } from '../../../../renderer/ui/text/show-hidden.ts';

test('characters that hide or reorder text are shown, one for one', () => {
  expect(showHidden('a\u202egol.exe\0\x1b[0m\tשלום\r\n')).toBe('a\ufffdgol.exe␀␛[0m\tשלום\r\n');
});
