/** A line taken from somewhere in a source, without its line break, byte-order mark and ANSI codes. */
export interface SampleLine {
  offset: number;
  bytes: Uint8Array;
  text: string;
}

export const isUnindented = (line: SampleLine): boolean => line.bytes.length > 0 && line.bytes[0]! > 32;
