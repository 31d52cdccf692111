// Which of a record's stamps is its own time, when none has a usual name. The others tell when a session began, say.
import type { Stamp } from '../../time/stamp.ts';

export interface KeyFlow {
  count: number;
  /** How much more often its time went forward than back. */
  advances: number;
  last: number;
}

/** A key that this many times as many records have is the better one, whatever else speaks for the other. */
const CLEAR_LEAD = 1.2;

export function noteStamp(flows: Map<string, KeyFlow>, name: string, stamp: Stamp): void {
  const day = (stamp.year * 13 + stamp.month) * 32 + stamp.day;
  const order = stamp.isEpoch ? stamp.epoch : day * 86_400 + stamp.secondOfDay + stamp.micros / 1e6;
  const { count, advances, last } = flows.get(name) ?? { count: 0, advances: 0, last: order };
  flows.set(name, { count: count + 1, advances: advances + Math.sign(order - last), last: order });
}

function isBetter([name, flow]: [string, KeyFlow], [heldName, held]: [string, KeyFlow]): boolean {
  if (Math.max(flow.count / held.count, held.count / flow.count) > CLEAR_LEAD) return flow.count > held.count;
  // A log may be sorted newest first.
  const gain = Math.abs(flow.advances) - Math.abs(held.advances);
  const depths = name.split('.').length - heldName.split('.').length;
  return depths !== 0 && gain * depths < flow.count / 2 ? depths < 0 : gain > flow.count / 3;
}

/** The commonest; of those alike, the one whose time moves on, the least nested, the first. Empty if there is none. */
export const likeliestKey = (flows: Map<string, KeyFlow>): string =>
  flows.size === 0 ? '' : [...flows].reduce((held, next) => (isBetter(next, held) ? next : held))[0];
