// The query term `pattern="…"`. It needs only the entry, so it works on any log and while following.
import type { EntryBytes, Parser } from '../format/parser.ts';
import { readShape } from './message-shapes.ts';
import { PatternSet } from './pattern-set.ts';
import { ShapeCache } from './shape-cache.ts';

export function compilePatternTest(patterns: readonly string[], parser: Parser): (entry: EntryBytes) => boolean {
  const set = new PatternSet([...new Set(patterns)]);
  const fits = new ShapeCache((shape) => set.covering(shape).length > 0);
  return (entry) => fits.get(readShape(parser, entry));
}
