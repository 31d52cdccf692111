import { expect, test } from 'vitest';
import { presentWarning } from '../../../../../renderer/features/sources/warnings/warning-command.ts';
import { textsWithFlag } from '../../../../../shared/warning.ts';

test.each([
  ['day-order-ambiguous', 'chooseDayOrder'],
  ['zone-unknown', 'chooseZone'],
  ['year-ambiguous', 'editFormat'],
  ['encoding-guessed', 'chooseEncoding'],
  ['text-unverified', 'salvage'],
])('%s offers a command in place of the flag, whatever its text', (code, command) => {
  const warning = { code, ...textsWithFlag('Any text', '--flag'), data: {} };
  expect(presentWarning(warning)).toEqual({ text: 'Any text.', command });
});

test('text that looks like a flag offers no command', () => {
  const message = 'Cannot read app (--tz).';
  expect(presentWarning({ code: 'read-failed', message, data: {} })).toEqual({ text: message });
});
