// Masking misses some values: a host name without a digit, a path without a slash. Their messages would keep patterns
// of their own beside the frequent pattern that has a placeholder in the same position.
import { PatternSet } from './pattern-set.ts';
import { VALUE_PLACEHOLDER, WILDCARD } from './placeholders.ts';
import { isPlaceholder } from './tokens.ts';
import { countSignificant, isFixedWord } from './word-kinds.ts';

export interface CountedPattern {
  text: string;
  tokens: readonly string[];
  /** The number of entries that it matches. */
  count: number;
}

/** A pattern must have this many times the entries of an outlier that joins it. */
const MIN_RATIO = 4;

const canJoin = (outlier: CountedPattern, frequent: CountedPattern): boolean =>
  MIN_RATIO * outlier.count <= frequent.count && countSignificant(outlier.tokens) <= countSignificant(frequent.tokens);

/** The pattern, with wildcards for only those of its masked values where an outlier has something else. */
function widenedFor({ tokens }: CountedPattern, outliers: readonly CountedPattern[]): string {
  const result = tokens.map((token) => (token === VALUE_PLACEHOLDER ? WILDCARD : token));
  for (const [at, token] of tokens.entries()) {
    if (token !== VALUE_PLACEHOLDER) continue;
    const narrower = new PatternSet([result.with(at, token).join('')]);
    if (outliers.every((outlier) => narrower.matching(outlier.text, outlier.tokens).length > 0)) result[at] = token;
  }
  return result.join('');
}

/** Candidate patterns that each cover a frequent pattern and its outliers, the most frequent first. */
export function proposeForOutliers(patterns: readonly CountedPattern[]): string[] {
  const frequent = new Map<string, CountedPattern>();
  for (const pattern of patterns.filter(({ count }) => count >= MIN_RATIO).sort((a, b) => b.count - a.count)) {
    if (!pattern.tokens.some(isPlaceholder) || !pattern.tokens.some(isFixedWord)) continue;
    const text = pattern.text.replaceAll(VALUE_PLACEHOLDER, WILDCARD);
    if (!frequent.has(text)) frequent.set(text, pattern);
  }
  const targets = [...frequent.values()];
  const set = new PatternSet([...frequent.keys()]);
  const outliers = targets.map((): CountedPattern[] => []);
  for (const pattern of patterns) {
    if (MIN_RATIO * pattern.count > (targets[0]?.count ?? 0)) continue;
    for (const target of set.matching(pattern.text, pattern.tokens))
      if (canJoin(pattern, targets[target]!)) outliers[target]!.push(pattern);
  }
  return [...new Set(targets.flatMap((target, at) => (outliers[at]!.length ? widenedFor(target, outliers[at]!) : [])))];
}
