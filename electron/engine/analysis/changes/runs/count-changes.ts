// Which patterns are new, missing, or far more or less frequent than in the baselines.
import { codeOfLevel, levelOfCode } from '../../../../../shared/entry/level.ts';
import { evidenceNeeded, testChange, type Baseline } from '../evidence.ts';
import type { RunCounts, RunPattern, Template } from './count-runs.ts';
import { findingOf, isInBaseline, isInLog, isShared, repeatedShare, type Finding } from './finding.ts';
import type { Occurrences } from './occurrences.ts';

/** Runs are scripted, as builds and boots are, if they repeat this share of their shared patterns' counts exactly. */
const MIN_SCRIPTED_SHARE = 0.5;
/** A pattern's variants are a fixed list, such as the services of a boot, if this share of them repeat. */
const MIN_LISTED_SHARE = 0.6;
/** The counts of scripted runs hardly vary by chance, so this much evidence is enough: 2 entries becoming 11. */
const SCRIPTED_EVIDENCE = 6;
/** A pattern recurs if its entries span this share of a run, and its count then depends on the run's length. */
const MIN_RECURRING_SPAN = 0.5;
/** A recurring pattern is missing only if the log is long enough for this many of its entries. */
const MIN_EXPECTED = 3;
/** Warnings come and go, and their absence explains no failure. */
const MIN_EXPECTED_SEVERE = 10;
/** A scripted run with this share of a baseline's length is long enough for all that the baseline has. */
const SIMILAR_LENGTH = 0.8;
/** Traffic is estimated from this many of the most frequent patterns that are frequent enough. */
const TYPICAL_PATTERNS = 15;
const MIN_FOR_TYPICAL = 10;
const WARN = codeOfLevel('warn');

/** Whether the pattern's variants can be compared one by one. Those of users or other ids come and go by chance. */
export function hasListedVariants({ variants }: RunPattern): boolean {
  const [own, others] = [variants.filter(isInLog), variants.filter(isInBaseline)];
  if (own.length === 1 && others.length === 1) return true;
  // A run that ends early has only the beginning of the list.
  return repeatedShare(own.length < others.length ? own : others) >= MIN_LISTED_SHARE;
}

export class CountComparison {
  readonly isScripted: boolean;

  readonly #counts: RunCounts;
  /** By run: the most frequent of the patterns that it shares with the log. */
  readonly #typical: RunPattern[][];

