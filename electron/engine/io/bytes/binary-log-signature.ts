export type BinaryLogFormat = 'journal' | 'evtx';

const SIGNATURES = new Map<string, BinaryLogFormat>([
  ['LPKSHHRH', 'journal'],
  ['ElfFile\0', 'evtx'],
]);

/** Recognises a systemd journal or a Windows event log by its first eight bytes. */
export const detectBinaryLog = (head: Uint8Array): BinaryLogFormat | null =>
  SIGNATURES.get(String.fromCharCode(...head.subarray(0, 8))) ?? null;

export const isBinaryLogFormat = (format: string | null): format is BinaryLogFormat =>
  [...SIGNATURES.values()].some((each) => each === format);
