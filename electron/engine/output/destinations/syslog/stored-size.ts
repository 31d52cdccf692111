// How large a message is for its receiver. rsyslog escapes each control character as `#012` and the like, and applies
// its size limit to the result, so a stack trace takes more space there than on the wire.
//
// A ByteText holds UTF-8 with one character for each byte, so that its indexes are byte offsets.
export type ByteText = string;

/** The size of an escaped control character. */
export const ESCAPE_BYTES = 4;

const SPACE = 32;

export function storedSize(text: ByteText): number {
  let size = text.length;
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) < SPACE) size += ESCAPE_BYTES - 1;
  return size;
}

/** Where the longest run of whole characters from `start` ends that takes at most `budget` bytes. */
export function endWithin(text: ByteText, start: number, budget: number, controlBytes = ESCAPE_BYTES): number {
  let end = start;
  for (let left = budget; end < text.length; end++) {
    left -= text.charCodeAt(end) < SPACE ? controlBytes : 1;
    if (left < 0) break;
  }
  while (end > start && text.charCodeAt(end) >> 6 === 0b10) end--;
  return end;
}

/** A shortened value or message ends in this. It is ASCII, and needs no escapes in structured data. */
export const cutMark = (wholeBytes: number): string => `...(cut from ${wholeBytes} bytes)`;
