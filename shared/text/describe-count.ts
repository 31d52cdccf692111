/** An integer with thousands separators. `toLocaleString` loads locale data, which slows start-up noticeably. */
export const describeCount = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

export const counted = (count: number, one: string, many: string): string =>
  `${describeCount(count)} ${count === 1 ? one : many}`;

const MAX_NAMES_LISTED = 5;

export function describeNames(names: readonly string[]): string {
  const more = names.length > MAX_NAMES_LISTED ? ` and ${names.length - MAX_NAMES_LISTED} more` : '';
  return names.slice(0, MAX_NAMES_LISTED).join(', ') + more;
}

/** A share from 0 to 1 as a whole percentage, which is 0% or 100% only if it is exactly that. */
export function describeShare(share: number): string {
  if (share > 0 && share < 0.01) return '<1%';
  return share > 0.99 && share < 1 ? '>99%' : `${Math.round(100 * share)}%`;
}
