import type { FieldValue } from '../../../entry/entry.ts';
import type { LevelCode } from '../../../entry/level.ts';
import type { Codec } from '../../../text/codec.ts';
import type { Format } from '../../definition/format.ts';
import type { Span } from './line-text.ts';
import type { VerbatimParts } from './syntax.ts';
import type { SourceReader } from './source-reader.ts';

/** A cursor on one line at a time, without its line break and ANSI codes. Moving it invalidates the previous bytes. */
export interface Lines extends Span {
  readonly offset: number;
  readonly source: SourceReader;
  readonly timesOnly: boolean;
  /** After false, the cursor must be rewound before its line is looked at. */
  next(): boolean;
  previous(): boolean;
  /** Returns to the line on which the cursor was opened. */
  rewind(): void;
}

/**
 * A literal whose presence means that an entry must be decoded before it is searched: its text may not occur verbatim.
 */
export interface DecodeMarker {
  text: string;
  /** Returns false for an occurrence that needs no decoding. */
  counts?: (bytes: Uint8Array, at: number) => boolean;
  /** For a search that cannot call `counts`: it is false right after this text, unless its first byte is doubled. */
  unlessAfter?: string;
  /** Set if decoding changes no other character, so that a text without it needs no decoding to be found. */
  onlyFor?: string;
}

export type LinesFieldReader = (lines: Lines) => FieldValue | undefined;

/**
 * Parses formats whose lines depend on other lines: tables, multi-line records and wrappers. Each method gets a cursor
 * on the line to parse, and may move it. `readHeader` uses nothing after its own entry, so in a growing source only the
 * last entry can change.
 */
export interface Structure {
  /**
   * Set by the last `readHeader`: whether the line was a header line, and whether it left a timestamp in the tools'
   * `timestamp`.
   */
  readonly recognised: boolean;
  readonly timestamped: boolean;
  readonly level: LevelCode;
  /** Where there are several formats: the one that took that line. */
  readonly format?: Format;
  /** For a wrapper, after `isUnmatched`: the line inside it. */
  readonly innerLine?: Span;
  /** Whether the last `readBody` returned the whole record as the message, because it has no message key. */
  readonly messageIsRecord: boolean;
  readonly escapesText: boolean;
  readonly decodeMarkers: readonly DecodeMarker[];

  /** Whether the line starts an entry. */
  readHeader(lines: Lines): boolean;
  /** For a line that `readHeader` has just not recognised: whether it is not a valid continuation line either. */
  isUnmatched(lines: Lines): boolean;
  /** After `readHeader`, with a cursor that ends with the entry: adds its fields and returns its whole message. */
  readBody(lines: Lines, fields: Map<string, FieldValue>): string;
  /** A fast path for one field. If it returns undefined, the caller falls back to `readBody`. */
  fieldReader?(name: string): LinesFieldReader;
  /** `field` may also be `message`. */
  verbatimParts(field: string): VerbatimParts;
  /** The entry's text with wrapping, quoting and escapes removed. */
  decodedText?(lines: Lines): string;
}

export const textOf = ({ bytes, start, end }: Span, codec: Codec): string => codec.decode(bytes, start, end);

/** The lines after the cursor's that pass the test, each preceded by a line break. */
export function followingText(lines: Lines, codec: Codec, passes?: (line: string) => boolean): string {
  let text = '';
  while (lines.next()) {
    const line = textOf(lines, codec);
    if (passes?.(line) ?? true) text += `\n${line}`;
  }
  return text;
}

/** The cursor's line and those after it. */
export const remainingText = (lines: Lines, codec: Codec): string => textOf(lines, codec) + followingText(lines, codec);
