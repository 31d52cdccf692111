import type { ComparisonReport, RunChange } from '../../../../../shared/api/comparison-model.ts';
import { byText } from '../../../../../shared/patterns/cluster-shapes.ts';
import { PATTERN_FIELD } from '../../../../../shared/patterns/placeholders.ts';
import { fieldTerm, quoted } from '../../../../../shared/query/write-query.ts';
import { describeCount } from '../../../../../shared/text/describe-count.ts';
import { createWarning, type Warning } from '../../../../../shared/warning.ts';
import type { Filter } from '../../../core/scan/filter.ts';
import type { Source } from '../../../core/source/source.ts';
import { fixParts } from '../../../query/select/parts.ts';
import { readSliceEntry } from '../../../query/select/read-entries.ts';
import type { Part } from '../../../query/select/select-entries.ts';
import { countKnown } from '../../patterns/count-patterns.ts';
import type { PatternScope } from '../../patterns/pattern-scope.ts';
import { joinChangedWords } from './changed-words.ts';
import { CountComparison } from './count-changes.ts';
import { countRuns, type RunCounts } from './count-runs.ts';
import type { Finding } from './finding.ts';
import { byPosition } from './occurrences.ts';
import { firstLineOf } from './read-values.ts';
import { Spellings } from './spellings.ts';
import { findValueChanges, sharedTemplates } from './value-changes.ts';

/** The entries of the log, or of one baseline. */
export interface Run {
  name: string;
  parts: readonly Part[];
  filter: Filter;
}

/** A baseline ran at another time, so of the log's filter only the query applies to it. */
export const baselineRun = (name: string, sources: readonly Source[], { query }: Filter): Run => ({
  name,
  parts: sources.map((source) => ({ source })),
  filter: { query, range: null },
});

export interface ComparisonOptions {
  signal: AbortSignal;
  onDone(done: number): void;
  /** The number of patterns that `newQuery` may name. */
  maxNewTerms?: number;
  /** The number of distinct shapes that are counted one by one. */
  capacity?: number;
}

/** Kinds with the same section number are ranked together. */
const SECTIONS: Record<Finding['kind'], number> = { new: 0, more: 0, changed: 1, stopped: 2, fewer: 2 };
const MAX_IN_SECTION = [50, 25, 25];
const MAX_NEW_TERMS = 500;
/** How much of the work is done when the patterns are counted. */
const AFTER_COUNTING = 0.95;

const SEVERITIES = new Map(Object.entries({ warn: 2, error: 4, fatal: 5 }));
const FAILURE_WORD =
  /\b(?:err(?:or)?|fail(?:s|ed|ure)?|fatal|panic|abort(?:ed)?|denied|refused|killed|cannot|unable|timed out)\b|exception\b/i;

/** Many build logs have no levels, so the words count too. */
const severityOf = ({ level, text }: Finding): number =>
  SEVERITIES.get(level!) ?? (FAILURE_WORD.test(text) ? (level === null ? 3 : 1) : 0);

/** Among failures the first is the likeliest cause. Among other findings, the strongest comes first. */
function ranked(findings: readonly Finding[]): Finding[] {
  const rows = findings.map((finding) => {
    const severity = SECTIONS[finding.kind] === SECTIONS.new ? severityOf(finding) : 0;
    const { first, example } = finding.runs.find(({ count }) => count > 0)!;
    const strength = severity >= 3 && finding.kind === 'new' ? Number.MAX_VALUE : finding.strength;
    return { finding, section: SECTIONS[finding.kind], severity, strength, first, example: example! };
  });
  rows.sort(
    (a, b) =>
      a.section - b.section ||
      b.severity - a.severity ||
      b.strength - a.strength ||
      a.first - b.first ||
      byPosition(a.example, b.example) ||
      byText(a.finding.term, b.finding.term),
  );
  return rows.map(({ finding }) => finding);
}

function toChange(scopes: readonly PatternScope[], finding: Finding): RunChange {
  const { kind, text, term, level, runs, values } = finding;
  const [own, ...baselines] = runs;
  const outside = baselines.reduce((sum, { count }) => sum + count, 0);
  const run = runs.findIndex(({ count }) => count > 0);
  const { part, offset, end } = runs[run]!.example!;
  return {
    kind,
    field: PATTERN_FIELD,
    value: text,
    term,
    inside: own!.count,
    outside,
    ratio: outside === 0 ? null : (own!.count * baselines.length) / outside,
    level,
    first: Number.isFinite(own!.first) ? own!.first : null,
    example: finding.example ?? firstLineOf(readSliceEntry(scopes[run]!.parts[part]!.spec, offset, end).message),
    alongWith: [],
    ...(values && { values }),
  };
}

