import * as z from 'zod';
import { KerfError } from '../../shared/errors.ts';
import { compareSources, toBaselineChanges } from '../engine/api/log/baselines.ts';
import type { Call } from '../engine/api/log/call.ts';
import { compareRange, toLogChanges } from '../engine/api/log/changes.ts';
import { readEntryPage, readEntryText, sourceNamesOf } from '../engine/api/log/entry-pages.ts';
import { describeLog, fieldNamesOf } from '../engine/api/log/info.ts';
import type { OpenedLog } from '../engine/api/log/opened-log.ts';
import { hasRange } from '../engine/api/log/options.ts';
import { rankPatterns, toPatternCounts } from '../engine/api/log/patterns.ts';
import { countSlice } from '../engine/api/log/slice.ts';
import { countByValue, countOverTime, parseInterval } from '../engine/api/log/stats.ts';
import { MAX_PAGE_LENGTH, clipText, cutText, fillPage, fitRow, jsonLength, pageOf } from './paging.ts';
import { FILTER, QUERY_GUIDE, page, selectOptionsOf } from './parameters.ts';

export interface Tool<Shape extends z.ZodRawShape = z.ZodRawShape> {
  title: string;
  description: string;
  parameters: Shape;
  run(log: OpenedLog, parameters: z.infer<z.ZodObject<Shape>>, call: Call): Promise<Record<string, unknown>>;
}

/** Infers the type of `run`'s parameters from their schemas. */
const tool = <Shape extends z.ZodRawShape>(definition: Tool<Shape>): Tool<Shape> => definition;

const MAX_NAMES_LENGTH = 6000;
const MAX_NAME_LENGTH = 500;
const MAX_NEW_TERMS = 20;

function firstNames(names: readonly string[]): string[] {
  let length = 0;
  return names
    .map((name) => clipText(name, MAX_NAME_LENGTH))
    .filter((name) => (length += jsonLength(name) + 1) <= MAX_NAMES_LENGTH);
}

const info = tool({
  title: 'Summarise the log',
  description:
    'Start here. Gives the number of entries, the first and last time, the counts by level, the format, the names ' +
    'of the sources, and the field names found in a sample, which queries and stats can use.',
  parameters: {},
  async run(log, _parameters, call) {
    const { entries, first, last, levels, format, sorted, bytes, unmatched } = (await describeLog(log, call)).info;
    const sources = sourceNamesOf(log);
    const fields = await fieldNamesOf(log, call);
    return {
      entries,
      first,
      last,
      levels,
      format: clipText(format, MAX_NAME_LENGTH),
      sorted,
      bytes,
      unmatched,
      sourceCount: sources.length,
      sources: firstNames(sources),
      fieldCount: fields.length,
      fields: firstNames(fields),
    };
  },
});

const search = tool({
  title: 'Search the log',
  description:
    'Gives the exact number of matching entries as total, and a page of them, merged by time. An entry marked ' +
    `truncated can be read whole with the entry tool. With many matches, patterns and stats say more.\n\n${QUERY_GUIDE}`,
  parameters: {
    ...FILTER,
    order: z.enum(['oldest', 'newest']).default('oldest').describe('Which end of the log comes first.'),
    sort: z
      .string()
      .max(500)
      .optional()
      .describe('A field to sort by instead. With desc, it finds the slowest or largest.'),
    desc: z.boolean().optional().describe('With sort, the largest first.'),
    ...page(20),
  },
  async run(log, { order, sort, desc, skip, limit, ...filter }, call) {
    const isNewest = order === 'newest';
    if (sort === undefined ? desc : isNewest)
      throw new KerfError('usage', 'Give either order, or sort with or without desc.');
    const options = selectOptionsOf(log, filter);
    const total = await countSlice(log, options, call);
    const count = Math.max(0, Math.min(limit, total - skip));
    const slice = isNewest ? { ...options, tail: skip + count } : { ...options, sort, desc, head: skip + count };
    const indexes = isNewest ? { from: 0, until: count } : { from: skip, until: skip + count };
    const rows: object[] = [];
    for await (const entry of readEntryPage(log, slice, indexes, call)) rows.push(fitRow(entry));
    const entries = fillPage(isNewest ? rows.reverse() : rows);
    return { total, entries, nextSkip: skip + entries.length < total ? skip + entries.length : null };
  },
});

