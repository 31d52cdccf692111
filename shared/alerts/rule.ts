// An alert rule's condition and its descriptions, shared by the command line and the window.
import { counted } from '../text/describe-count.ts';

/** Lengths of time are in milliseconds. */
export type Condition =
  { kind: 'match' } | { kind: 'count'; count: number; within: number } | { kind: 'absent'; absent: number };

export interface Timing {
  when: Condition;
  /** 0 for none. */
  cooldown: number;
}

/** `digest`: the matches held back during a cooldown. `absent`: nothing has matched for too long. */
export type AlertKind = 'match' | 'digest' | 'absent';

export const RULES_FILE_VERSION = 1;

/** The highest `count`. It also bounds memory, since the sliding window is emptied when it reaches the count. */
export const MAX_COUNT = 1_000_000;

const UNITS = { d: 86_400_000, h: 3_600_000, m: 60_000, s: 1000, ms: 1 };

/** Uses the largest unit that gives an integer, so that the text parses back to the same value. */
export function writeDuration(milliseconds: number): string {
  const [unit, size] = Object.entries(UNITS).find(([, each]) => milliseconds % each === 0) ?? ['ms', 1];
  return `${milliseconds / size}${unit}`;
}

const matches = (count: number): string => counted(count, 'match', 'matches');

export function describeCondition(when: Condition): string {
  if (when.kind === 'count') return `${matches(when.count)} within ${writeDuration(when.within)}`;
  return when.kind === 'absent' ? `no match for ${writeDuration(when.absent)}` : 'any match';
}

/** Why an alert was raised. It holds no text from a log. */
export function describeAlert({ kind, count }: { kind: AlertKind; count: number }, when: Condition): string {
  if (kind === 'digest') return `${matches(count)} since the last alert`;
  if (kind === 'absent') return describeCondition(when);
  return (
    matches(count) + (when.kind === 'count' ? ` (alerts at ${when.count} within ${writeDuration(when.within)})` : '')
  );
}
