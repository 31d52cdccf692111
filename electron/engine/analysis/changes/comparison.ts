import type { BinSpan, Change, ChangeKind, ChangeReport } from '../../../../shared/api/pattern-model.ts';
import type { Level } from '../../../../shared/entry/level.ts';
import { byText } from '../../../../shared/patterns/cluster-shapes.ts';
import { PATTERN_FIELD } from '../../../../shared/patterns/placeholders.ts';
import { fieldTerm } from '../../../../shared/query/write-query.ts';
import type { PatternCounts } from '../patterns/count-patterns.ts';
import { exampleOf, type PatternScope } from '../patterns/pattern-scope.ts';
import { FIRST_INSIDE, INSIDE, binAt, binsOf, outsideOf, usualLevelOf, type Tally } from '../patterns/tally.ts';
import { burstiness } from './burstiness.ts';
import { evidenceNeeded, testChange, withTraffic, type Baseline, type Counts } from './evidence.ts';
import { standoutsAmong } from './standouts.ts';

/** What a finding is about. */
export type Subject = Pick<Change, 'field' | 'value' | 'term'>;

/** A change before its example is read. */
export interface Finding extends Subject {
  kind: ChangeKind;
  score: number;
  tally: Tally;
  alongWith: string[];
}

const LEVEL_WEIGHTS: Partial<Record<Level, number>> = { warn: 2, error: 4, fatal: 8 };
/** Kinds with the same section number are ranked together. */
const SECTIONS: Record<ChangeKind, number> = { new: 0, more: 0, rare: 1, stopped: 2, fewer: 2 };
const MAX_IN_SECTION = [25, 8, 10];
/** If more patterns than this occur only in the range, only the warnings and errors among them are listed. */
const MAX_RARE = 40;

export const countsOf = (tally: Tally): Counts => ({ inside: tally[INSIDE]!, outside: outsideOf(tally) });

export const isRise = ({ kind }: Finding): boolean => SECTIONS[kind] !== SECTIONS.stopped;

const weightOf = (tally: Tally): number => LEVEL_WEIGHTS[usualLevelOf(tally)!] ?? 1;

const subjectOf = (value: string): Subject => ({ field: PATTERN_FIELD, value, term: fieldTerm(PATTERN_FIELD, value) });

const byStrength = (a: Finding, b: Finding): number =>
  b.score - a.score || a.tally[FIRST_INSIDE]! - b.tally[FIRST_INSIDE]! || byText(a.term, b.term);

const ranked = (findings: readonly Finding[]): Finding[] =>
  MAX_IN_SECTION.flatMap((max, section) =>
    findings
      .filter(({ kind }) => SECTIONS[kind] === section)
      .sort(byStrength)
      .slice(0, max),
  );

/** Compares a range with the rest of the log, given the pattern counts of both. */
export class Comparison {
  readonly baseline: Baseline;
  /** False when one side has no entries or no length. */
  readonly isPossible: boolean;

  readonly #scope: PatternScope;
  readonly #patternCounts: PatternCounts;
  readonly #span: BinSpan;
  readonly #lengths: Counts;
  readonly #insideBins: [number, number];

  constructor(scope: PatternScope, patternCounts: PatternCounts) {
    const span = (this.#span = scope.span!);
    const from = Math.max(span.from, scope.focus!.from ?? -Infinity);
    const until = Math.min(span.until, scope.focus!.until ?? Infinity);
    const inside = Math.max(0, until - from);
    const outside = span.until - span.from - inside;
    this.#scope = scope;
    this.#patternCounts = patternCounts;
    this.#lengths = { inside, outside };
    this.#insideBins = [binAt(from, span), binAt(until - 1, span)];
    this.isPossible = inside > 0 && outside > 0 && patternCounts.total[INSIDE]! + outsideOf(patternCounts.total) > 0;
    const byClock = inside / outside;
    this.baseline = withTraffic({ rise: byClock, fall: byClock }, [...patternCounts.patterns.values()].map(countsOf));
  }

  /** Null unless the change is significant, corrected for `among` comparisons against the baseline. */
  evaluate(subject: Subject, tally: Tally, baseline: Baseline, among: number): Finding | null {
    const counts = countsOf(tally);
    const result = testChange(counts, baseline);
    const needed = evidenceNeeded(among);
    if (!result || result.evidence < needed) return null;
    const change = { isRise: result.isRise, size: result.excess };
    const evidence =
      result.evidence / burstiness(binsOf(tally), binsOf(this.#patternCounts.total), this.#insideBins, change);
    if (evidence < needed) return null;
    const [wholly, partly]: [ChangeKind, ChangeKind] = result.isRise ? ['new', 'more'] : ['stopped', 'fewer'];
    const kind = counts.inside === 0 || counts.outside === 0 ? wholly : partly;
    return { ...subject, kind, score: evidence * weightOf(tally), tally, alongWith: [] };
  }

  patternFindings(): Finding[] {
    const { patterns } = this.#patternCounts;
    const findings = [...patterns].flatMap(([pattern, tally]): Finding[] => {
      const finding = this.evaluate(subjectOf(pattern), tally, this.baseline, patterns.size);
      if (finding) return [finding];
      if (outsideOf(tally) > 0) return this.#variantFindings(pattern);
      return [{ ...subjectOf(pattern), kind: 'rare', score: weightOf(tally), tally, alongWith: [] }];
    });
    const isRareCommon = findings.filter(({ kind }) => kind === 'rare').length > MAX_RARE;
    return ranked(findings.filter(({ kind, tally }) => kind !== 'rare' || !isRareCommon || weightOf(tally) > 1));
  }

  report(findings: readonly Finding[]): ChangeReport {
    const lengths = this.#lengths;
    const changes = ranked(findings).map(({ tally, ...finding }): Change => {
      const { inside, outside } = countsOf(tally);
      return {
        ...finding,
        alongWith: [...finding.alongWith],
        inside,
        outside,
        ratio: outside === 0 ? null : inside / lengths.inside / (outside / lengths.outside),
        level: usualLevelOf(tally),
        first: inside === 0 ? null : tally[FIRST_INSIDE]!,
        example: exampleOf(this.#scope, tally),
        bins: binsOf(tally),
      };
    });
    const entries = countsOf(this.#patternCounts.total);
    return {
      changes,
      inside: { entries: entries.inside, length: lengths.inside },
      outside: { entries: entries.outside, length: lengths.outside },
      span: this.#span,
    };
  }

  /** A steady pattern may hide a change in the word that its `<*>` stands for. */
  #variantFindings(pattern: string): Finding[] {
    const variants = this.#patternCounts.variants.get(pattern);
    if (!variants) return [];
    const values = [...variants].map(([value, tally]) => ({ value, ...countsOf(tally), seen: countsOf(tally) }));
    const among = this.#patternCounts.patterns.size + variants.size;
    return standoutsAmong(values, this.baseline).flatMap(
      ({ value, baseline }) => this.evaluate(subjectOf(value), variants.get(value)!, baseline, among) ?? [],
    );
  }
}
