import type { ChangeReport } from '../../../../shared/api/pattern-model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { binSpanOf } from '../patterns/bin-span.ts';
import { countKnown, countPatterns } from '../patterns/count-patterns.ts';
import type { PatternScope } from '../patterns/pattern-scope.ts';
import { COUNT, INSIDE, outsideOf, type Tally } from '../patterns/tally.ts';
import type { Filter } from '../../core/scan/filter.ts';
import { fixParts } from '../../query/select/parts.ts';
import type { Part } from '../../query/select/select-entries.ts';
import { Comparison, countsOf, isRise, type Finding } from './comparison.ts';
import { evidenceNeeded, testChange } from './evidence.ts';
import { pickCandidateValues, type CandidateValue } from './candidate-values.ts';

/** `soFar` gives null until the patterns are counted. */
export type ChangeListener = (done: number, soFar: () => ChangeReport | null) => void;

/** How much of the work is done when the patterns are counted, and when the values are sampled. */
const AFTER_PATTERNS = 0.4;
const AFTER_SAMPLE = 0.6;
/** A value is attached to a finding when this share of the finding's entries have it. */
const MIN_MAJORITY = 0.8;

/** Entries without a time are on neither side. */
const ANY_TIME = { from: null, until: null };

/** The parts must cover the whole log, not only the filter's range. */
export function changeScope(parts: readonly Part[], { range, ...filter }: Filter, signal: AbortSignal): PatternScope {
  if (range === null) throw new KerfError('usage', 'Choose a range to compare with the rest of the log.');
  const span = binSpanOf(
    parts.map(({ source }) => source),
    null,
  );
  if (span === null) throw new KerfError('failure', 'No times were found in the log, so it has no ranges to compare.');
  return { parts: fixParts(parts), filter: { ...filter, range: ANY_TIME }, span, focus: range, signal };
}

const narrowed = (scope: PatternScope, also: string): PatternScope => ({ ...scope, filter: { ...scope.filter, also } });

/** The entries that a finding is about: those inside for a rise, those outside for a fall. */
const sizeOf = (finding: Finding, tally = finding.tally): number =>
  isRise(finding) ? tally[INSIDE]! : outsideOf(tally);

/** Whether a value's change disappears once the entries of the listed patterns are subtracted. */
function isExplained(finding: Finding, { baseline }: CandidateValue, shares: Tally[], among: number): boolean {
  const rest = countsOf(finding.tally);
  for (const { inside, outside } of shares.map(countsOf)) {
    rest.inside -= inside;
    rest.outside -= outside;
  }
  const result = testChange(rest, baseline);
  return result?.isRise !== isRise(finding) || result.evidence < evidenceNeeded(among);
}

/** An earlier finding about nearly the same entries. */
async function duplicateOf(
  scope: PatternScope,
  finding: Finding,
  earlier: readonly Finding[],
): Promise<Finding | undefined> {
  for (const other of earlier) {
    const sizes = [sizeOf(finding), sizeOf(other)];
    const enough = MIN_MAJORITY * Math.max(...sizes);
    if (isRise(other) !== isRise(finding) || Math.min(...sizes) < enough) continue;
    const both = await countKnown(narrowed(scope, `${finding.term} ${other.term}`), [], () => {});
    if (sizeOf(finding, both.total) >= enough) return other;
  }
  return undefined;
}

/**
 * Ranks what differs between the scope's focus range and the rest of the log. Every reported count is exact. A value
 * that only describes the entries of another finding is attached to that one, so each event is reported once.
 */
export async function findChanges(scope: PatternScope, listen: ChangeListener): Promise<ChangeReport> {
  const patternCounts = await countPatterns(scope, (done) => listen(done * AFTER_PATTERNS, () => null));
  const comparison = new Comparison(scope, patternCounts);
  if (!comparison.isPossible) return comparison.report([]);
  const ofPatterns = comparison.patternFindings();
  const ofValues: Finding[] = [];
  const report = (): ChangeReport => comparison.report([...ofPatterns, ...ofValues]);
  const stage = (from: number, until: number) => (done: number) => listen(from + done * (until - from), report);

  const sampling = stage(AFTER_PATTERNS, AFTER_SAMPLE);
  const { candidates, among } = await pickCandidateValues(scope, patternCounts.total, comparison.baseline, sampling);
  const counting = stage(AFTER_SAMPLE, 1);
  // A level is the least informative, so it is tested last and gets attached to another value.
  candidates.sort((a, b) => Number(a.field === 'level') - Number(b.field === 'level'));
  for (const [number, candidate] of candidates.entries()) {
    const { field, value, term } = candidate;
    const hosts = ofPatterns.filter((host) => host.kind !== 'rare' && isRise(host) === candidate.isRise);
    const { total, known } = await countKnown(
      narrowed(scope, term),
      hosts.map((host) => host.value),
      (done) => counting((number + done) / candidates.length),
    );
    const finding =
      total[COUNT]! > 0 ? comparison.evaluate({ field, value, term }, total, candidate.baseline, among) : null;
    if (!finding || isRise(finding) !== candidate.isRise) continue;
    if (isExplained(finding, candidate, [...known.values()], among)) {
      const holders = hosts.filter(
        (host) => known.has(host.value) && sizeOf(host, known.get(host.value)) >= MIN_MAJORITY * sizeOf(host),
      );
      // A finding already shows its level, and its pattern may already contain the value.
      for (const host of holders) if (field !== 'level' && !host.value.includes(term)) host.alongWith.push(term);
      if (holders.length > 0 || field === 'level') continue;
    }
    const duplicate = await duplicateOf(scope, finding, ofValues);
    if (!duplicate) ofValues.push(finding);
    else if (field !== 'level') duplicate.alongWith.push(term);
  }
  return report();
}
