import { ByteBuilder } from '../../../../shared/format/parse/core/line-text.ts';
import { OTLP_ARRAYS } from '../../../../shared/format/parse/records/otlp-records.ts';
import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COMMA,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
} from '../../../../shared/text/ascii.ts';
import { CARRIAGE_RETURN, LINE_FEED } from '../../../../shared/text/codec.ts';

const KEYS = OTLP_ARRAYS.map((name) => new RegExp(`"${name}"\\s*:\\s*\\[$`));
const MAX_KEY_BYTES = 32;
const CLOSING = Buffer.from(']}');
/** A longer resource or scope is not repeated, so its records stay on one line. */
const MAX_HEADER_BYTES = 256 * 1024;

/**
 * Rewrites OTLP JSON batches as batches of one record each, a line for each, by repeating the resource and the scope
 * before every record. Any selection of those lines is valid OTLP again. Other lines pass unchanged, and the text may
 * come in pieces cut anywhere.
 */
export function batchesToLines(): (bytes: Buffer) => Buffer {
  /** The current line, without the finished elements of the open `OTLP_ARRAYS`. */
  const header = new ByteBuilder();
  /** For each of those arrays that is open, the length of `header` up to its bracket. */
  const arrays: number[] = [];
  let depth = 0;
  let isInString = false;
  let isEscaped = false;
  /** Whether the batch is pretty-printed. Its white space is then left out. */
  let isIndented = false;
  let previous = LINE_FEED;

  function reset(): void {
    header.end = arrays.length = depth = 0;
    isInString = isEscaped = isIndented = false;
  }

  function opensNextArray(): boolean {
    if (depth !== 2 * arrays.length + 2 || header.end >= MAX_HEADER_BYTES) return false;
    const tail = header.bytes.subarray(Math.max(0, header.end - MAX_KEY_BYTES), header.end);
    return KEYS[arrays.length]?.test(String.fromCharCode(...tail)) === true;
  }

  function track(byte: number): void {
    if (header.end < MAX_HEADER_BYTES && arrays.length < KEYS.length) header.addByte(byte);
    if (isInString) {
      isInString = isEscaped || byte !== QUOTE;
      isEscaped = !isEscaped && byte === BACKSLASH;
    } else if (byte === QUOTE) {
      isInString = true;
    } else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) {
      depth++;
      if (byte === OPEN_ARRAY && opensNextArray()) arrays.push(header.end);
    } else if (byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) {
      if (depth-- === 2 * arrays.length) arrays.pop();
      if (depth <= 0) reset();
    }
  }

  const output = new ByteBuilder();

  function take(byte: number): void {
    const isLineBreak = byte === LINE_FEED || byte === CARRIAGE_RETURN;
    isIndented ||= isLineBreak && previous === OPEN_OBJECT && header.end === 1;
    if (isIndented && !isInString && byte <= 32) return;
    // A batch that was cut off ends where the next begins.
    if (isIndented && previous === LINE_FEED && byte === OPEN_OBJECT) {
      output.addByte(LINE_FEED);
      reset();
    }
    if (byte === COMMA && !isInString && arrays.length > 0 && depth === 2 * arrays.length) {
      for (let open = arrays.length; open > 0; open--) output.add(CLOSING, 0, CLOSING.length);
      header.end = arrays.at(-1)!;
      output.addLine(header);
      return;
    }
    output.addByte(byte);
    if (byte === LINE_FEED) reset();
    else track(byte);
  }

  return (bytes) => {
    output.end = 0;
    for (let at = 0; at < bytes.length; at++) {
      take(bytes[at]!);
      previous = bytes[at]!;
    }
    return Buffer.from(output.bytes.subarray(0, output.end));
  };
}
