// Whether something is more or less frequent inside a range than chance explains.

export interface Counts {
  inside: number;
  outside: number;
}

/**
 * How many entries are expected inside for each one outside. A rise must beat both the clock and the general traffic,
 * and a fall must lie under both, so that a busy hour lists nothing and a flood does not make all else look scarce.
 */
export interface Baseline {
  rise: number;
  fall: number;
}

export interface Verdict {
  isRise: boolean;
  /** The log-likelihood ratio statistic G. By chance alone it has a chi-squared distribution with one degree. */
  evidence: number;
  /** The entries above or below what was expected. */
  excess: number;
}

/** Smaller changes are left out, however sure: a large log makes any difference significant. */
const MIN_RISE = 2;
const MIN_FALL = 3;
/** At most this is the chance that a whole family of steady counts gives one finding. */
const FALSE_ALARMS = 0.01;

/** The traffic is that of the most frequent members of a family, among those with enough entries to tell. */
const TYPICAL_MEMBERS = 15;
const MIN_FOR_TYPICAL = 10;

/** Widens a baseline by the median change among a family's members, which no single member can move. */
export function withTraffic({ rise, fall }: Baseline, family: Iterable<Counts>): Baseline {
  const ratios = [...family]
    .filter(({ outside }) => outside >= MIN_FOR_TYPICAL)
    .sort((a, b) => b.outside - a.outside || a.inside - b.inside)
    .slice(0, TYPICAL_MEMBERS)
    .map(({ inside, outside }) => inside / outside)
    .sort((a, b) => a - b);
  if (ratios.length === 0) return { rise, fall };
  return { rise: Math.max(rise, ratios[(ratios.length - 1) >> 1]!), fall: Math.min(fall, ratios[ratios.length >> 1]!) };
}

const surprise = (seen: number, expected: number): number => (seen > 0 ? seen * Math.log(seen / expected) : 0);

/** Null if the change is too small to matter. */
export function weigh({ inside, outside }: Counts, { rise, fall }: Baseline): Verdict | null {
  const isRise = inside > 0 && inside >= MIN_RISE * rise * outside;
  if (!isRise && !(inside * MIN_FALL < fall * outside)) return null;
  const odds = isRise ? rise : fall;
  const expectedOutside = (inside + outside) / (1 + odds);
  const evidence = 2 * (surprise(inside, expectedOutside * odds) + surprise(outside, expectedOutside));
  return { isRise, evidence, excess: Math.abs(inside - odds * outside) };
}

/** The evidence that one of so many members needs: Chernoff's bound on G, with Bonferroni's correction. */
export const evidenceNeeded = (members: number): number => 2 * Math.log(Math.max(1, members) / FALSE_ALARMS);
