// Terminal escape sequences: control sequences (colours among them), operating-system commands (titles, links) and
// two-character escapes. The regular expression and the byte loop below must remove the same text.
import { ESCAPE, LINE_FEED } from './codec.ts';

export const ANSI_SEQUENCE = /\x1b(?:\[[ -?]*[@-~]?|\][^\x07\x1b\n]*\x07?|[ -/]*[0-~]?)/g;

export const withoutAnsi = (text: string): string => (text.includes('\x1b') ? text.replace(ANSI_SEQUENCE, '') : text);

function endOfSequence(bytes: Uint8Array, start: number, end: number): number {
  let at = start + 1;
  const kind = at < end ? bytes[at] : 0;
  if (kind === 93) {
    while (at < end && bytes[at] !== 7 && bytes[at] !== ESCAPE && bytes[at] !== LINE_FEED) at++;
    return at < end && bytes[at] === 7 ? at + 1 : at;
  }
  const lastInner = kind === 91 ? 63 : 47;
  if (kind === 91) at++;
  while (at < end && bytes[at]! >= 32 && bytes[at]! <= lastInner) at++;
  return at < end && bytes[at]! > lastInner && bytes[at]! <= 126 ? at + 1 : at;
}

/** Copies `bytes[start, end)` to the start of `into` without its sequences, and returns the length left. */
export function copyWithoutAnsi(bytes: Uint8Array, start: number, end: number, into: Uint8Array): number {
  let length = 0;
  for (let at = start; at < end;) {
    if (bytes[at] === ESCAPE) at = endOfSequence(bytes, at, end);
    else into[length++] = bytes[at++]!;
  }
  return length;
}

/**
 * Builds a test of whether the escape sequence at `at` could interrupt one of `texts`: true if the bytes on either side
 * of it are adjacent in one of them, ignoring case. A search for that text in the raw bytes would miss it there.
 */
export function compileSplitTest(texts: readonly Uint8Array[]): (bytes: Uint8Array, at: number) => boolean {
  const pairOf = (first: number, second: number): number => ((first | 32) << 8) | second | 32;
  const pairs = new Set<number>();
  for (const text of texts) for (let i = 1; i < text.length; i++) pairs.add(pairOf(text[i - 1]!, text[i]!));
  return (bytes, at) => {
    let after = at;
    // Give up after a few sequences, or a long run of them would take quadratic time.
    for (let left = 8; after < bytes.length && bytes[after] === ESCAPE; left--) {
      if (left === 0) return true;
      after = endOfSequence(bytes, after, bytes.length);
    }
    return at > 0 && after < bytes.length && pairs.has(pairOf(bytes[at - 1]!, bytes[after]!));
  };
}
