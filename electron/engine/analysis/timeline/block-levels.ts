import { LEVEL_CODES } from '../../../../shared/entry/level.ts';
import type { LevelSet } from '../../../../shared/query/level-sets.ts';
import { BY_LEVEL } from '../../core/blocks/block-summary.ts';

/** For each level code, a block's entries that have it; 0 for the levels outside `levels`. */
export const levelsInBlock = (summary: Float64Array, levels: LevelSet): number[] =>
  Array.from({ length: LEVEL_CODES }, (_, code) => ((levels >> code) & 1 ? summary[BY_LEVEL + code]! : 0));

/**
 * Shares a block's matches among the levels of the entries that could match. That is exact if all of those match, or
 * if they have one level; otherwise only reading the block tells.
 */
export function shareMatches(candidates: number[], matches: number): { counts: number[]; isExact: boolean } {
  const total = candidates.reduce((sum, count) => sum + count, 0);
  return {
    counts: candidates.map((count) => (count === 0 ? 0 : (count * matches) / total)),
    isExact: total === matches || candidates.filter((count) => count > 0).length === 1,
  };
}
