import type { FieldValue } from '../../../entry/entry.ts';
import type { LevelCode } from '../../../entry/level.ts';
import type { Codec } from '../../../text/codec.ts';
import type { Layout } from '../../../time/layout.ts';
import type { Timestamp } from '../../../time/timestamp.ts';
import type { TimestampReader } from '../../../time/timestamp-reader.ts';
import type { Format } from '../../definition/format.ts';
import type { HeaderProgram } from '../matcher/header-program.ts';
import type { DecodeMarker } from './structure.ts';

/** The dependencies of a `Syntax`. `readTimestamp` fills `timestamp`. */
export interface SyntaxTools {
  codec: Codec;
  layouts: Layout[];
  timestamp: Timestamp;
  readTimestamp: TimestampReader;
}

/** Reads one field from an entry's first line, `bytes[start, end)`. */
export type LineFieldReader = (bytes: Uint8Array, start: number, end: number) => FieldValue | undefined;

/** Locates a field's value in an entry's first line when it needs no decoding, so that it can be compared as bytes. */
export interface FieldSpan {
  /** Set by a `find` that succeeds. */
  start: number;
  end: number;
  /** Whether the value is text even if it looks like a number. */
  isText: boolean;
  /** Whether `readHeader` accepts every line in which `find` succeeds. */
  readonly impliesHeader: boolean;
  /** False does not mean that the field is absent: the caller must fall back to the field's reader. */
  find(bytes: Uint8Array, start: number, end: number): boolean;
}

/** A program with which the native addon finds a field in many lines at once. */
export interface FieldProgram {
  /** Captures the field in its value slot. It matches only lines that start an entry. */
  program: HeaderProgram;
  /** The field's value, from the captured bytes. On undefined the caller must fall back to the field's reader. */
  valueAt(bytes: Uint8Array, start: number, end: number): FieldValue | undefined;
}

/** Which parts of a field are certain to occur in an entry's raw bytes, and so can be used in a literal search. */
export type VerbatimParts = 'nothing' | 'value' | 'escapable value' | 'name and value';

/** Parses single lines of one kind: by pattern, as JSON or as logfmt. Lines come without line breaks and ANSI codes. */
export interface Syntax {
  /** Where there are several formats: the one that took the line last given to `readHeader`. */
  readonly format?: Format;
  /** Whether the last `readHeader` left a timestamp in the tools' `timestamp`. */
  readonly timestamped: boolean;
  /** The level that the last `readHeader` found. */
  readonly level: LevelCode;
  /** Whether the last `readBody` returned the whole record as the message, because it has no message key. */
  readonly messageIsRecord?: boolean;
  /** Whether text is written with JSON's backslash escapes, so that the raw bytes may differ from the decoded text. */
  readonly escapesText: boolean;

  /**
   * Whether the line is in this format. Reads only as far as the time and level, and allocates nothing: the hot path.
   */
  readHeader(bytes: Uint8Array, start: number, end: number): boolean;
  /** For a line that `readHeader` accepted: adds its fields and returns its message. */
  readBody(bytes: Uint8Array, start: number, end: number, fields: Map<string, FieldValue>): string;
  /** Sets `span` to the bytes of the message that `readBody` would return. False unless it surely occurs verbatim. */
  findMessage?(bytes: Uint8Array, start: number, end: number, span: { start: number; end: number }): boolean;
  /** Gives what `readBody` would, for one field and faster. */
  fieldReader(name: string): LineFieldReader;
  /** Null for a field whose values never occur verbatim. */
  fieldSpan?(name: string): FieldSpan | null;
  verbatimParts(field: string): VerbatimParts;
  /** A line without any of these has no `decodedText`. */
  readonly decodeMarkers?: readonly DecodeMarker[];
  /** Text that the line holds in an encoded form, which a search of the raw line would miss; null for none. */
  decodedText?(bytes: Uint8Array, start: number, end: number): string | null;
  /** True only if `readHeader` would be, and far cheaper. */
  surelyRecognises?(bytes: Uint8Array, start: number, end: number): boolean;
  /** `readHeader` as a program for the native addon; null if it cannot be expressed as one. */
  headerProgram?(): HeaderProgram | null;
  /** False if the last `readHeader` took its time or level from a different key than that program would. */
  readonly isCacheable?: boolean;
  fieldProgram?(name: string): FieldProgram | null;
  /** `findMessage` as a program for the native addon. */
  messageProgram?(): HeaderProgram | null;
}
