// Chooses which key holds a record's own time, when none has a usual name. Others may hold a session's start, say.
import type { Timestamp } from '../../../time/timestamp.ts';
import { INDEXER_NAME } from './rank-time-keys.ts';

export interface KeyProgression {
  count: number;
  /** How much more often its time went forward than back. */
  advances: number;
  last: number;
}

/** A key that occurs in this many times as many records wins outright. */
const MIN_LEAD = 1.2;

export function noteTimestamp(progressions: Map<string, KeyProgression>, name: string, timestamp: Timestamp): void {
  const day = (timestamp.year * 13 + timestamp.month) * 32 + timestamp.day;
  const order = timestamp.isEpoch ? timestamp.epoch : day * 86_400 + timestamp.secondOfDay + timestamp.micros / 1e6;
  const { count, advances, last } = progressions.get(name) ?? { count: 0, advances: 0, last: order };
  progressions.set(name, { count: count + 1, advances: advances + Math.sign(order - last), last: order });
}

function isBetter([name, progression]: [string, KeyProgression], [bestName, best]: [string, KeyProgression]): boolean {
  if (Math.max(progression.count / best.count, best.count / progression.count) > MIN_LEAD)
    return progression.count > best.count;
  if (INDEXER_NAME.test(name) !== INDEXER_NAME.test(bestName)) return INDEXER_NAME.test(bestName);
  // A log may be sorted newest first.
  const gain = Math.abs(progression.advances) - Math.abs(best.advances);
  const depths = name.split('.').length - bestName.split('.').length;
  return depths !== 0 && gain * depths < progression.count / 2 ? depths < 0 : gain > progression.count / 3;
}

/**
 * The most common key. Ties go to one that is not an indexer's, then one whose time advances,
 * then the least nested, then the first. Empty for none.
 */
export const likeliestKey = (progressions: Map<string, KeyProgression>): string =>
  progressions.size === 0 ? '' : [...progressions].reduce((best, next) => (isBetter(next, best) ? next : best))[0];
