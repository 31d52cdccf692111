import { Argument, Command, Option } from 'commander';
import { version } from '../../package.json';
import { OUTPUT_FORMATS } from '../../shared/api/export-model.ts';
import { addGroupOptions, refuseGroupOptions } from './options/group-options.ts';
import {
  FILTER_HELP,
  addFiles,
  addFilterOptions,
  addParseOptions,
  addSources,
  wholeNumber,
} from './options/common-options.ts';
import { addChanges, addPatterns } from './options/pattern-options.ts';
import { addSql } from './options/sql-options.ts';
import { addForwardOptions, addListen } from './options/syslog-options.ts';

function addInfo(program: Command): void {
  const command = program
    .command('info')
    .description('summarise a log: its format, entries, levels and time range')
    .option('--json', 'print one JSON object');
  addParseOptions(addSources(command)).action(async (paths, flags) =>
    (await import('./commands/info.ts')).info(paths, flags),
  );
}

function redactionOption(flags: string, description: string): Option {
  const append = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  return new Option(flags, description).argParser(append).implies({ redact: true });
}

function addSlice(program: Command): void {
  const command = program.command('slice').description('print the entries that match, with their stack traces whole');
  addFilterOptions(addSources(command))
    .addOption(new Option('--head <n>', 'only the first n entries').argParser(wholeNumber(0)).conflicts('tail'))
    .option('--tail <n>', 'only the last n entries', wholeNumber(0))
    .addOption(
      new Option('--sort <field>', 'order by a field, or by time; --head and --tail count in that order').conflicts(
        'toPosition',
      ),
    )
    .option('--desc', 'with --sort, the largest first')
    .option('--context <n>', 'also the n entries before and after each match', wholeNumber(0))
    .option('-f, --follow', 'print what is there, then what arrives, until stopped')
    .optionsGroup('Output:')
    .addOption(new Option('--count', 'print only the number of entries').conflicts('follow'))
    .addOption(
      new Option(
        '-o, --output <format>',
        "the entries' own bytes, JSON lines, a table, a database with text search, or Parquet",
      )
        .choices(OUTPUT_FORMATS)
        .default('raw'),
    )
    .option('--with-source', 'start each line of raw output with the name of its source')
    .option('--bom', 'start CSV with a byte-order mark, which Excel needs to read it as UTF-8')
    .option('--patterns', "add the field pattern: the message's pattern, as kerf patterns lists it")
    .option('--out <file>', 'write a file or s3:// object, whole or not at all; a name ending in .gz is compressed')
    .option('--redact', 'mask e-mail, IP and MAC addresses, card numbers, user names and secrets')
    .addOption(redactionOption('--redact-name <name>', 'redact, and also mask values with this name; repeatable'))
    .addOption(redactionOption('--redact-regex <regex>', 'redact, and also mask what this matches; repeatable'));
  addParseOptions(addForwardOptions(addGroupOptions(command)))
    .addHelpText(
      'after',
      `${FILTER_HELP}

Examples:
  kerf slice app.log --around 03:12 -q 'level>=warn' --out incident.log
  kerf slice access.log --last 15m -q 'status>=500' --count
  kerf slice access.log --sort bytes --desc --head 10
  kerf slice /var/log/shop --exclude '*.gz' --tail 20 -f -q 'service=checkout'
  kerf slice --command 'journalctl -f -o json --all' -q 'level>=error'`,
    )
    .action(async (paths, flags) => (await import('./commands/slice.ts')).slice(paths, flags));
}

function addStats(program: Command): void {
  const command = program
    .command('stats')
    .description('count the entries that match, by the values of a field or over time')
    .option('--by <field>', "count each of the field's values, largest first")
    .option('--of <field>', "add the sum, min, max, mean, p50, p95 and p99 of this field's numbers")
    .option('--top <n>', 'with --by, only the n most frequent values', wholeNumber(1))
    .option('--every <length>', 'count over time, in steps such as 1m; with --by, for each value')
    .option('--patterns', "add the field pattern: the message's pattern, as kerf patterns lists it")
    .option('--json', 'print a JSON array');
  addParseOptions(addFilterOptions(addSources(refuseGroupOptions(command))))
    .addHelpText(
      'after',
      `${FILTER_HELP}

Examples:
  kerf stats access.log --by client --top 10
  kerf stats access.log --by path --of bytes --last 1h
  kerf stats access.log --every 5m --of bytes --by status
  kerf stats app.log --every 1m -q 'level>=error' --json`,
    )
    .action(async (paths, flags) => (await import('./commands/stats.ts')).stats(paths, flags));
}

