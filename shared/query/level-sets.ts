// What a query says of levels alone, as a set with one bit for each level code. The index counts entries by level,
// so this lets a scan skip a block, or count it without reading it.
import { LEVELS, LEVEL_CODES, codeOfLevel, type Level } from '../entry/level.ts';
import { levelNamed } from '../entry/level-words.ts';
import type { FieldTerm, Query } from './query.ts';
import { COMPARISONS, compileValueTest } from './value-test.ts';

export type LevelSet = number;

export const ALL_LEVELS: LevelSet = (1 << LEVEL_CODES) - 1;

const setWhere = (passes: (level: Level) => boolean): LevelSet =>
  LEVELS.filter(passes).reduce((set, level) => set | (1 << codeOfLevel(level)), 0);

/** The levels that pass a term on the field `level`. */
export function levelsPassing(term: FieldTerm): LevelSet {
  if (term.kind === 'equals') return setWhere((level) => term.values.some((value) => levelNamed(value) === level));
  if (term.kind !== 'compares') return setWhere(compileValueTest(term));
  const limit = codeOfLevel(levelNamed(term.value)!);
  return setWhere((level) => COMPARISONS[term.comparison](codeOfLevel(level), limit));
}

/** Whether a term on `level` depends only on the level's code. A word that names no level is kept in a plain field. */
export const isDecidedByCode = (term: FieldTerm): boolean =>
  term.kind === 'compares' || (term.kind === 'equals' && term.values.every((value) => levelNamed(value) !== null));

/** An entry with a level outside `may` cannot match, and one with a level in `must` surely does. */
export function levelSetsOf(query: Query | null): { may: LevelSet; must: LevelSet } {
  if (query === null) return { may: ALL_LEVELS, must: ALL_LEVELS };
  if (query.kind === 'not') {
    const { may, must } = levelSetsOf(query.part);
    return { may: ALL_LEVELS & ~must, must: ALL_LEVELS & ~may };
  }
  if ('parts' in query) {
    const join = query.kind === 'and' ? (a: LevelSet, b: LevelSet) => a & b : (a: LevelSet, b: LevelSet) => a | b;
    return query.parts.map(levelSetsOf).reduce((a, b) => ({ may: join(a.may, b.may), must: join(a.must, b.must) }));
  }
  if (!('field' in query) || query.field !== 'level') return { may: ALL_LEVELS, must: 0 };
  const must = levelsPassing(query);
  return { may: isDecidedByCode(query) ? must : ALL_LEVELS, must };
}
