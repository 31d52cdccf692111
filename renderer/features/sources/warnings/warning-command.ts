import type { Command } from '../../../../shared/api/commands.ts';
import type { Warning, WarningCode } from '../../../../shared/warning.ts';

const COMMAND_OF_CODE: Partial<Record<WarningCode, Command>> = {
  'encoding-guessed': 'chooseEncoding',
  'zone-unknown': 'chooseZone',
  'day-order-ambiguous': 'chooseDayOrder',
  'text-unverified': 'salvage',
  'year-ambiguous': 'editFormat',
  'records-joined': 'showUnmatched',
  'times-unrecognised': 'editFormat',
  'levels-unrecognised': 'editFormat',
  'level-scale-ambiguous': 'editFormat',
};

/** Where the command line suggests a flag, the window offers a command instead. */
export function presentWarning({ code, message, messageWithoutFlag }: Warning): { text: string; command?: Command } {
  const command = COMMAND_OF_CODE[code];
  return command ? { text: messageWithoutFlag ?? message, command } : { text: message };
}
