import { HEAD_BYTES, TAIL_BYTES } from './content-check.ts';
import { readRange, type Extent } from './extent.ts';
import { asBuffer } from './kernels.ts';

export { HEAD_BYTES };

/** Identifies a file's content up to `size` by its first bytes and its last. */
export interface Fingerprint {
  start: number;
  size: number;
  head: Buffer;
  tail: Buffer;
}

export function fingerprintOf(extent: Extent): Fingerprint {
  const { start, size } = extent;
  const head = asBuffer(readRange(extent, start, start + HEAD_BYTES));
  return { start, size, head, tail: asBuffer(readRange(extent, Math.max(start, size - TAIL_BYTES), size)) };
}

/** Whether a file begins with all of the content that the fingerprint identifies. */
export function beginsWith(extent: Extent, { start, size, head, tail }: Fingerprint): boolean {
  if (extent.size < size) return false;
  return (
    head.equals(readRange(extent, start, start + head.length)) &&
    tail.equals(readRange(extent, size - tail.length, size))
  );
}

/** Whether a file is a copy of that content, taken earlier or later. Of an earlier one, only the head can be checked. */
export function isVersionOf(extent: Extent, fingerprint: Fingerprint): boolean {
  if (fingerprint.head.length === 0 || extent.size <= fingerprint.start) return false;
  if (extent.size >= fingerprint.size) return beginsWith(extent, fingerprint);
  const own = readRange(extent, fingerprint.start, fingerprint.start + fingerprint.head.length);
  return fingerprint.head.subarray(0, own.length).equals(own);
}
