import type { IncomingHttpHeaders } from 'node:http';

export const PARTIAL_CONTENT = 206;
export const RANGE_NOT_SATISFIABLE = 416;

export const rangeHeader = (offset: number, length: number): string => `bytes=${offset}-${offset + length - 1}`;

/** Which part of a file a reply holds. Null unless it also gives the file's size. */
export function contentRangeOf(headers: IncomingHttpHeaders): { offset: number; length: number; size: number } | null {
  const found = /^bytes[ =](\d+)-(\d+)\/(\d+)$/i.exec(headers['content-range'] ?? '');
  if (!found) return null;
  const [offset, last, size] = found.slice(1).map(Number) as [number, number, number];
  return { offset, length: last - offset + 1, size };
}
