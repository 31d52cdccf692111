/**
 * The virtualizer keeps the height of every row it has ever drawn, which has no end in a log that is followed. This
 * drops those of rows that are no longer held, once they are the greater part.
 */
export function forgetSizes<Key>(sizes: Map<Key, number>, count: number, keyAt: (index: number) => Key): void {
  if (sizes.size <= 2 * count) return;
  const held = new Set(Array.from({ length: count }, (_, index) => keyAt(index)));
  for (const key of sizes.keys()) if (!held.has(key)) sizes.delete(key);
}
