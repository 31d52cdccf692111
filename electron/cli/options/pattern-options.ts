// Declares `kerf patterns` and `kerf changes`.
import { Option, type Command } from 'commander';
import { refuseGroupOptions } from './group-options.ts';
import { FILTER_HELP, addFilterOptions, addParseOptions, addSources, wholeNumber } from './common-options.ts';

export function addPatterns(program: Command): void {
  const command = program.command('patterns').description('group the messages by pattern, the most frequent first');
  addFilterOptions(addSources(command))
    .optionsGroup('Output:')
    .option('--top <n>', 'only the n most frequent', wholeNumber(1))
    .option('--json', 'print a JSON array');
  addParseOptions(refuseGroupOptions(command))
    .addHelpText(
      'after',
      `${FILTER_HELP}

In a pattern, <#> stands for values such as numbers, ids and paths, and <*> for a word that varies.

Examples:
  kerf patterns app.log -q 'level>=warn' --last 1h
  kerf slice app.log -q 'pattern="cache miss for key <#>"'`,
    )
    .action(async (paths, flags) => (await import('../commands/patterns.ts')).patterns(paths, flags));
}

export function addChanges(program: Command): void {
  const command = program
    .command('changes')
    .description('rank what sets a range apart from the rest of the log, or the log from a good one');
  const append = (path: string, earlier: string[] = []): string[] => [...earlier, path];
  addSources(command).option('--against <source>', 'compare with this log, such as a good run; repeatable', append);
  addFilterOptions(command)
    .optionsGroup('Output:')
    .option('--json', 'print one JSON object')
    .addOption(
      new Option('--only-new', 'with --against, print the entries that say what no baseline says').conflicts('json'),
    );
  addParseOptions(refuseGroupOptions(command))
    .addHelpText(
      'after',
      `${FILTER_HELP}

Examples:
  kerf changes app.log --since 03:12 --until 03:21
  kerf changes access.log --last 15m -q 'path:/api/'
  kerf changes bad.log --against good.log`,
    )
    .action(async (paths, flags) => (await import('../commands/changes.ts')).changes(paths, flags));
}
