import { detectBinaryLog, type BinaryLogFormat } from '../bytes/binary-log-signature.ts';

export type Compression = 'gzip' | 'bzip2' | 'xz' | 'zstd' | 'lz4';
/** A format whose bytes must be decoded to give text. */
export type ContainerFormat = Compression | 'zip' | 'tar' | BinaryLogFormat;

/** So many of a file's first bytes identify its compression or archive format. It is also the size of a tar header. */
export const SIGNATURE_BYTES = 512;

/** In hexadecimal. */
const SIGNATURES: [ContainerFormat, RegExp][] = [
  ['gzip', /^1f8b08/],
  ['bzip2', /^425a683[1-9](314159265359|177245385090)/],
  ['xz', /^fd377a585a00/],
  ['zstd', /^(28b52ffd|5.2a4d18)/],
  ['lz4', /^(04224d18|02214c18)/],
  ['zip', /^(504b(0708|3030))?504b0304|^504b0506/],
];

/** Old tar has no signature; every tar has the checksum, which counts its own field as spaces. Some sum signed bytes. */
export function isTarHeader(head: Buffer): boolean {
  if (head.length < SIGNATURE_BYTES || !head.subarray(0, SIGNATURE_BYTES).includes(0)) return false;
  let sum = 0;
  let highBytes = 0;
  for (let i = 0; i < SIGNATURE_BYTES; i++) {
    const byte = i >= 148 && i < 156 ? 32 : head[i]!;
    sum += byte;
    highBytes += byte >> 7;
  }
  const stated = Number.parseInt(head.toString('latin1', 148, 156), 8);
  return stated === sum || stated === sum - 256 * highBytes;
}

export function detectContainer(head: Buffer): ContainerFormat | null {
  const start = head.toString('hex', 0, 10);
  const format = SIGNATURES.find(([, signature]) => signature.test(start))?.[0] ?? detectBinaryLog(head);
  return format ?? (isTarHeader(head) ? 'tar' : null);
}

/** Brotli has no signature, so it is recognised only in a file that is named for it. */
export async function detectNamedContainer(head: Buffer, name: string): Promise<ContainerFormat | 'brotli' | null> {
  const format = detectContainer(head);
  if (format !== null || !/\.(?:br|brotli)$/i.test(name)) return format;
  return (await import('./brotli.ts')).isBrotli(head.subarray(0, SIGNATURE_BYTES)) ? 'brotli' : null;
}
