import type { FormatShare, LogState } from '../../../../shared/api/model.ts';
import { LEVELS, codeOfLevel } from '../../../../shared/entry/level.ts';
import { formatsOf } from '../../../../shared/format/definition/parse-settings.ts';
import {
  BY_ALTERNATE,
  BY_LEVEL,
  EARLIEST,
  ENTRIES,
  LATEST,
  LINES,
  STEPS_BACK,
  UNMATCHED,
} from '../blocks/block-summary.ts';
import type { BlockIndex } from './block-index.ts';

export type Totals = Pick<
  LogState,
  'formats' | 'entries' | 'lines' | 'unmatched' | 'levels' | 'first' | 'last' | 'sorted'
>;

/** The main format's share includes entries that no format reads, such as text above the first timestamp. */
function sharesOf(indexes: readonly BlockIndex[], summaries: readonly Float64Array[]): FormatShare[] {
  const shares = new Map<string, FormatShare>();
  for (const [at, summary] of summaries.entries()) {
    const formats = formatsOf(indexes[at]!.source.spec.settings.format);
    const others = [...summary.subarray(BY_ALTERNATE, BY_ALTERNATE + formats.length - 1)];
    const counts = [others.reduce((rest, count) => rest - count, summary[ENTRIES]!), ...others];
    for (const [index, { name, title }] of formats.entries()) {
      if (!shares.has(title)) shares.set(title, { name, title, entries: 0, share: 0 });
      shares.get(title)!.entries += counts[index]!;
    }
  }
  const total = summaries.reduce((sum, summary) => sum + summary[ENTRIES]!, 0);
  for (const each of shares.values()) each.share = each.entries / Math.max(1, total);
  return [...shares.values()].sort((a, b) => b.entries - a.entries);
}

/** Over all that is indexed so far. `sorted` says that each source is in order by itself. */
export function totalsOf(indexes: readonly BlockIndex[]): Totals {
  const summaries = indexes.map((index) => index.total());
  const sum = (column: number): number => summaries.reduce((total, summary) => total + summary[column]!, 0);
  const first = summaries.reduce((time, summary) => Math.min(time, summary[EARLIEST]!), Infinity);
  const last = summaries.reduce((time, summary) => Math.max(time, summary[LATEST]!), -Infinity);
  return {
    formats: sharesOf(indexes, summaries),
    entries: sum(ENTRIES),
    lines: sum(LINES),
    unmatched: sum(UNMATCHED),
    levels: Object.fromEntries(
      LEVELS.map((level) => [level, sum(BY_LEVEL + codeOfLevel(level))]).filter(([, count]) => count !== 0),
    ),
    first: Number.isFinite(first) ? first : null,
    last: Number.isFinite(last) ? last : null,
    sorted: sum(STEPS_BACK) === 0,
  };
}
