import { fstatSync, statSync, type BigIntStats, type Stats } from 'node:fs';

const LARGEST_SAFE_PRIME = 9_007_199_254_740_881n;

/**
 * NTFS, SMB and overlayfs number files with all 64 bits, and as doubles the numbers of neighbours are equal. Such a
 * number is folded into one that a double holds, so stats that are to be compared must come from these functions.
 */
function withDistinctNumber(stats: Stats, exact: () => BigIntStats | undefined): Stats {
  // Some releases of Node give a Windows volume's number with 64 bits by path, and with 32 by descriptor.
  if (stats.dev >= 2 ** 32) stats.dev = Number(BigInt.asUintN(32, exact()?.dev ?? 0n));
  if (!Number.isSafeInteger(stats.ino)) stats.ino = Number(BigInt.asUintN(64, exact()?.ino ?? 0n) % LARGEST_SAFE_PRIME);
  return stats;
}

export const statsOf = (fd: number): Stats => withDistinctNumber(fstatSync(fd), () => fstatSync(fd, { bigint: true }));

/** Undefined when there is no such file; other errors are thrown. */
export function statsIfAny(path: string): Stats | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats && withDistinctNumber(stats, () => statSync(path, { throwIfNoEntry: false, bigint: true }));
}

/** Undefined when nothing can be seen at the path, for whatever reason. */
export function statsAt(path: string): Stats | undefined {
  try {
    return statsIfAny(path);
  } catch {
    return undefined;
  }
}

/** A file's identity survives renames. Its number may pass to a new file once it is deleted and nobody holds it open. */
export const identityOf = ({ dev, ino }: Stats): string => `${dev}:${ino}`;

export const isSameFile = (a: Stats | undefined, b: Stats | undefined): boolean =>
  a !== undefined && b !== undefined && a.dev === b.dev && a.ino === b.ino;
