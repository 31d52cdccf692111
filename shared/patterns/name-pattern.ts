import { PatternSet } from './pattern-set.ts';

/** Gives the pattern of a shape. One that none of `patterns` covers is its own. */
export function patternNamer(patterns: readonly string[]): (shape: string) => string {
  const set = new PatternSet(patterns);
  return (shape) => patterns[set.covering(shape)[0] ?? -1] ?? shape;
}
