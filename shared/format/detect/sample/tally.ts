// Counting over a sample.

/** The items that share a key, each group in its first order, the largest group first. */
export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()].toSorted((a, b) => b.length - a.length);
}

/** The share of items that pass; 0 for no items. */
export const shareOf = <T>(items: readonly T[], passes: (item: T) => unknown): number =>
  items.filter(passes).length / Math.max(1, items.length);

export const distinctCount = (items: readonly unknown[]): number => new Set(items).size;
