// The options that several commands share.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { MAX_YEAR, MIN_YEAR, parseShift, type Shift } from '../../engine/api/log/options.ts';

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(
      `Give a whole number from ${min}${max < Number.MAX_SAFE_INTEGER ? ` to ${max}` : ' up'}.`,
    );
  };
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function collectShift(text: string, earlier: Shift[] = []): Shift[] {
  const shift = parseShift(text);
  if (shift === null) throw new InvalidArgumentError('Write it like web2.log=+1.5s or db.log=-2m.');
  return [...earlier, shift];
}

/** The argument and options that say which files to read. */
export function addFiles(command: Command): Command {
  return command
    .argument(
      '[source...]',
      'files, folders, quoted globs, archives, or - for standard input; several are merged by time',
    )
    .option('--include <pattern>', 'in folders, globs and archives, only files that match', collect)
    .option('--exclude <pattern>', 'in folders, globs and archives, no files or folders that match', collect);
}

/** The argument and options that say what to read. */
export function addSources(command: Command): Command {
  return addFiles(command.optionsGroup('Sources:'))
    .hook('preAction', async () => {
      const { startThreadsEarly } = await import('../../engine/api/log/shared-pool.ts');
      await startThreadsEarly(command.args, command.opts());
    })
    .option('--command <text>', "also read what a shell command prints, such as 'journalctl -f --all'", collect)
    .option('--shift <name=length>', "correct a source's clock, as in web2.log=+1.5s", collectShift)
    .option('--all-formats', 'read the whole log first, to find formats that few of its lines are in')
    .option('--salvage', 'of a damaged compressed file, also read the text that may be garbled or cut off');
}

export function addParseOptions(command: Command): Command {
  return command
    .optionsGroup('Parse settings (each is detected unless you set it):')
    .option('--format <name>', 'a name that "kerf formats" lists, or a YAML file of your own')
    .option('--time-format <format>', "the strptime format of the timestamps, such as '%d.%m.%Y %H:%M:%S'")
    .addOption(
      new Option('--day-order <order>', 'how to read a date such as 03/04').choices(['day-first', 'month-first']),
    )
    .option('--encoding <name>', 'such as utf-8, utf-16le, windows-1252 or shift_jis')
    .option('--tz <zone>', 'the time zone of timestamps and typed times that have none (default: local)')
    .option('--year <year>', "the first entry's year, where timestamps have none", wholeNumber(MIN_YEAR, MAX_YEAR))
    .option('--extract <regex>', "make fields of its named groups, as in 'took (?<ms>\\d+)'", collect);
}

/** Several queries must all hold. */
const joinQueries = (query: string, earlier?: string): string =>
  earlier === undefined ? query : `(${earlier}) (${query})`;

export function addFilterOptions(command: Command): Command {
  return command
    .optionsGroup('Choosing entries:')
    .option(
      '-q, --query <query>',
      'keep the entries that match; write --query=-word for one that starts with a dash',
      joinQueries,
    )
    .option('--since <time>', 'from this time on')
    .option('--after <time>', 'from this time on, without it')
    .option('--until <time>', 'up to this time, without it')
    .option('--through <time>', 'up to this time, with it')
    .option('--around <time>', 'a span centred on this time')
    .option('--span <length>', 'the width of --around (default: 10m)')
    .option('--last <length>', 'the span that ends at the latest entry, such as 15m')
    .option('--assume-sorted', 'find times by binary search alone: instant, but exact only if the log is in order');
}

export const FILTER_HELP = `
Times:    2026-03-01 10:05   10:05   2h ago   1772359200   or a timestamp pasted from the log
Queries:  timeout   "connection reset"   /time(d )?out/i          text anywhere in the entry
          service=auth   service!=auth   service in (auth, shop)  a field's exact value
          path:orders   user:*   path~/^\\/api/                    contains, exists, matches
          status>=500   level>=warn                               numbers and levels
          a b   a OR b   NOT a   -a   ( )`;
