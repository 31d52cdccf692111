import type { BinSpan, Change, ChangeKind, ChangeReport } from '../../../../shared/api/pattern-model.ts';
import type { Level } from '../../../../shared/entry/level.ts';
import { byText } from '../../../../shared/patterns/cluster-shapes.ts';
import { PATTERN_FIELD } from '../../../../shared/patterns/placeholders.ts';
import { fieldTerm } from '../../../../shared/query/write-query.ts';
import type { Census } from '../patterns/count-patterns.ts';
import { exampleOf, type Survey } from '../patterns/survey.ts';
import { FIRST_INSIDE, INSIDE, binAt, binsOf, outsideOf, usualLevelOf, type Tally } from '../patterns/tally.ts';
import { burstiness } from './burstiness.ts';
import { evidenceNeeded, weigh, withTraffic, type Baseline, type Counts } from './evidence.ts';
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
  MAX_IN_SECTION.flatMap((most, section) =>
    findings
      .filter(({ kind }) => SECTIONS[kind] === section)
      .sort(byStrength)
      .slice(0, most),
  );

/** Compares a range with the rest of the log, given the pattern counts of both. */
export class Comparison {
  readonly baseline: Baseline;
  /** False when one side has no entries or no length. */
  readonly isPossible: boolean;

  readonly #survey: Survey;
  readonly #census: Census;
  readonly #span: BinSpan;
  readonly #lengths: Counts;
  readonly #insideBins: [number, number];

  constructor(survey: Survey, census: Census) {
    const span = (this.#span = survey.span!);
    const from = Math.max(span.from, survey.focus!.from ?? -Infinity);
    const until = Math.min(span.until, survey.focus!.until ?? Infinity);
    const inside = Math.max(0, until - from);
    const outside = span.until - span.from - inside;
    this.#survey = survey;
    this.#census = census;
    this.#lengths = { inside, outside };
    this.#insideBins = [binAt(from, span), binAt(until - 1, span)];
    this.isPossible = inside > 0 && outside > 0 && census.total[INSIDE]! + outsideOf(census.total) > 0;
    const byClock = inside / outside;
    this.baseline = withTraffic({ rise: byClock, fall: byClock }, [...census.patterns.values()].map(countsOf));
  }

  /** Null unless the change is significant, corrected for `among` comparisons against the baseline. */
  judge(subject: Subject, tally: Tally, baseline: Baseline, among: number): Finding | null {
    const counts = countsOf(tally);
    const verdict = weigh(counts, baseline);
    const needed = evidenceNeeded(among);
    if (!verdict || verdict.evidence < needed) return null;
    const change = { isRise: verdict.isRise, size: verdict.excess };
    const evidence = verdict.evidence / burstiness(binsOf(tally), binsOf(this.#census.total), this.#insideBins, change);
    if (evidence < needed) return null;
    const [wholly, partly]: [ChangeKind, ChangeKind] = verdict.isRise ? ['new', 'more'] : ['stopped', 'fewer'];
    const kind = counts.inside === 0 || counts.outside === 0 ? wholly : partly;
    return { ...subject, kind, score: evidence * weightOf(tally), tally, alongWith: [] };
  }

  patternFindings(): Finding[] {
    const { patterns } = this.#census;
    const findings = [...patterns].flatMap(([pattern, tally]): Finding[] => {
      const finding = this.judge(subjectOf(pattern), tally, this.baseline, patterns.size);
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
        example: exampleOf(this.#survey, tally),
        bins: binsOf(tally),
      };
    });
    const entries = countsOf(this.#census.total);
    return {
      changes,
      inside: { entries: entries.inside, length: lengths.inside },
      outside: { entries: entries.outside, length: lengths.outside },
      span: this.#span,
    };
  }

  /** A steady pattern may hide a change in the word that its `<*>` stands for. */
  #variantFindings(pattern: string): Finding[] {
    const variants = this.#census.variants.get(pattern);
    if (!variants) return [];
    const values = [...variants].map(([value, tally]) => ({ value, ...countsOf(tally), seen: countsOf(tally) }));
    const among = this.#census.patterns.size + variants.size;
    return standoutsAmong(values, this.baseline).flatMap(
      ({ value, baseline }) => this.judge(subjectOf(value), variants.get(value)!, baseline, among) ?? [],
    );
  }
}
