import { expect, test } from 'vitest';
import { readAdvice } from '../../../../../renderer/features/sources/warnings/warning-command.ts';

test.each([
  ['Switch the day order (--day-order day-first).', 'Switch the day order.', 'chooseDayOrder'],
  ["Give the log's zone (--tz).", "Give the log's zone.", 'chooseZone'],
  ["Give the time format (--time-format '%y/%m/%d').", "Give the time format '%y/%m/%d'.", 'editFormat'],
  ['Save it again (--timestamps).', 'Save it again (--timestamps).', undefined],
  ['app.log was truncated.', 'app.log was truncated.', undefined],
])('%s', (warning, text, command) => {
  expect(readAdvice(warning)).toEqual({ text, command });
});