const entry = tool({
  title: 'Read one entry',
  description: 'Gives the full text of one entry, such as a long stack trace or payload, a page at a time.',
  parameters: {
    source: z.string().max(4096).describe("The entry's source, as search gives it."),
    offset: z.int().min(0).describe("The entry's offset, as search gives it."),
    skip: z.int().min(0).default(0).describe("Characters to pass over: the last answer's nextSkip."),
  },
  async run(log, { source, offset, skip }, call) {
    // One character more, so that a surrogate pair at the end of the page can be told.
    const excerpt = await readEntryText(log, { source, offset, from: skip, length: MAX_PAGE_LENGTH + 1 }, call);
    let { text } = excerpt;
    while (jsonLength(text) > MAX_PAGE_LENGTH) text = cutText(text, Math.floor(text.length * 0.9));
    return { text, length: excerpt.length, nextSkip: skip + text.length < excerpt.length ? skip + text.length : null };
  },
});

const stats = tool({
  title: 'Count entries',
  description:
    'Counts the matching entries by the values of a field, largest first, or over time. Give by, every or both. ' +
    'With of, each row also has the sum, min, max, mean, p50, p95 and p99 of a numeric field, in milliseconds or ' +
    'bytes where it has units. Example: {"by": "path", "of": "took", "query": "status>=500"}.',
  parameters: {
    by: z.string().max(500).optional().describe('A field, or level, source, message or pattern.'),
    every: z.string().max(100).optional().describe('The length of a time bucket, such as 1m or 1h.'),
    of: z.string().max(500).optional().describe('A field of numbers, durations or sizes.'),
    ...FILTER,
    ...page(50),
  },
  async run(log, { by, every, of, skip, limit, ...filter }, call) {
    const options = { ...selectOptionsOf(log, filter), by, of };
    if (every !== undefined)
      return pageOf((await countOverTime(log, options, parseInterval(every), call)).rows(), { skip, limit });
    if (by === undefined) throw new KerfError('usage', 'Give by or every, as in {"by": "level"} or {"every": "1m"}.');
    const table = await countByValue(log, { ...options, by, top: skip + limit + 1 }, call);
    return { total: table.total, ...pageOf(table.rows(), { skip, limit }) };
  },
});

const patterns = tool({
  title: 'Group messages by pattern',
  description:
    'Folds the matching entries into message patterns, the most frequent first: the quickest overview of a log or ' +
    'of its errors. <#> stands for a value and <*> for a word. The query pattern="…" then finds their entries.',
  parameters: { ...FILTER, ...page(30) },
  async run(log, { skip, limit, ...filter }, call) {
    const list = await rankPatterns(log, { ...selectOptionsOf(log, filter), top: skip + limit + 1 }, call);
    const { rows, nextSkip } = pageOf(toPatternCounts(list), { skip, limit });
    return { total: list.patterns, entries: list.entries, patterns: rows, nextSkip };
  },
});

const changes = tool({
  title: 'Rank what changed',
  description:
    'Ranks what is new, more or less frequent, or stopped. With a time range, it compares the range (inside) with ' +
    'the rest of the log (outside). With against, it compares a bad run (inside) with good ones (outside), and also ' +
    "finds changed values such as versions. Pass a change's term, or newQuery, to search as its query.",
  parameters: {
    against: z
      .union([z.string().max(4096), z.array(z.string().max(4096)).max(20)])
      .optional()
      .describe('The sources of good runs, by names that info lists. The query applies to them too, the range not.'),
    ...FILTER,
    ...page(30),
  },
  async run(log, { against = [], skip, limit, ...filter }, call) {
    const baselines = [against].flat();
    const options = selectOptionsOf(log, baselines.length > 0 ? { ...filter, source: undefined } : filter);
    if (baselines.length === 0 && !hasRange(options))
      throw new KerfError('usage', 'Give a range, as in {"around": "03:15"}, or a source in against.');
    const sources = { source: filter.source, against: baselines };
    const report =
      baselines.length > 0
        ? toBaselineChanges(await compareSources(log, sources, { ...options, maxNewTerms: MAX_NEW_TERMS }, call))
        : toLogChanges(await compareRange(log, options, call));
    const { rows, nextSkip } = pageOf(report.changes, { skip, limit });
    const newQuery =
      skip === 0 && jsonLength(report.newQuery ?? '') <= MAX_PAGE_LENGTH / 2 ? report.newQuery : undefined;
    return { ...report, newQuery, total: report.changes.length, changes: rows, nextSkip };
  },
});

export const TOOLS: Record<string, Tool> = { info, search, entry, stats, patterns, changes };
