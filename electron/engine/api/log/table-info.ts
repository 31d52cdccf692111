import { LEVELS } from '../../../../shared/entry/level.ts';
import { ROWS_FORMAT } from '../../../../shared/format/parse/records/database-rows.ts';
import { toIso } from '../../../../shared/time/micros.ts';
import { countTotals } from '../../analysis/clickhouse/count-times.ts';
import type { Table } from '../../sources/clickhouse/table.ts';
import type { Call } from './call.ts';
import type { LogDescription, SourceDetails } from './info.ts';
import type { LogInfo } from './types.ts';

const { name, title } = ROWS_FORMAT;

const DETAILS: SourceDetails = {
  format: { name, title },
  encoding: { name: 'utf-8', isGuess: false },
  assumedZone: null,
  assumedYear: null,
};

const withName = (list: string, added: string): string =>
  [...new Set([...list.split(', ').filter(Boolean), added])].join(', ');

/** The lines and bytes of the rows' text. Another program's table has only messages. */
async function measureText({ connection, layout }: Table, signal: AbortSignal): Promise<number[]> {
  const text = layout.searched.plain?.text ?? layout.message;
  const columns = [`sum(length(${text}) + 1 - length(replaceAll(${text}, '\\n', '')))`, `sum(length(${text}) + 1)`];
  return ((await connection.selectAll(columns, '', signal))[0] ?? []).map(Number);
}

/** Adds the tables to the description of a log's files. */
export async function describeWithTables(
  files: LogDescription,
  tables: readonly Table[],
  { signal }: Call,
): Promise<LogDescription> {
  const info: LogInfo = { ...files.info, levels: {} };
  const levels = LEVELS.map((level) => files.info.levels[level] ?? 0);
  const times = [info.first, info.last].filter((time) => time !== null);
  for (const table of tables) {
    const [totals, [lines = 0, bytes = 0]] = await Promise.all([
      countTotals(table, signal),
      measureText(table, signal),
    ]);
    info.entries += totals.entries;
    info.lines += lines;
    info.bytes += bytes;
    for (const index of levels.keys()) levels[index]! += totals.levels[index + 1]!;
    if (totals.span) times.push(toIso(totals.span.from), toIso(totals.span.until - 1));
  }
  for (const [index, level] of LEVELS.entries()) if (levels[index]) info.levels[level] = levels[index];
  // Without its Z, a time in milliseconds sorts before the microseconds that follow it.
  times.sort((a, b) => (a.slice(0, -1) < b.slice(0, -1) ? -1 : 1));
  info.first = times[0] ?? null;
  info.last = times.at(-1) ?? null;
  info.format = withName(info.format, name);
  info.encoding = withName(info.encoding, 'utf-8');
  info.formats = [...info.formats, { name, title, entries: info.entries - files.info.entries }]
    .map((format) => ({ ...format, share: format.entries / Math.max(1, info.entries) }))
    .sort((a, b) => b.entries - a.entries);
  return { info, sources: [...files.sources, ...tables.map(() => DETAILS)], kernels: files.kernels };
}
