// Clusters shapes (messages with their values masked) into patterns by replacing the parts that vary with wildcards.
// The result depends only on the shapes and their counts, not their order, and no shape matches two patterns.
import { proposeForOutliers, type CountedPattern } from './outliers.ts';
import { PatternSet } from './pattern-set.ts';
import { WILDCARD } from './placeholders.ts';
import { slotEnds, tokensOf } from './tokens.ts';
import { proposeForValuePositions } from './value-positions.ts';
import { MIN_VALUES_WHERE_SIGNIFICANT, variesEnough, type Slot } from './wildcard-rules.ts';
import { countOutcomes, countSignificant } from './word-kinds.ts';

interface Pattern extends CountedPattern {
  /** The indexes of all the shapes that it matches. */
  shapes: number[];
  /** Computed once, since most patterns last through every round. */
  slotKeys: number[];
}

/** Counts the words of a pattern that a wildcard must not replace. */
type CountProtected = (tokens: readonly string[]) => number;

/** Candidate patterns, in the order in which to try them. */
type Proposals = Map<string, CountProtected | null>;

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

/** The key of each slot, in the order of `forEachSlot`. */
function slotKeysOf(tokens: readonly string[]): number[] {
  const keys: number[] = [];
  forEachSlot(tokens, (key) => keys.push(key));
  return keys;
}

/** The keys that more than one slot has. Most have just one, and sorting finds that out without an object for each. */
function sharedKeys(patterns: readonly Pattern[]): Set<number> {
  const keys = new Float64Array(patterns.reduce((sum, { slotKeys }) => sum + slotKeys.length, 0));
  let count = 0;
  for (const { slotKeys } of patterns) for (const key of slotKeys) keys[count++] = key;
  keys.sort();
  const shared = new Set<number>();
  for (let at = 1; at < keys.length; at++) if (keys[at] === keys[at - 1]) shared.add(keys[at]!);
  return shared;
}

/** Candidate patterns with one more wildcard. Those whose wildcard replaces the most distinct values come first. */
function propose(patterns: readonly Pattern[]): Proposals {
  const shared = sharedKeys(patterns);
  const groups = new Map<number, Slot[]>();
  for (const { tokens, slotKeys } of patterns) {
    if (!slotKeys.some((key) => shared.has(key))) continue;
    forEachSlot(tokens, (key, start, end) => {
      if (shared.has(key)) (groups.get(key) ?? groups.set(key, []).get(key)!).push({ tokens, start, end });
    });
  }
  const proposals = [...groups.values()].filter(variesEnough).map((slots) => {
    const { tokens, start, end } = slots[0]!;
    return { text: tokens.toSpliced(start, end - start, WILDCARD).join(''), distinctValues: slots.length };
  });
  proposals.sort((a, b) => b.distinctValues - a.distinctValues || byText(a.text, b.text));
  const distinct: Proposals = new Map();
  for (const { text, distinctValues } of proposals) {
    // With this many values, a word like "error" is just one more name.
    if (!distinct.has(text)) distinct.set(text, distinctValues < MIN_VALUES_WHERE_SIGNIFICANT ? countOutcomes : null);
  }
  return distinct;
}

const keepingMeaning = (texts: readonly string[]): Proposals => new Map(texts.map((text) => [text, countSignificant]));

/** Returns each shape's pattern. The shapes must be distinct; `counts` has the number of entries of each. */
export function clusterShapes(shapes: readonly string[], counts: readonly number[]): string[] {
  const shapeTokens = shapes.map(tokensOf);
  const owners = shapes.map((text, shape): Pattern => {
    const tokens = shapeTokens[shape]!;
    return { text, tokens, count: counts[shape]!, shapes: [shape], slotKeys: slotKeysOf(tokens) };
  });
  let patterns = currentPatterns();

  function currentPatterns(): Pattern[] {
    return [...new Set(owners)].sort((a, b) => byText(a.text, b.text));
  }

  /** A new pattern absorbs existing patterns whole or not at all, so that patterns never overlap. */
  function adopt(text: string, covered: number[], countProtected: CountProtected | null): boolean {
    const taken = [...new Set(covered.map((shape) => owners[shape]!))];
    if (taken.length < 2 || taken.reduce((sum, owner) => sum + owner.shapes.length, 0) > covered.length) return false;
    const tokens = tokensOf(text);
    if (countProtected) {
      const kept = countProtected(tokens);
      if (taken.some((owner) => countProtected(owner.tokens) > kept)) return false;
    }
    const count = taken.reduce((sum, owner) => sum + owner.count, 0);
    const pattern = { text, tokens, count, shapes: covered, slotKeys: slotKeysOf(tokens) };
    for (const shape of covered) owners[shape] = pattern;
    return true;
  }

  /** Tries the proposals in order, and returns whether any was adopted. */
  function adoptAll(proposals: Proposals): boolean {
    if (proposals.size === 0) return false;
    const texts = [...proposals.keys()];
    const proposed = new PatternSet(texts);
    const covered = texts.map((): number[] => []);
    for (const [shape, text] of shapes.entries())
      for (const proposal of proposed.matching(text, shapeTokens[shape])) covered[proposal]!.push(shape);
    const adopted = [...proposals].filter(([text, countProtected], at) => adopt(text, covered[at]!, countProtected));
    if (adopted.length === 0) return false;
    patterns = currentPatterns();
    return true;
  }

  for (let round = 0; round < MAX_ROUNDS; round++) if (!adoptAll(propose(patterns))) break;
  // These two compare whole patterns, so they also merge those that differ in several positions at once.
  adoptAll(keepingMeaning(proposeForValuePositions(patterns)));
  adoptAll(keepingMeaning(proposeForOutliers(patterns)));
  return owners.map(({ text }) => text);
}
