import { expect, test } from 'vitest';
import { commandLine } from '../../support/command.js';
import { lines } from '../../support/scratch.js';

const CASES = [
  ['"[404]"', '[404]'],
  ['"[104, 105]"', '[104, 105]'],
  ['[104,111,27,91,48,109,112]', 'hop'],
  ['[ 195, 169 ]', 'é'],
  ['[404]', '[404]'],
  ['[104,,105]', '[104,,105]'],
];

test("only an array of bytes in the journal's message is decoded", () => {
  const kerf = commandLine();
  const record = ([json]) => `{"__CURSOR":"s=1","__REALTIME_TIMESTAMP":"1772359200000000","MESSAGE":${json}}`;
  kerf.file('a.log', lines(...CASES.map(record)));
  const messages = (...options) =>
    kerf.entries('a.log', '--format', 'journald', ...options).map(({ message }) => message);
  expect(messages()).toEqual(CASES.map(([, message]) => message));
  expect(messages('-q', 'hop')).toEqual(['hop']);
  expect(messages('-q', '/[h][i]/')).toEqual([]);
});
