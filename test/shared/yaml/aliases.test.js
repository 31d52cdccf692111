import { expect, test } from 'vitest';
import { YamlFile } from '../../../shared/yaml/yaml-file.ts';

const errorsIn = (lines) => new YamlFile(lines.join('\n'), {}).errors.map(({ message }) => message);

test('a list may be shared hundreds of times', () => {
  expect(errorsIn(['- &shared [a, b]', ...Array(300).fill('- *shared')])).toEqual([]);
});

test('aliases that multiply are refused for what they are', () => {
  const levels = Array.from({ length: 9 }, (_, n) => `- &a${n + 1} [${Array(9).fill(`*a${n}`)}]`);
  expect(errorsIn(['- &a0 x', ...levels])).toEqual([expect.stringContaining('aliases expand to too much')]);
});

test('a leading ! is not dropped from a text in silence', () => {
  expect(errorsIn(['query: !debug timeout'])).toEqual([expect.stringContaining('single quotes')]);
  expect(errorsIn(["query: '!debug timeout'"])).toEqual([]);
});
