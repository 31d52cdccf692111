// Finds the values that changed within the patterns that the log shares with its baselines.
import { setImmediate } from 'node:timers/promises';
import { throwIfCancelled } from '../../../../../shared/cancellation.ts';
import { fieldTerm, quoted } from '../../../../../shared/query/write-query.ts';
import type { PatternScope } from '../../patterns/pattern-scope.ts';
import { compareSlot, type SlotChange } from './compare-slot.ts';
import { hasListedVariants } from './count-changes.ts';
import { MAX_SAMPLE, type RunPattern, type Template } from './count-runs.ts';
import { findingOf, isShared, type Finding } from './finding.ts';
import { trimSample } from './occurrences.ts';
import { readSlots, type Slot } from './read-values.ts';

/**
 * Reading entries is the cost, so each run has a budget. Patterns that are small enough to be read whole have their own,
 * since only the whole of a list shows which item changed.
 */
const MAX_ENTRIES_OF_SMALL = 20_000;
const MAX_ENTRIES_OF_LARGE = 4000;
/** Fewer entries of a large pattern could not show a shift in its values. */
const MIN_SAMPLE_OF_LARGE = 50;
const MAX_PATTERN_BYTES = 4 * 1024 * 1024;
const MAX_LISTED_VALUES = 5;
const SLICE_MILLISECONDS = 20;

const sizeOf = ({ runs }: Template): number => Math.max(...runs.map(({ count }) => count));

/** The largest sample size with which patterns of these sizes together stay within the budget. */
function sampleSizeFor(sizes: readonly number[], budget: number): number {
  let left = budget;
  for (const [at, size] of sizes.toSorted((a, b) => a - b).entries()) {
    const share = Math.max(1, Math.floor(left / (sizes.length - at)));
    if (size > share) return Math.min(share, MAX_SAMPLE);
    left -= size;
  }
  return MAX_SAMPLE;
}

function valueTerm(field: string | null, value: string): string {
  if (field !== null) return fieldTerm(field, value);
  return /^\d+$/.test(value) ? `message~/\\b${value}\\b/` : `message:${quoted(value)}`;
}

function toFinding(template: Template, { field, values }: Slot, change: SlotChange, sampled: boolean): Finding {
  const finding = findingOf(template, 'changed', change.strength);
  const terms = change.inside.map((value) => valueTerm(field, value));
  const isWhole = change.isMedian !== undefined || change.inside.length === values.size;
  return {
    ...finding,
    term: isWhole ? finding.term : `${finding.term} ${terms.length > 1 ? `(${terms.join(' OR ')})` : terms[0]}`,
    isUnseen: change.unseen !== 'none',
    example: values.get(change.inside[0]!)!.example,
    values: {
      field,
      inside: change.inside.slice(0, MAX_LISTED_VALUES),
      outside: change.outside.slice(0, MAX_LISTED_VALUES),
      median: change.isMedian === true,
      sampled,
    },
  };
}

function findingsOf(scopes: readonly PatternScope[], template: Template, size: number, isScripted: boolean): Finding[] {
  for (const occurrences of template.runs) {
    trimSample(occurrences, size);
    const bytes = occurrences.sample.reduce((sum, { offset, end }) => sum + end - offset, 0);
    if (bytes > MAX_PATTERN_BYTES)
      trimSample(occurrences, Math.ceil((occurrences.sample.length * MAX_PATTERN_BYTES) / bytes));
  }
  const isSample = template.runs.some(({ sample, count }) => sample.length < count);
  const [own, ...baselines] = template.runs.map(({ sample }, run) => readSlots(scopes[run]!, template.text, sample));
  return [...own!].flatMap(([key, slot]) => {
    const others = baselines.flatMap((slots) => slots.get(key) ?? []);
    const change = others.length > 0 ? compareSlot(slot, others, { isScripted, isSample }) : null;
    return change ? toFinding(template, slot, change, isSample) : [];
  });
}

/** A value may be both in the message and in a field, and a field on every entry. Each change is reported once. */
function withoutRepeats(findings: Finding[]): Finding[] {
  const seen = new Set<string>();
  const byImportance = (a: Finding, b: Finding): number =>
    Number(a.values!.field === null) - Number(b.values!.field === null) || b.runs[0]!.count - a.runs[0]!.count;
  return findings.sort(byImportance).filter(({ text, values }) => {
    const { field, inside, outside, median } = values!;
    const inPattern = JSON.stringify([text, inside, outside]);
    const inField = field === null || median ? inPattern : JSON.stringify([field, inside, null, outside]);
    const isRepeat = seen.has(inPattern) || seen.has(inField);
    seen.add(inPattern).add(inField);
    return !isRepeat;
  });
}

/** What both sides have: each pattern, or its variants where those are a fixed list. */
export function sharedTemplates(patterns: readonly RunPattern[]): Template[] {
  return patterns
    .filter(isShared)
    .flatMap((pattern): Template[] =>
      pattern.variants.length > 0 && hasListedVariants(pattern) ? pattern.variants.filter(isShared) : [pattern],
    );
}

export async function findValueChanges(
  scopes: readonly PatternScope[],
  templates: readonly Template[],
  isScripted: boolean,
  onDone: (done: number) => void,
): Promise<Finding[]> {
  const sizes = templates.map(sizeOf);
  const [small, large] = [sizes.filter((size) => size <= MAX_SAMPLE), sizes.filter((size) => size > MAX_SAMPLE)];
  const ofSmall = sampleSizeFor(small, MAX_ENTRIES_OF_SMALL);
  const ofLarge = Math.max(MIN_SAMPLE_OF_LARGE, sampleSizeFor(large, MAX_ENTRIES_OF_LARGE));
  const findings: Finding[] = [];
  let sliceEnd = 0;
  for (const [number, template] of templates.entries()) {
    if (performance.now() > sliceEnd) {
      onDone(number / templates.length);
      await setImmediate();
      throwIfCancelled(scopes[0]!.signal);
      sliceEnd = performance.now() + SLICE_MILLISECONDS;
    }
    const size = sizes[number]! > MAX_SAMPLE ? ofLarge : ofSmall;
    findings.push(...findingsOf(scopes, template, size, isScripted));
  }
  return withoutRepeats(findings);
}
