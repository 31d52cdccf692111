import { expect, test } from 'vitest';
import { isAvailable, registerCommands } from '../../../../renderer/platform/commands/commands.ts';
import { COMMANDS } from '../../../../shared/api/commands.ts';

const repeated = (items) => items.filter((item, index) => items.indexOf(item) !== index);

test('no two commands share a key or a title', () => {
  const commands = Object.values(COMMANDS);
  expect(repeated(commands.flatMap(({ keys }) => keys))).toEqual([]);
  expect(repeated(commands.map(({ title }) => title))).toEqual([]);
});

test('a command is available once it is registered, and while its condition holds', () => {
  let hasLog = false;
  expect(isAvailable('find')).toBe(false);
  registerCommands({ find() {} }, () => hasLog);
  expect(isAvailable('find')).toBe(false);
  hasLog = true;
  expect(isAvailable('find')).toBe(true);
});

test('two features cannot both register one command', () => {
  registerCommands({ open() {} });
  expect(() => registerCommands({ open() {} })).toThrow('The command open is registered twice.');
});
