import { Option, type Command } from 'commander';
import { KerfError } from '../../../shared/errors.ts';
import { parseFieldNames } from '../../engine/api/log/options.ts';

const collectNames = (text: string, earlier: string[] = []): string[] => [...earlier, ...parseFieldNames(text)];

export function addGroupOptions(command: Command): Command {
  return command
    .optionsGroup('Requests (joined into one entry each before the query applies):')
    .option('--group-by <fields>', 'the fields that the entries of a request share, as in host,pid', collectNames)
    .option('--group-start <regex>', 'matches the first entry of a request')
    .option('--group-end <regex>', 'matches the last');
}

/** For a command that counts single entries: says what to do instead, where an unknown option would not. */
export function refuseGroupOptions(command: Command): Command {
  for (const name of ['group-by', 'group-start', 'group-end']) {
    command.addOption(new Option(`--${name} <value>`).hideHelp()).on(`option:${name}`, () => {
      throw new KerfError(
        'usage',
        `kerf ${command.name()} counts single entries, and does not take --${name}. For the entries of certain requests, ` +
          `use: kerf slice SOURCE --group-by … -q … | kerf ${command.name()} - …`,
      );
    });
  }
  return command;
}
