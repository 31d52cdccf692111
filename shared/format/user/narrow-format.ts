// Simplifies a built-in format for editing. It covers every configuration of its library, but a user needs only one.
import type { AST } from '@eslint-community/regexpp';
import type { Codec } from '../../text/codec.ts';
import type { PatternFormat } from '../definition/format.ts';
import { Parser } from '../parse/parser.ts';
import { groupNamesIn, parseExpression } from '../../regex/bounded-expression.ts';
import { WALL_CLOCK } from '../definition/parse-settings.ts';
import type { SampleLine } from '../definition/sample-line.ts';

type Branching = AST.Pattern | AST.Group | AST.CapturingGroup;

/**
 * Variants of the expression, each with one alternative, optional group or redundant bracket pair removed; outer first.
 */
function* shorterSources(source: string, node: Branching): Generator<string> {
  const without = (start: number, end: number): string => source.slice(0, start) + source.slice(end);
  for (const [index, { start, end, elements }] of node.alternatives.entries()) {
    if (node.alternatives.length > 1) yield index === 0 ? without(start, end + 1) : without(start - 1, end);
    for (const element of elements) {
      const inner = element.type === 'Quantifier' ? element.element : element;
      // What a field may hold is left alone, since a sample shows few of its values.
      if (inner.type !== 'Group') continue;
      if (element.type === 'Quantifier' && element.min === 0 && inner.raw.includes('(?<'))
        yield without(element.start, element.end);
      if (element === inner && inner.alternatives.length === 1 && !inner.modifiers) {
        yield source.slice(0, inner.start) + inner.alternatives[0]!.raw + source.slice(inner.end);
      }
      yield* shorterSources(source, inner);
    }
  }
}

/** The format without the patterns, parts and time formats that make no difference to how `lines` are read. */
export function narrowFormat(format: PatternFormat, lines: readonly SampleLine[], codec: Codec): PatternFormat {
  const readerOf = (candidate: PatternFormat): ((line: SampleLine) => string) => {
    const parser = new Parser(candidate, WALL_CLOCK, codec);
    return ({ bytes, offset }) => {
      const entry = parser.parse({
        bytes,
        start: 0,
        lineEnd: bytes.length,
        end: bytes.length,
        offset,
        coloured: false,
      });
      return JSON.stringify([parser.recognised, entry.time, entry.level, entry.message, ...entry.fields]);
    };
  };
  const wanted = lines.map(readerOf(format));
  if (format.secondLine !== undefined || !wanted.some((parsed) => parsed.startsWith('[true'))) return format;
  let narrow = format;
  function attempt(change: Partial<PatternFormat>): boolean {
    const read = readerOf({ ...narrow, ...change });
    const readsAlike = lines.every((line, index) => read(line) === wanted[index]);
    if (readsAlike) narrow = { ...narrow, ...change };
    return readsAlike;
  }

  for (const source of format.pattern.toReversed()) {
    if (narrow.pattern.length > 1) attempt({ pattern: narrow.pattern.filter((other) => other !== source) });
  }
  for (const layout of [format.time?.format ?? []].flat().toReversed()) {
    const others = [narrow.time?.format ?? []].flat().filter((other) => other !== layout);
    if (others.length > 0) attempt({ time: { ...narrow.time, format: others } });
  }
  function shorten(index: number): void {
    const before = narrow;
    for (let refused = 0; ;) {
      const source = narrow.pattern[index]!;
      const shorter = [...shorterSources(source, parseExpression(source))][refused];
      if (shorter === undefined) break;
      if (!attempt({ pattern: narrow.pattern.with(index, shorter) })) refused++;
    }
    // A group that has lost its other alternatives can now lose its brackets.
    if (narrow !== before) shorten(index);
  }
  for (const index of narrow.pattern.keys()) shorten(index);

  const groups = narrow.pattern.flatMap(groupNamesIn);
  const types = Object.entries(narrow.types ?? {}).filter(([group]) => groups.includes(group));
  const { level, time } = narrow;
  return {
    ...narrow,
    time: groups.includes('time') ? time : undefined,
    level: level?.from === undefined || groups.includes(level.from) ? level : undefined,
    types: types.length > 0 ? Object.fromEntries(types) : undefined,
  };
}
