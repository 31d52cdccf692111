const grouped = new Intl.NumberFormat('en-US');

export const writeCount = (count: number): string => grouped.format(count);

export const counted = (count: number, one: string, many: string): string =>
  `${writeCount(count)} ${count === 1 ? one : many}`;

export const countedEntries = (count: number): string => counted(count, 'entry', 'entries');

/** Rounded down, so that only finished work reads 100%. */
export const writePercent = (share: number): string => `${Math.floor(share * 100)}%`;

export function writeBytes(bytes: number): string {
  let size = bytes;
  for (const unit of ['B', 'kB', 'MB', 'GB']) {
    if (size < 999.5) return `${size.toFixed(unit !== 'B' && size < 9.95 ? 1 : 0)} ${unit}`;
    size /= 1000;
  }
  return `${size.toFixed(1)} TB`;
}

/** Never rounds to 100% or 0% unless the count is exactly the total or zero. */
export function writeShare(count: number, total: number): string {
  const percent = (100 * count) / total;
  if (count > 0 && percent < 0.1) return '<0.1%';
  if (count < total && percent >= 99.5) return '>99%';
  return `${percent.toFixed(percent < 9.95 ? 1 : 0)}%`;
}
