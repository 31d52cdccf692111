// What each command does. Its title and keys are in `COMMANDS`, from which the desktop's menu is built too.
import { flushSync } from 'react-dom';
import type { Command } from '../../../shared/api/commands.ts';
import { focusOn } from '../focus.ts';

interface Handler {
  run(): unknown;
  isAvailable(): boolean;
}

const handlers = new Map<Command, Handler>();

export function registerCommands(actions: Partial<Record<Command, () => unknown>>, isAvailable = () => true): void {
  for (const [command, run] of Object.entries(actions) as [Command, () => unknown][]) {
    if (handlers.has(command)) throw new Error(`The command ${command} is registered twice.`);
    handlers.set(command, { run, isAvailable });
  }
}

export const isAvailable = (command: Command): boolean => handlers.get(command)?.isAvailable() ?? false;

/** Does nothing while a modal dialog is open. */
export function runCommand(command: Command): void {
  if (document.querySelector('dialog:modal')) return;
  if (isAvailable(command)) flushSync(handlers.get(command)!.run);
  // The command may have closed the panel that had the focus.
  if (document.activeElement === document.body) focusOn('table');
}
