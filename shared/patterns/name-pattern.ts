import { PatternSet } from './pattern-set.ts';

/** Builds a lookup from a shape to its pattern. A shape that matches none of `patterns` is its own pattern. */
export function patternNamer(patterns: readonly string[]): (shape: string) => string {
  const set = new PatternSet(patterns);
  return (shape) => patterns[set.covering(shape)[0] ?? -1] ?? shape;
}
