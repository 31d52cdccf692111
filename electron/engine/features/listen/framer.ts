// The listener works on text with one character for each byte (Node's `latin1`), so that every byte is kept as it came.

export type MessageHandler = (message: string, isCut: boolean) => void;

const MAX_COUNT_LENGTH = 12;
const COUNT = new RegExp(String.raw`[1-9]\d{0,${MAX_COUNT_LENGTH - 1}} `, 'y');
const UNFINISHED_COUNT = new RegExp(String.raw`[1-9]\d{0,${MAX_COUNT_LENGTH - 1}}(?: (?:<\d{0,3})?)?$`, 'y');
const PRIORITY = /<\d{1,3}>/y;
/** The C library and Python end a message with a NUL. */
const TRAILER = /[\n\0]/g;

function matchEnd(expression: RegExp, text: string, at: number): number {
  expression.lastIndex = at;
  return expression.test(text) ? expression.lastIndex : -1;
}

/**
 * Splits one connection's bytes into messages, in either framing of RFC 6587. Octet counting starts at the first frame
 * that begins with a count and a priority; from then on a count alone is enough. A line that merely starts with a
 * number is not counted. It buffers at most one message.
 */
export class Framer {
  readonly #maxBytes: number;
  readonly #onMessage: MessageHandler;
  #isCounted = false;
  /** The beginning of a frame. */
  #buffered = '';
  /** What remains to be skipped of a truncated message: a number of bytes, or the rest of a line. */
  #skipped: number | 'line' = 0;

  constructor(maxBytes: number, onMessage: MessageHandler) {
    this.#maxBytes = maxBytes;
    this.#onMessage = onMessage;
  }

  push(bytes: string): void {
    const text = this.#buffered + bytes;
    let at = 0;
    while (at < text.length) {
      const next = this.#skipped === 0 ? this.#readFrame(text, at) : this.#skip(text, at);
      if (next < 0) break;
      at = next;
    }
    this.#buffered = text.slice(at);
  }

  /** The last line needs no line break if the sender closed the connection cleanly. */
  end(isOrderly: boolean): void {
    const start = this.#isCounted ? matchEnd(COUNT, this.#buffered, 0) : -1;
    if (this.#buffered !== '') this.#onMessage(this.#buffered.slice(Math.max(0, start)), start >= 0 || !isOrderly);
    this.#buffered = '';
  }

  /** Returns where the frame ends, or -1 if more must come first. */
  #readFrame(text: string, at: number): number {
    const first = text[at];
    if (first === '\n' || first === '\r' || first === '\0') return at + 1;
    if (first === '<') return this.#readLine(text, at);
    const start = matchEnd(COUNT, text, at);
    if ((start < 0 || !this.#isCounted) && matchEnd(UNFINISHED_COUNT, text, at) >= 0) return -1;
    this.#isCounted ||= start >= 0 && matchEnd(PRIORITY, text, start) >= 0;
    // If a frame has no count, fall back to line framing so that nothing is lost.
    if (!this.#isCounted || start < 0) return this.#readLine(text, at);

    const length = Number(text.slice(at, start - 1));
    const end = start + Math.min(length, this.#maxBytes);
    if (end > text.length) return -1;
    this.#skipped = start + length - end;
    this.#onMessage(text.slice(start, end), this.#skipped > 0);
    return end;
  }

  #readLine(text: string, at: number): number {
    const next = matchEnd(TRAILER, text, at);
    const isCut = (next < 0 ? text.length : next - 1) - at > this.#maxBytes;
    if (next < 0 && !isCut) return -1;
    if (isCut) this.#skipped = 'line';
    const end = isCut ? at + this.#maxBytes : next - 1;
    this.#onMessage(text.slice(at, end), isCut);
    return end;
  }

  #skip(text: string, at: number): number {
    if (this.#skipped === 'line') {
      const next = matchEnd(TRAILER, text, at);
      if (next >= 0) this.#skipped = 0;
      return next < 0 ? text.length : next;
    }
    const count = Math.min(this.#skipped, text.length - at);
    this.#skipped -= count;
    return at + count;
  }
}
