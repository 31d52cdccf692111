// The query term `pattern="…"`. It needs only the entry, so it works on any log and while following.
import type { EntryBytes, Parser } from '../format/parse/parser.ts';
import { readShape } from '../patterns/message-shapes.ts';
import { PatternSet } from '../patterns/pattern-set.ts';
import { ShapeCache } from '../patterns/shape-cache.ts';

export function compilePatternTest(patterns: readonly string[], parser: Parser): (entry: EntryBytes) => boolean {
  const set = new PatternSet([...new Set(patterns)]);
  const fits = new ShapeCache((shape) => set.matching(shape).length > 0);
  return (entry) => fits.get(readShape(parser, entry));
}
