// Whether the values at one position of a pattern differ from those of the baselines by more than noise.
import { evidenceNeeded, testChange } from '../evidence.ts';
import type { Slot } from './read-values.ts';
import { kindOf, magnitudeOf, type ValueKind } from './value-kinds.ts';

export interface SlotChange {
  inside: string[];
  outside: string[];
  strength: number;
  /** `all`: no value of the log is in a baseline. `some`: those in `inside` are in none. */
  unseen: 'all' | 'some' | 'none';
  isMedian?: boolean;
}

export interface SlotContext {
  /** Whether the runs repeat most of their counts exactly, so that a number that differs once is no accident. */
  isScripted: boolean;
  /** Whether only some of the entries were read. */
  isSample: boolean;
}

const STRENGTHS: Record<ValueKind, number> = {
  version: 4,
  code: 3,
  name: 2,
  duration: 1.5,
  measure: 1,
  count: 1,
  id: 0.5,
  time: 0,
};
/** A count that moves by less than this factor has only drifted, as the number of tests does. */
const MIN_COUNT_FACTOR = 1.5;
/** The shift of a median that counts, and the same where there are too few values to know their spread. */
const MIN_SHIFT = 3;
const MIN_LONE_SHIFT = 10;
const MIN_LONE_MILLISECONDS = 60_000;
const MIN_FOR_SPREAD = 8;
/** The values are a fixed list, such as the dependencies of a build, if the runs share this much of it. */
const MIN_LISTED_SHARE = 0.6;
/** Values are categories if each occurs this often on average. */
const MIN_REPEATS = 5;
const MAX_CATEGORIES = 30;
/** Stands for the number of slots in a typical comparison, in the correction for multiple tests. */
const TYPICAL_SLOTS = 100;
const KIND_SAMPLE = 20;

const totalOf = ({ values }: Slot): number => [...values.values()].reduce((sum, { count }) => sum + count, 0);
const countIn = ({ values }: Slot, value: string): number => values.get(value)?.count ?? 0;
const byFrequency = (slot: Slot): string[] =>
  [...slot.values.keys()].sort((a, b) => countIn(slot, b) - countIn(slot, a));

/** The most common kind among the values. A tie goes to the kind that is least readily reported. */
function kindOfSlots(slots: readonly Slot[]): ValueKind {
  const votes = new Map<ValueKind, number>();
  for (const { values, label } of slots) {
    for (const value of [...values.keys()].slice(0, KIND_SAMPLE)) {
      const kind = kindOf(value, label);
      votes.set(kind, (votes.get(kind) ?? 0) + 1);
    }
  }
  return [...votes].sort((a, b) => b[1] - a[1] || STRENGTHS[a[0]] - STRENGTHS[b[0]])[0]![0];
}

/** Each run has one value, and the log's is its own. */
function changedConstant(own: Slot, others: Slot[], kind: ValueKind, context: SlotContext): SlotChange | null {
  const [value] = own.values.keys();
  const before = [...new Set(others.flatMap(byFrequency))];
  if (before.includes(value!)) return null;
  const change: SlotChange = { inside: [value!], outside: before, strength: STRENGTHS[kind], unseen: 'all' };
  if (kind === 'version') return change;
  if (before.length > 1 || kind === 'duration') return null;
  // Baselines that agree show that the value is meant to stay, whatever it looks like.
  if (others.length > 1 && context.isScripted) return change;
  if (kind === 'code') return change;
  if (!context.isScripted && Math.min(totalOf(own), ...others.map(totalOf)) < MIN_REPEATS) return null;
  if (kind === 'name') return change;
  if (kind === 'id') return null;
  const [low, high] = [value!, before[0]!].map((text) => magnitudeOf(text, own.label)).sort((a, b) => a - b);
  // A round size is a setting, such as a memory limit. Any other was measured.
  const isSetting = [value!, before[0]!].every((text) => /^\d+ ?[kmgt]i?b?$/i.test(text) && isRound(parseInt(text)));
  return (kind === 'count' || isSetting) && high! >= MIN_COUNT_FACTOR * low! ? change : null;
}

const isRound = (number: number): boolean =>
  number % 64 === 0 || number % 100 === 0 || Number.isInteger(Math.log2(number));

interface Measured {
  text: string;
  number: number;
}

function measuresOf({ values, label }: Slot): Measured[] {
  return [...values]
    .flatMap(([text, { count }]) => Array<Measured>(count).fill({ text, number: magnitudeOf(text, label) }))
    .filter(({ number }) => number >= 0)
    .sort((a, b) => a.number - b.number);
}

const quantile = (sorted: Measured[], share: number): Measured => sorted[Math.floor(share * (sorted.length - 1))]!;

