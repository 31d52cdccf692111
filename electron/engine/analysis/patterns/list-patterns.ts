import type { PatternList, PatternOrder } from '../../../../shared/api/pattern-model.ts';
import { NO_LEVEL, codeOfLevel } from '../../../../shared/entry/level.ts';
import { byText } from '../../../../shared/patterns/cluster-shapes.ts';
import type { Filter } from '../../core/scan/filter.ts';
import { fixParts } from '../../query/select/parts.ts';
import type { Part } from '../../query/select/select-entries.ts';
import { binSpanOf } from './bin-span.ts';
import type { PatternCounts } from './count-patterns.ts';
import { exampleOf, type PatternScope } from './pattern-scope.ts';
import { COUNT, binsOf, usualLevelOf, type Tally } from './tally.ts';

/** Lower goes first. */
const RANKS: Record<PatternOrder, (tally: Tally) => number> = {
  most: (tally) => -tally[COUNT]!,
  fewest: (tally) => tally[COUNT]!,
  severest(tally) {
    const level = usualLevelOf(tally);
    return -(level ? codeOfLevel(level) : NO_LEVEL) * 2 ** 48 - tally[COUNT]!;
  },
};

export function patternScope(parts: readonly Part[], filter: Filter, signal: AbortSignal): PatternScope {
  const sources = parts.map(({ source }) => source);
  return { parts: fixParts(parts), filter, span: binSpanOf(sources, filter.range), focus: null, signal };
}

export function listPatterns(
  scope: PatternScope,
  patternCounts: PatternCounts,
  order: PatternOrder,
  limit = Infinity,
): PatternList {
  const rows = [...patternCounts.patterns]
    .map(([pattern, tally]) => ({ pattern, tally, rank: RANKS[order](tally) }))
    .sort((a, b) => a.rank - b.rank || byText(a.pattern, b.pattern))
    .slice(0, limit)
    .map(({ pattern, tally }) => ({
      pattern,
      count: tally[COUNT]!,
      example: exampleOf(scope, tally),
      level: usualLevelOf(tally),
      bins: binsOf(tally),
    }));
  const { patterns, total, unfolded } = patternCounts;
  return { rows, patterns: patterns.size, entries: total[COUNT]!, unfolded, span: scope.span };
}
