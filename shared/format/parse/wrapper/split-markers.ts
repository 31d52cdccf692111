// What shows, in a container runtime's raw bytes, that it has split a line into several records.
import type { DecodeMarker } from '../core/structure.ts';

const [SPACE, QUOTE, COMMA, BACKSLASH, LETTER_N] = [32, 34, 44, 92, 110];

/** Whether the JSON string whose closing quote is at `end` ends in a line break. */
export function endsLine(bytes: Uint8Array, end: number): boolean {
  let backslashes = 0;
  while (bytes[end - 2 - backslashes] === BACKSLASH) backslashes++;
  return bytes[end - 1] === LETTER_N && backslashes % 2 === 1;
}

/**
 * Whether the text before the `stream` key is a partial line. An unusual key order counts as partial, which is only
 * slower.
 */
function followsSplitText(bytes: Uint8Array, streamKey: number): boolean {
  const comma = bytes[streamKey - 1] === SPACE ? streamKey - 2 : streamKey - 1;
  return !(bytes[comma] === COMMA && bytes[comma - 1] === QUOTE && endsLine(bytes, comma - 1));
}

export const DOCKER_MARKERS: DecodeMarker[] = [{ text: '"stream"', counts: followsSplitText, unlessAfter: '\\n",' }];

export const CRI_MARKERS: DecodeMarker[] = [{ text: 'stdout P' }, { text: 'stderr P' }];
