import type { Command } from '../../../../shared/api/commands.ts';

const COMMAND_OF_FLAG: Record<string, Command> = {
  encoding: 'chooseEncoding',
  tz: 'chooseZone',
  'day-order': 'chooseDayOrder',
  salvage: 'salvage',
  'time-format': 'editFormat',
};

/** The engine ends a warning with the flag that settles it, in brackets. The window has a command in its place. */
export function readAdvice(warning: string): { text: string; command?: Command } {
  const [advice, flag = '', quotedValue] = / \(--([a-z-]+)(?: ('.*')| [a-z-]+)?\)\.$/.exec(warning) ?? [];
  const command = COMMAND_OF_FLAG[flag];
  if (!advice || !command) return { text: warning };
  return { text: `${warning.slice(0, -advice.length)}${quotedValue ? ` ${quotedValue}` : ''}.`, command };
}
