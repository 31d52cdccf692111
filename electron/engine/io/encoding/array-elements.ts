import { BACKSLASH, CLOSE_ARRAY, CLOSE_OBJECT, OPEN_ARRAY, OPEN_OBJECT, QUOTE } from '../../../../shared/text/ascii.ts';
import { LINE_FEED } from '../../../../shared/text/codec.ts';

const LINE_BREAK = Buffer.from('\n');
/** Indentation distinguishes an element from the object around its array. */
const INDENTED_BREAK = Buffer.from('\n  ');

/**
 * Starts a line at each object of the first array in a text, which may come in pieces cut anywhere. It only adds white
 * space, and only outside strings, so the text stays the same JSON. What follows the array or its line is left as it is.
 */
export function elementsToLines(): (bytes: Buffer) => Buffer {
  let depth = 0;
  /** The depth within the array: 0 until it opens, and above 1 if an object holds it. */
  let arrayDepth = 0;
  let hasElements = false;
  let isInString = false;
  let isEscaped = false;
  let isDone = false;

  function breakBefore(byte: number): Buffer | null {
    if (isInString) {
      isInString = isEscaped || byte !== QUOTE;
      isEscaped = !isEscaped && byte === BACKSLASH;
    } else if (byte === QUOTE) {
      isInString = true;
    } else if (byte === OPEN_ARRAY) {
      depth++;
      arrayDepth ||= depth;
    } else if (byte === OPEN_OBJECT) {
      if (depth++ !== arrayDepth || arrayDepth === 0) return null;
      if (arrayDepth > 1) return INDENTED_BREAK;
      if (hasElements) return LINE_BREAK;
      hasElements = true;
    } else if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) {
      isDone = depth-- === arrayDepth;
      if (isDone && arrayDepth > 1) return LINE_BREAK;
    }
    return null;
  }

  return (bytes) => {
    const pieces: Buffer[] = [];
    let taken = 0;
    for (let at = 0; at < bytes.length && !isDone; at++) {
      isDone = depth > 0 && bytes[at] === LINE_FEED;
      const lineBreak = breakBefore(bytes[at]!);
      if (lineBreak === null) continue;
      pieces.push(bytes.subarray(taken, at), lineBreak);
      taken = at;
    }
    return Buffer.concat([...pieces, bytes.subarray(taken)]);
  };
}
