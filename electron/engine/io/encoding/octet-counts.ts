import { SPACE } from '../../../../shared/text/ascii.ts';
import { LINE_FEED } from '../../../../shared/text/codec.ts';

const LINE_BREAK = Buffer.from('\n');
const FRAME_START = /^([1-9]\d{0,6}) <\d{1,3}>/;
const MAX_FRAME_START = 14;

/** Whether the text is syslog framed by octet counts (RFC 6587) with no line break after its first frame. */
export function isOctetCounted(head: Buffer): boolean {
  const count = FRAME_START.exec(head.toString('latin1', 0, MAX_FRAME_START))?.[1];
  if (count === undefined) return false;
  const end = count.length + 1 + Number(count);
  return head[end - 1] !== LINE_FEED && FRAME_START.test(head.toString('latin1', end, end + MAX_FRAME_START));
}

/** Starts a line at each frame. After a wrong count, the rest of the line is left as it is. */
export function framesToLines(): (bytes: Buffer) => Buffer {
  let count = 0;
  /** The bytes left in the current frame; Infinity for up to the end of the line. */
  let remaining = 0;
  let previous = LINE_FEED;
  return (bytes) => {
    const pieces: Buffer[] = [];
    let taken = 0;
    for (let at = 0; at < bytes.length; previous = bytes[at++]!) {
      const byte = bytes[at]!;
      if (remaining > 0) {
        remaining = remaining === Infinity && byte === LINE_FEED ? 0 : remaining - 1;
      } else if (byte >= 48 && byte <= 57) {
        if (count === 0 && previous !== LINE_FEED) {
          pieces.push(bytes.subarray(taken, at), LINE_BREAK);
          taken = at;
        }
        count = count * 10 + byte - 48;
      } else {
        if (byte !== LINE_FEED) remaining = byte === SPACE && count > 0 ? count : Infinity;
        count = 0;
      }
    }
    return Buffer.concat([...pieces, bytes.subarray(taken)]);
  };
}
