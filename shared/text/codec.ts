/** An ASCII-compatible encoding, so that the parsers' byte loops work without decoding. */
export interface Codec {
  readonly name: string;
  /** Bytes that are not valid become U+FFFD. */
  decode(bytes: Uint8Array, start: number, end: number): string;
  encode(text: string): Uint8Array;
}

export const isAscii = (text: string): boolean => !/[\u0080-\uffff]/.test(text);

export const LINE_FEED = 10;
export const CARRIAGE_RETURN = 13;
export const ESCAPE = 27;

/** Where the line that starts at `start` stops, without its line break. */
export function endOfLine(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] !== LINE_FEED) at++;
  return withoutReturn(bytes, start, at);
}

export const withoutReturn = (bytes: Uint8Array, start: number, end: number): number =>
  end > start && bytes[end - 1] === CARRIAGE_RETURN ? end - 1 : end;

export function includesByte(bytes: Uint8Array, start: number, end: number, byte: number): boolean {
  for (let i = start; i < end; i++) if (bytes[i] === byte) return true;
  return false;
}
