import type { FieldValue } from '../entry/entry.ts';
import type { LevelCode } from '../entry/level.ts';
import type { Codec } from '../text/codec.ts';
import type { Layout } from '../time/layout.ts';
import type { Stamp } from '../time/stamp.ts';
import type { StampReader } from '../time/stamp-reader.ts';
import type { HeadProgram } from './pattern/head-program.ts';
import type { HidingMark } from './structure/structure.ts';

/** The dependencies of a `Syntax`. `readStamp` fills `stamp`. */
export interface SyntaxTools {
  codec: Codec;
  layouts: Layout[];
  stamp: Stamp;
  readStamp: StampReader;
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
  /** Whether `readHead` accepts every line in which `find` succeeds. */
  readonly provesHead: boolean;
  /** False does not mean that the field is absent: the caller must fall back to the field's reader. */
  find(bytes: Uint8Array, start: number, end: number): boolean;
}

/** A program with which the native addon finds a field in many lines at once. */
export interface FieldProgram {
  /** Captures the field in its value slot. It matches only lines that start an entry. */
  program: HeadProgram;
  /** The field's value, from the captured bytes. On undefined the caller must fall back to the field's reader. */
  valueAt(bytes: Uint8Array, start: number, end: number): FieldValue | undefined;
}

/** Which parts of a field are certain to occur in an entry's raw bytes, and so can be used in a literal search. */
export type Spelling = 'nothing' | 'value' | 'escapable value' | 'name and value';

/** Parses single lines of one kind: by pattern, as JSON or as logfmt. Lines come without line breaks and ANSI codes. */
export interface Syntax {
  /** Whether the last `readHead` left a stamp in the tools' `stamp`. */
  readonly stamped: boolean;
  /** The level that the last `readHead` found. */
  readonly level: LevelCode;
  /** Whether the last `readBody` returned the whole record as the message, because it has no message key. */
  readonly messageIsRecord?: boolean;
  /** Whether text is written with JSON's backslash escapes, so that the raw bytes may differ from the decoded text. */
  readonly escapesText: boolean;

  /**
   * Whether the line is in this format. Reads only as far as the time and level, and allocates nothing: the hot path.
   */
  readHead(bytes: Uint8Array, start: number, end: number): boolean;
  /** For a line that `readHead` accepted: adds its fields and returns its message. */
  readBody(bytes: Uint8Array, start: number, end: number, fields: Map<string, FieldValue>): string;
  /** Sets `span` to the bytes of the message that `readBody` would return. False unless it surely occurs verbatim. */
  findMessage?(bytes: Uint8Array, start: number, end: number, span: { start: number; end: number }): boolean;
  /** Gives what `readBody` would, for one field and faster. */
  fieldReader(name: string): LineFieldReader;
  /** Null for a field whose values never occur verbatim. */
  fieldSpan?(name: string): FieldSpan | null;
  spelling(field: string): Spelling;
  /** A line without any of these has no `decodedText`. */
  readonly hidingMarks?: readonly HidingMark[];
  /** Text that the line holds in an encoded form, which a search of the raw line would miss; null for none. */
  hiddenText?(bytes: Uint8Array, start: number, end: number): string | null;
  /** True only if `readHead` would be, and far cheaper. */
  surelyRecognises?(bytes: Uint8Array, start: number, end: number): boolean;
  /** `readHead` as a program for the native addon; null if it cannot be expressed as one. */
  headProgram?(): HeadProgram | null;
  /** False if the last `readHead` took its time or level from a different key than that program would. */
  readonly isTypical?: boolean;
  fieldProgram?(name: string): FieldProgram | null;
  /** `findMessage` as a program for the native addon. */
  messageProgram?(): HeadProgram | null;
}
