// Chooses which key holds a record's own time, when none has a usual name. Others may hold a session's start, say.
import type { Stamp } from '../../time/stamp.ts';

export interface KeyFlow {
  count: number;
  /** How much more often its time went forward than back. */
  advances: number;
  last: number;
}

/** A key that occurs in this many times as many records wins outright. */
const MIN_LEAD = 1.2;

export function noteStamp(progressions: Map<string, KeyFlow>, name: string, stamp: Stamp): void {
  const day = (stamp.year * 13 + stamp.month) * 32 + stamp.day;
  const order = stamp.isEpoch ? stamp.epoch : day * 86_400 + stamp.secondOfDay + stamp.micros / 1e6;
  const { count, advances, last } = progressions.get(name) ?? { count: 0, advances: 0, last: order };
  progressions.set(name, { count: count + 1, advances: advances + Math.sign(order - last), last: order });
}

function isBetter([name, progression]: [string, KeyFlow], [bestName, best]: [string, KeyFlow]): boolean {
  if (Math.max(progression.count / best.count, best.count / progression.count) > MIN_LEAD)
    return progression.count > best.count;
  // A log may be sorted newest first.
  const gain = Math.abs(progression.advances) - Math.abs(best.advances);
  const depths = name.split('.').length - bestName.split('.').length;
  return depths !== 0 && gain * depths < progression.count / 2 ? depths < 0 : gain > progression.count / 3;
}

/**
 * The most common key. Ties go to the one whose time advances, then the least nested, then the first. Empty for none.
 */
export const likeliestKey = (progressions: Map<string, KeyFlow>): string =>
  progressions.size === 0 ? '' : [...progressions].reduce((best, next) => (isBetter(next, best) ? next : best))[0];
