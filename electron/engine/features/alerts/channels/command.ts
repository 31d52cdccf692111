import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { COMMAND } from '../../../../../shared/alerts/rules-schema.ts';
import { alertAsJson } from './alert.ts';
import type { ChannelSettings } from './channel-settings.ts';
import type { Channel, Send } from './channel.ts';
import { runProgram } from './run-program.ts';

const ADVICE = 'Give the path of an executable file, or put its interpreter first';

/** Its arguments are passed as they are written: any user can read them, so secrets stay in the environment. */
export function readCommand(settings: ChannelSettings): Omit<Channel, 'secrets'> | undefined {
  const [name, ...args] = settings.read(COMMAND) ?? [];
  if (name === undefined) return;
  if (name === '') settings.report('command', 'must begin with a program');
  const { folder } = settings.context;
  const program = /[\\/]/.test(name) ? resolve(folder, name) : name;
  if (/[\\/]/.test(name) && !existsSync(program)) settings.warn('command', `There is no program ${program}.`);
  const send: Send = (alert, signal) =>
    runProgram({ program, args, folder, input: `${alertAsJson(alert)}\n`, advice: ADVICE }, signal);
  const more = args.length > 0 ? ` with ${args.length} argument${args.length > 1 ? 's' : ''}` : '';
  return { label: `command ${name}${more}`, send };
}