function isFarAbove(high: Measured[], low: Measured[], kind: ValueKind): boolean {
  const [upper, lower] = [quantile(high, 0.5).number, quantile(low, 0.5).number];
  if (Math.min(high.length, low.length) >= MIN_FOR_SPREAD)
    return upper >= MIN_SHIFT * lower && quantile(high, 0.25).number > quantile(low, 0.9).number;
  const [least, most] = [high[0]!.number, low.at(-1)!.number];
  return kind === 'duration' && least >= MIN_LONE_SHIFT * most && least - most >= MIN_LONE_MILLISECONDS;
}

/** A measurement whose whole distribution has moved, the same way against every baseline. */
function shiftedMeasure(own: Slot, others: Slot[], kind: ValueKind): SlotChange | null {
  const measures = measuresOf(own);
  const baselines = others.map(measuresOf);
  if ([measures, ...baselines].some(({ length }) => length === 0)) return null;
  const hasRisen = baselines.every((baseline) => isFarAbove(measures, baseline, kind));
  if (!hasRisen && !baselines.every((baseline) => isFarAbove(baseline, measures, kind))) return null;
  const pooled = baselines.flat().sort((a, b) => a.number - b.number);
  const [inside, outside] = [[quantile(measures, 0.5).text], [quantile(pooled, 0.5).text]];
  return { inside, outside, strength: STRENGTHS[kind], unseen: 'none', isMedian: measures.length > 1 };
}

/** A few items of a list that is otherwise the same, such as one dependency's version. */
function changedList(own: Slot, others: Slot[], kind: ValueKind): SlotChange | null {
  const added = byFrequency(own).filter((value) => others.every(({ values }) => !values.has(value)));
  const removed = byFrequency(others[0]!).filter(
    (value) => !own.values.has(value) && others.every(({ values }) => values.has(value)),
  );
  const repeated = [...own.values].filter(([value, { count }]) =>
    others.some((slot) => countIn(slot, value) === count),
  );
  const shortest = Math.min(...[own, ...others].map(({ values }) => values.size));
  // Versions seldom differ by chance, so a short list of them needs less in common.
  const needed = kind === 'version' && shortest <= MIN_REPEATS ? 0 : MIN_LISTED_SHARE * shortest;
  if (repeated.length < needed || added.length === 0) return null;
  // With nothing removed, the run may only have gone further.
  if (removed.length === 0 && (kind !== 'code' || repeated.length === 0)) return null;
  return { inside: added, outside: removed.slice(0, added.length), strength: STRENGTHS[kind], unseen: 'some' };
}

/** Categories, such as statuses, of which some have a far larger share of the entries than in every baseline. */
function changedShares(own: Slot, others: Slot[], kind: ValueKind, { isSample }: SlotContext): SlotChange | null {
  const isCategorical = (slot: Slot): boolean =>
    slot.values.size <= Math.min(MAX_CATEGORIES, totalOf(slot) / MIN_REPEATS);
  if (![own, ...others].every(isCategorical)) return null;
  const needed = evidenceNeeded(TYPICAL_SLOTS * own.values.size);
  const hasRisen = (value: string, slot: Slot): boolean => {
    const scale = totalOf(own) / totalOf(slot);
    const result = testChange(
      { inside: countIn(own, value), outside: countIn(slot, value) },
      { rise: scale, fall: scale },
    );
    return result !== null && result.isRise && result.evidence >= needed;
  };
  const risen = byFrequency(own).filter((value) => others.every((slot) => hasRisen(value, slot)));
  if (risen.length === 0) return null;
  const isUnseen = !isSample && risen.every((value) => others.every(({ values }) => !values.has(value)));
  const outside = byFrequency(others[0]!).filter((value) => !risen.includes(value));
  return { inside: risen, outside, strength: STRENGTHS[kind], unseen: isUnseen ? 'some' : 'none' };
}

/** `others` are the same slot in each baseline that has it. */
export function compareSlot(own: Slot, others: Slot[], context: SlotContext): SlotChange | null {
  const slots = [own, ...others];
  const isConstant = slots.every(({ values }) => values.size === 1);
  if (isConstant && others.some(({ values }) => values.has([...own.values.keys()][0]!))) return null;
  const kind = kindOfSlots(slots);
  if (kind === 'time') return null;
  const constant = isConstant ? changedConstant(own, others, kind, context) : null;
  if (constant) return context.isSample ? { ...constant, unseen: 'none' } : constant;
  if (kind === 'duration' || kind === 'measure') return shiftedMeasure(own, others, kind);
  if (kind === 'id' || isConstant) return null;
  // A plain number may count up with the length of the run, so only its categories are compared.
  const listed = kind === 'count' || context.isSample ? null : changedList(own, others, kind);
  return listed ?? changedShares(own, others, kind, context);
}
