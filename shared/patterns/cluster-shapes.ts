// Clusters shapes (messages with their values masked) into patterns by replacing the parts that vary with wildcards.
// The result depends only on the set of shapes, not their order, and no shape matches two patterns.
import { PatternSet } from './pattern-set.ts';
import { WILDCARD } from './placeholders.ts';
import { slotEnds, tokensOf } from './tokens.ts';
import { variesEnough, type Slot } from './wildcard-rules.ts';

interface Pattern {
  text: string;
  tokens: readonly string[];
  /** The indexes of all the shapes that it matches. */
  shapes: number[];
}

/** Each round adds at most one wildcard to a pattern. */
const MAX_ROUNDS = 12;

export const byText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

function mixed(hash: number, token: string): number {
  let mix = hash;
  for (let i = 0; i < token.length; i++) mix = Math.imul(mix ^ token.charCodeAt(i), 0x01000193);
  return Math.imul(mix ^ (mix >>> 15), 0x2c1b3c6d);
}

/** Visits each slot (a token range that could become a wildcard) with a hash of the text around it. */
function forEachSlot(tokens: readonly string[], visit: (key: number, start: number, end: number) => void): void {
  const after = new Int32Array(tokens.length + 1);
  for (let at = tokens.length - 1; at >= 0; at--) after[at] = mixed(after[at + 1]!, tokens[at]!);
  for (let start = 0, before = 1; start <= tokens.length; before = mixed(before, tokens[start++] ?? '')) {
    for (const end of slotEnds(tokens, start)) visit(before * 2 ** 21 + ((after[end]! ^ before) >>> 11), start, end);
  }
}

/** The keys that more than one slot has. Most have just one, and sorting finds that out without an object for each. */
function sharedKeys(patterns: readonly Pattern[]): Set<number> {
  const keys = new Float64Array(patterns.reduce((sum, { tokens }) => sum + 2 * tokens.length + 1, 0));
  let count = 0;
  for (const { tokens } of patterns) forEachSlot(tokens, (key) => (keys[count++] = key));
  const sorted = keys.subarray(0, count).sort();
  return new Set(sorted.filter((key, at) => key === sorted[at + 1] && key !== sorted[at - 1]));
}

/** Candidate patterns with one more wildcard. Those whose wildcard replaces the most distinct values come first. */
function propose(patterns: readonly Pattern[]): string[] {
  const shared = sharedKeys(patterns);
  const groups = new Map<number, Slot[]>();
  for (const { tokens } of patterns) {
    forEachSlot(tokens, (key, start, end) => {
      if (shared.has(key)) (groups.get(key) ?? groups.set(key, []).get(key)!).push({ tokens, start, end });
    });
  }
  const proposals = [...groups.values()].filter(variesEnough).map((slots) => {
    const { tokens, start, end } = slots[0]!;
    return { text: tokens.toSpliced(start, end - start, WILDCARD).join(''), distinctValues: slots.length };
  });
  return [
    ...new Set(
      proposals.sort((a, b) => b.distinctValues - a.distinctValues || byText(a.text, b.text)).map(({ text }) => text),
    ),
  ];
}

/** Returns each shape's pattern. The shapes must be distinct. */
export function clusterShapes(shapes: readonly string[]): string[] {
  const shapeTokens = shapes.map(tokensOf);
  const owners = shapes.map((text, shape): Pattern => ({ text, tokens: shapeTokens[shape]!, shapes: [shape] }));

  /** A new pattern absorbs existing patterns whole or not at all, so that patterns never overlap. */
  function adopt(text: string, covered: number[]): boolean {
    const taken = [...new Set(covered.map((shape) => owners[shape]!))];
    if (taken.length < 2 || taken.reduce((sum, owner) => sum + owner.shapes.length, 0) > covered.length) return false;
    const pattern = { text, tokens: tokensOf(text), shapes: covered };
    for (const shape of covered) owners[shape] = pattern;
    return true;
  }

  for (let round = 0; round < MAX_ROUNDS; round++) {
    const proposals = propose([...new Set(owners)].sort((a, b) => byText(a.text, b.text)));
    if (proposals.length === 0) break;
    const proposed = new PatternSet(proposals);
    const covered = proposals.map((): number[] => []);
    for (const [shape, text] of shapes.entries())
      for (const proposal of proposed.matching(text, shapeTokens[shape])) covered[proposal]!.push(shape);
    if (proposals.filter((text, proposal) => adopt(text, covered[proposal]!)).length === 0) break;
  }
  return owners.map(({ text }) => text);
}