function addWaterfall(program: Command): void {
  const command = program
    .command('waterfall')
    .description('lay out the entries of one request or trace in time, with the gaps between them')
    .option('--json', 'print a JSON array');
  addParseOptions(addFilterOptions(addSources(command)))
    .addHelpText('after', `${FILTER_HELP}\n\nExample:\n  kerf waterfall /var/log/shop -q 4bf92f3577b34da6`)
    .action(async (paths, flags) => (await import('./commands/waterfall.ts')).waterfall(paths, flags));
}

function addFormats(program: Command): void {
  program
    .command('formats')
    .description('list the formats, or check one of your own against its samples')
    .argument('[file.yaml]', 'a format file')
    .option('--json', 'print the list or the result as JSON')
    .action(async (file, flags) => (await import('./commands/formats.ts')).formats(file, flags));
}

function addWatch(program: Command): void {
  program
    .command('watch')
    .description('follow logs and raise alerts by the rules in a file, until stopped')
    .argument('<rules.yaml>', 'a rules file')
    .option('--check', 'only check the file, and print the rules in effect')
    .addOption(new Option('--test', 'only send a test alert through every channel').conflicts('check'))
    .action(async (file, flags) => (await import('./commands/watch.ts')).watch(file, flags));
}

function addServe(program: Command): void {
  addFiles(program.command('serve'))
    .description('serve the window to a browser on this machine, or through ssh -L, and print its address')
    .option('--port <n>', 'the port on 127.0.0.1; 0 picks a free one', wholeNumber(0, 65535), 0)
    .action(async (paths, flags) => (await import('./commands/serve.ts')).serve(paths, flags));
}

function addMcp(program: Command): void {
  const command = program
    .command('mcp')
    .description('let a coding agent read these logs, as an MCP server on standard input and output')
    .option('--redact', 'mask e-mail, IP and MAC addresses, card numbers, user names and secrets')
    .addOption(redactionOption('--redact-name <name>', 'redact, and also mask values with this name; repeatable'))
    .addOption(redactionOption('--redact-regex <regex>', 'redact, and also mask what this matches; repeatable'));
  addParseOptions(addSources(command)).action(async (paths, flags) =>
    (await import('./commands/mcp.ts')).mcp(paths, flags),
  );
}

function addSetup(program: Command): void {
  program
    .command('setup')
    .description('build the C addon for this machine, if installing could not')
    .action(async () => (await import('./commands/setup.ts')).setup());
}

function addCompletions(program: Command): void {
  program
    .command('completions')
    .description('print a script that completes commands and options in a shell')
    .addArgument(new Argument('<shell>', 'the shell').choices(['bash', 'zsh', 'fish']))
    .action(async (shell) => (await import('./commands/completions.ts')).completions(program, shell));
}

export function buildProgram(): Command {
  const program = addFiles(new Command('kerf'))
    .description('Opens logs of any size at once. With no command, opens the window.')
    .version(version)
    .usage('[source...] | <command> [options]')
    .enablePositionalOptions()
    .helpCommand(true)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'kerf:')) })
    .addHelpText(
      'after',
      `
Exit status: 0 done, also with no match; 1 a failure, or an error in a format or rules file;
2 wrong usage, or an error in a query; 130 a save or sender interrupted by a signal.`,
    )
    .showHelpAfterError('Add --help to see the options.')
    .action(async (paths, flags) => (await import('./commands/window.ts')).openWindow(paths, flags));
  addInfo(program);
  addSlice(program);
  addStats(program);
  addWaterfall(program);
  addPatterns(program);
  addChanges(program);
  addSql(program);
  addFormats(program);
  addWatch(program);
  addServe(program);
  addMcp(program);
  addListen(program);
  addSetup(program);
  addCompletions(program);
  return program;
}
