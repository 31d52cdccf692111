// Declares `kerf sql`.
import type { Command } from 'commander';
import { FILTER_HELP, addFilterOptions, addParseOptions, addSources } from './common-options.ts';
import { refuseGroupOptions } from './group-options.ts';

export function addSql(program: Command): void {
  const command = program
    .command('sql')
    .description('run a SQL query over the entries that match')
    .argument('<sql>', 'one SELECT statement, in the dialect of DuckDB');
  addFilterOptions(addSources(command)).optionsGroup('Output:').option('--json', 'print a JSON array');
  addParseOptions(refuseGroupOptions(command))
    .addHelpText(
      'after',
      `${FILTER_HELP}

The table log has the columns time, level, source, message and raw, and one for each field.

Examples:
  kerf sql 'DESCRIBE log' access.log
  kerf sql 'SELECT path, count(*), quantile_cont(bytes, 0.95) FROM log GROUP BY 1' access.log --last 1h`,
    )
    .action(async (sql, paths, flags) => (await import('../commands/sql.ts')).sql(sql, paths, flags));
}
