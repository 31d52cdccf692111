// Whether something is more or less frequent inside a range than chance explains.

export interface Counts {
  inside: number;
  outside: number;
}

/**
 * The expected number of entries inside the range for each one outside. A rise must exceed what both elapsed time and
 * overall traffic predict, and a fall must be below both. So a busy hour reports nothing, and a flood of one message
 * does not make all others look rare.
 */
export interface Baseline {
  rise: number;
  fall: number;
}

export interface TestResult {
  isRise: boolean;
  /** The log-likelihood ratio statistic G. By chance alone it has a chi-squared distribution with one degree. */
  evidence: number;
  /** The entries above or below what was expected. */
  excess: number;
}

/** Smaller ratios are ignored however significant, since a large log makes any difference significant. */
const MIN_RISE = 2;
const MIN_FALL = 3;
/** The family-wise error rate: the probability that a set of steady counts yields any finding. */
const FALSE_POSITIVE_RATE = 0.01;

/** Overall traffic is estimated from this many of the most frequent counts that are large enough. */
const TYPICAL_COUNTS = 15;
const MIN_FOR_TYPICAL = 10;

/** Widens a baseline by the median change among related counts, which no single count can move. */
export function withTraffic({ rise, fall }: Baseline, family: Iterable<Counts>): Baseline {
  const ratios = [...family]
    .filter(({ outside }) => outside >= MIN_FOR_TYPICAL)
    .sort((a, b) => b.outside - a.outside || a.inside - b.inside)
    .slice(0, TYPICAL_COUNTS)
    .map(({ inside, outside }) => inside / outside)
    .sort((a, b) => a - b);
  if (ratios.length === 0) return { rise, fall };
  return { rise: Math.max(rise, ratios[(ratios.length - 1) >> 1]!), fall: Math.min(fall, ratios[ratios.length >> 1]!) };
}

const surprise = (seen: number, expected: number): number => (seen > 0 ? seen * Math.log(seen / expected) : 0);

/** Null if the change is too small to matter. */
export function testChange({ inside, outside }: Counts, { rise, fall }: Baseline): TestResult | null {
  const isRise = inside > 0 && inside >= MIN_RISE * rise * outside;
  if (!isRise && !(inside * MIN_FALL < fall * outside)) return null;
  const odds = isRise ? rise : fall;
  const expectedOutside = (inside + outside) / (1 + odds);
  const evidence = 2 * (surprise(inside, expectedOutside * odds) + surprise(outside, expectedOutside));
  return { isRise, evidence, excess: Math.abs(inside - odds * outside) };
}

/** The evidence needed among this many comparisons: Chernoff's bound on G, with Bonferroni's correction. */
export const evidenceNeeded = (comparisons: number): number =>
  2 * Math.log(Math.max(1, comparisons) / FALSE_POSITIVE_RATE);