  constructor(counts: RunCounts) {
    const shared = counts.patterns.filter(isShared);
    this.#counts = counts;
    this.isScripted = repeatedShare(shared) >= MIN_SCRIPTED_SHARE;
    this.#typical = counts.runs.map((_, run) =>
      shared
        .filter(({ runs }) => runs[run]!.count >= MIN_FOR_TYPICAL)
        .sort((a, b) => b.runs[run]!.count - a.runs[run]!.count)
        .slice(0, TYPICAL_PATTERNS),
    );
  }

  findings(): Finding[] {
    return this.#counts.patterns.flatMap((pattern) => {
      const whole = this.#compare(pattern, pattern);
      if (!isShared(pattern)) return whole ?? [];
      const levels = this.#levelFindings(pattern);
      const variants = this.#variantFindings(pattern);
      if (!whole) return [...levels, ...variants];
      // The pattern's own finding stands for its parts, except for what no baseline says.
      return [whole, ...[...levels, ...variants].filter(({ kind }) => kind === 'new')];
    });
  }

  /** Whether the entries go on throughout some baseline, as opposed to marking one of its steps. */
  recurs({ runs }: Pick<Template, 'runs'>): boolean {
    return runs.some((occurrences, run) => run > 0 && this.#recursIn(occurrences, run));
  }

  #recursIn({ count, first, last }: Occurrences, run: number): boolean {
    const { length } = this.#counts.runs[run]!;
    return length > 0 ? last - first >= MIN_RECURRING_SPAN * length : count >= MIN_FOR_TYPICAL;
  }

  /** The sizes of the log relative to a baseline: by elapsed time, and by the median of the other patterns' counts. */
  #scales(pattern: RunPattern | null, run: number): number[] {
    const [own, other] = [this.#counts.runs[0]!, this.#counts.runs[run]!];
    const ratios = this.#typical
      [run]!.filter((each) => each !== pattern)
      .map(({ runs }) => runs[0]!.count / runs[run]!.count)
      .sort((a, b) => a - b);
    const scales = ratios.length > 0 ? [ratios[(ratios.length - 1) >> 1]!, ratios[ratios.length >> 1]!] : [];
    return own.length > 0 && other.length > 0 ? [...scales, own.length / other.length] : scales;
  }

  /** A count is as expected if it stays the same or, for recurring entries, keeps pace with time or with traffic. */
  #expectation(occurrences: Occurrences, pattern: RunPattern | null, run: number): Baseline {
    const grows = !this.isScripted || this.#recursIn(occurrences, run);
    const scales = grows ? this.#scales(pattern, run) : [];
    return { rise: Math.max(1, ...scales), fall: Math.min(1, ...scales) };
  }

  #isMissingFrom(occurrences: Occurrences, pattern: RunPattern | null, run: number, isSevere: boolean): boolean {
    if (occurrences.count === 0 || !this.#recursIn(occurrences, run)) return occurrences.count > 0;
    const { fall } = this.#expectation(occurrences, pattern, run);
    const expected = fall * occurrences.count;
    if (isSevere) return expected >= MIN_EXPECTED_SEVERE;
    return expected >= MIN_EXPECTED || (this.isScripted && fall >= SIMILAR_LENGTH);
  }

  /** A difference must hold against every baseline: what varies among good runs is no sign of a bad one. */
  #compare(template: Template, pattern: RunPattern | null): Finding | null {
    const [own, ...baselines] = template.runs;
    if (!isInBaseline(template)) return findingOf(template, 'new', own!.count);
    if (own!.count === 0) {
      const isSevere = [...template.levels.keys()].every((level) => level >= WARN);
      const isMissing = baselines.every((other, at) => this.#isMissingFrom(other, pattern, at + 1, isSevere));
      return isMissing ? findingOf(template, 'stopped', Math.min(...baselines.map(({ count }) => count))) : null;
    }
    const needed = this.isScripted ? SCRIPTED_EVIDENCE : evidenceNeeded(this.#counts.patterns.length);
    const results = baselines.map((other, at) =>
      testChange({ inside: own!.count, outside: other.count }, this.#expectation(other, pattern, at + 1)),
    );
    const isRise = results[0]?.isRise;
    if (!results.every((result) => result && result.isRise === isRise && result.evidence >= needed)) return null;
    return findingOf(template, isRise ? 'more' : 'fewer', Math.min(...results.map((result) => result!.excess)));
  }

  /** The same message can be logged at several levels, as the requests of an access log are. */
  #levelFindings({ text, levels }: RunPattern): Finding[] {
    if (levels.size === 1) return [];
    return [...levels].flatMap(([level, runs]) => {
      if (level < WARN || !isInLog({ runs })) return [];
      const finding = this.#compare({ text, runs, levels: new Map([[level, runs]]) }, null);
      if (!finding || finding.kind === 'fewer') return [];
      return { ...finding, term: `${finding.term} level=${levelOfCode(level)}` };
    });
  }

  #variantFindings(pattern: RunPattern): Finding[] {
    const { variants } = pattern;
    if (variants.length === 0) return [];
    if (hasListedVariants(pattern)) return variants.flatMap((variant) => this.#compare(variant, pattern) ?? []);
    // Where most variants are on one side only, they are ids.
    if (2 * variants.filter(isShared).length < variants.length) return [];
    const needed = evidenceNeeded(this.#counts.patterns.length + variants.length);
    const standsOut = ({ runs: [own, ...baselines] }: Template): boolean =>
      baselines.every(({ count }, at) => {
        const scale = pattern.runs[0]!.count / Math.max(1, pattern.runs[at + 1]!.count);
        const result = testChange({ inside: own!.count, outside: count }, { rise: scale, fall: scale });
        return result !== null && result.evidence >= needed;
      });
    return variants.filter(standsOut).flatMap((variant) => this.#compare(variant, null) ?? []);
  }
}