function queryFor(findings: readonly Finding[]): string | null {
  const isWhole = ({ term, text }: Finding): boolean => term === fieldTerm(PATTERN_FIELD, text);
  const patterns = new Set(findings.filter(isWhole).map(({ text }) => quoted(text)));
  const terms = findings.filter((finding) => !isWhole(finding)).map(({ term }) => `(${term})`);
  if (patterns.size > 0) terms.unshift(`${PATTERN_FIELD} in (${[...patterns].join(', ')})`);
  return terms.join(' OR ') || null;
}

/** A step that the log takes outside the range is not missing from it. */
async function withoutStepsElsewhere(scope: PatternScope, findings: Finding[], steps: Finding[]): Promise<Finding[]> {
  const parts = scope.parts.map(({ source, spec }) => ({ source, spec }));
  const whole = { ...scope, parts, filter: { ...scope.filter, range: null } };
  const { known } = await countKnown(whole, [...new Set(steps.map(({ text }) => text))], () => {});
  const elsewhere = new Set(steps.filter(({ text }) => known.has(text)));
  return findings.filter((finding) => !elsewhere.has(finding));
}

function warningsOf(runs: readonly Run[], { runs: totals, unfolded }: RunCounts): Warning[] {
  const warnings = runs.flatMap(({ name }, run) => {
    if (totals[run]!.entries > 0) return [];
    const message = `${name} has no entries to compare. Check the source, the query and the range.`;
    return createWarning('run-empty', message, { source: name });
  });
  if (unfolded === 0) return warnings;
  const message = `${describeCount(unfolded)} entries were not compared: too many messages differ. Narrow the query.`;
  return [...warnings, createWarning('patterns-incomplete', message, { entries: unfolded })];
}

/** Ranks what differs between the first run and the others, its baselines. Every reported count is exact. */
export async function compareRuns(runs: readonly Run[], options: ComparisonOptions): Promise<ComparisonReport> {
  const { signal, onDone, maxNewTerms = MAX_NEW_TERMS } = options;
  const scopes = runs.map(({ parts, filter }) => ({ parts: fixParts(parts), filter, span: null, focus: null, signal }));
  const counts = await countRuns(scopes, (done) => onDone(done * AFTER_COUNTING), options.capacity);
  const comparison = new CountComparison(counts);
  const spellings = new Spellings(counts.patterns);
  let ofCounts = comparison.findings().filter((finding) => !spellings.explains(finding));
  const steps = ofCounts.filter((finding) => finding.kind === 'stopped' && !comparison.recurs(finding));
  if (scopes[0]!.filter.range && steps.length > 0) ofCounts = await withoutStepsElsewhere(scopes[0]!, ofCounts, steps);
  const templates = sharedTemplates(counts.patterns).filter((template) => !spellings.isSplit(template));
  const ofValues = await findValueChanges(scopes, templates, comparison.isScripted, (done) =>
    onDone(AFTER_COUNTING + done * (1 - AFTER_COUNTING)),
  );

  const findings = ranked([...joinChangedWords(ofCounts), ...ofValues]);
  const listed = MAX_IN_SECTION.flatMap((max, section) =>
    findings.filter(({ kind }) => SECTIONS[kind] === section).slice(0, max),
  );
  const warnings = warningsOf(runs, counts);
  const unseen = findings.filter(({ isUnseen }) => isUnseen);
  if (unseen.length > maxNewTerms) {
    const message = `${describeCount(unseen.length)} patterns are new, and the query for them names only the first ${describeCount(maxNewTerms)}.`;
    warnings.push(createWarning('new-query-incomplete', message, { patterns: unseen.length }));
  }
  const [inside, ...baselines] = counts.runs;
  return {
    changes: listed.map((finding) => toChange(scopes, finding)),
    omitted: findings.length - listed.length,
    inside: inside!,
    outside: baselines.reduce((sum, run) => ({ entries: sum.entries + run.entries, length: sum.length + run.length })),
    newQuery: queryFor(unseen.slice(0, maxNewTerms)),
    warnings,
  };
}
