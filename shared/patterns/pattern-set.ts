import { WILDCARD } from './placeholders.ts';
import { tokensOf, wildcardEnds } from './tokens.ts';

class TrieNode {
  /** A trie node. Most have a single child, which is kept in `token` and `only` to avoid a map. */
  token = '';
  only: TrieNode | null = null;
  others: Map<string, TrieNode> | null = null;
  /** The child for the wildcard `<*>`. */
  wildcard: TrieNode | null = null;
  /** The index of the pattern that ends here, or -1. */
  pattern = -1;

  childFor(token: string): TrieNode {
    if (token === WILDCARD) return (this.wildcard ??= new TrieNode());
    if (this.only === null) this.token = token;
    if (token === this.token) return (this.only ??= new TrieNode());
    const others = (this.others ??= new Map());
    return others.get(token) ?? others.set(token, new TrieNode()).get(token)!;
  }
}

/** For each trie node, the token indexes from which it has already been followed. */
type Visited = Map<TrieNode, Set<number>>;

function follow(
  from: TrieNode,
  tokens: readonly string[],
  start: number,
  found: number[],
  visited: Visited | null,
): void {
  let node: TrieNode | null | undefined = from;
  for (let at = start; node; at++) {
    if (at === tokens.length && node.pattern >= 0 && !found.includes(node.pattern)) found.push(node.pattern);
    const { wildcard } = node;
    if (wildcard) {
      const ends = wildcardEnds(tokens, at);
      // Different wildcard lengths can lead to the same node and index. Visiting each once avoids exponential time.
      const seen = visited ?? (ends.length > 1 ? new Map<TrieNode, Set<number>>() : null);
      for (const end of ends) {
        if (seen?.get(wildcard)?.has(end)) continue;
        seen?.set(wildcard, (seen.get(wildcard) ?? new Set<number>()).add(end));
        follow(wildcard, tokens, end, found, seen);
      }
    }
    if (at === tokens.length) return;
    node = tokens[at] === node.token ? node.only : node.others?.get(tokens[at]!);
  }
}

/** Finds the patterns that match a shape. Counting and queries both use it, so that they agree. */
export class PatternSet {
  /** Patterns without `<*>`, each of which matches only the identical shape. */
  readonly #plain = new Map<string, number>();
  #root: TrieNode | null = null;

  /** The patterns must be distinct. */
  constructor(patterns: readonly string[]) {
    for (const [number, pattern] of patterns.entries()) {
      if (!pattern.includes(WILDCARD)) this.#plain.set(pattern, number);
      else
        tokensOf(pattern).reduce((node, token) => node.childFor(token), (this.#root ??= new TrieNode())).pattern =
          number;
    }
  }

  /** The indexes of the patterns that match the shape. */
  matching(shape: string, tokens?: readonly string[]): number[] {
    const plain = this.#plain.get(shape);
    const found = plain === undefined ? [] : [plain];
    if (this.#root) follow(this.#root, tokens ?? tokensOf(shape), 0, found, null);
    return found;
  }
}

/** Builds a lookup from a shape to its pattern. A shape that matches none of `patterns` is its own pattern. */
export function patternNamer(patterns: readonly string[]): (shape: string) => string {
  const set = new PatternSet(patterns);
  return (shape) => patterns[set.matching(shape)[0] ?? -1] ?? shape;
}
