import type { FieldValue } from '../entry/entry.ts';
import type { LevelCode } from '../entry/level.ts';
import type { Codec } from '../text/codec.ts';
import type { Layout } from '../time/layout.ts';
import type { Stamp } from '../time/stamp.ts';
import type { StampReader } from '../time/stamp-reader.ts';
import type { HeadProgram } from './pattern/head-program.ts';
import type { HidingMark } from './structure/structure.ts';

/** What a syntax is given to work with. `readStamp` fills `stamp`. */
export interface SyntaxTools {
  codec: Codec;
  layouts: Layout[];
  stamp: Stamp;
  readStamp: StampReader;
}

/** Reads one field from an entry's first line, `bytes[start, end)`. */
export type LineFieldReader = (bytes: Uint8Array, start: number, end: number) => FieldValue | undefined;

/** Finds a field's value where it stands in an entry's first line just as it reads, so that it needs no string. */
export interface FieldSpan {
  /** Set by a `find` that succeeds. */
  start: number;
  end: number;
  /** Whether the value is text even if it is spelled like a number. */
  isText: boolean;
  /** Whether `readHead` accepts every line in which `find` succeeds. */
  readonly provesHead: boolean;
  /** False says only that the field's reader must be asked. */
  find(bytes: Uint8Array, start: number, end: number): boolean;
}

/** Has the addon find a field in many lines at once. */
export interface FieldProgram {
  /** Its value's slot holds the field. It matches only lines that start an entry. */
  program: HeadProgram;
  /** What the field's reader would give, from the place found. Undefined says only that the reader must be asked. */
  valueAt(bytes: Uint8Array, start: number, end: number): FieldValue | undefined;
}

/** What of a field surely stands in the bytes of an entry that has it, and so can be searched for. */
export type Spelling = 'nothing' | 'value' | 'escapable value' | 'name and value';

/** How the lines of one kind of format are taken apart. Lines come without line breaks and ANSI codes. */
export interface Syntax {
  /** Whether the last `readHead` left a stamp in the tools' `stamp`. */
  readonly stamped: boolean;
  /** The level that the last `readHead` found. */
  readonly level: LevelCode;
  /** Whether the last `readBody` gave the record itself, for want of a message in it. */
  readonly messageIsRecord?: boolean;
  /** Whether text is written with JSON's backslash escapes, so that its bytes may differ from what it says. */
  readonly escapesText: boolean;

  /** Whether the line is one of this format's. The hot path: it reads no further than it must and allocates nothing. */
  readHead(bytes: Uint8Array, start: number, end: number): boolean;
  /** For a line that `readHead` accepted: adds its fields and returns its message. */
  readBody(bytes: Uint8Array, start: number, end: number, fields: Map<string, FieldValue>): string;
  /** Puts in `span` where the line spells what `readBody` would return, just so. False if it doesn't, or in doubt. */
  findMessage?(bytes: Uint8Array, start: number, end: number, span: { start: number; end: number }): boolean;
  /** Gives what `readBody` would, for one field and faster. */
  fieldReader(name: string): LineFieldReader;
  /** Null for a field whose values are never plain to see. */
  fieldSpan?(name: string): FieldSpan | null;
  spelling(field: string): Spelling;
  /** A line without any of these has no `hiddenText`. */
  readonly hidingMarks?: readonly HidingMark[];
  /** What the line says in a form that a search of its text would miss, if anything. */
  hiddenText?(bytes: Uint8Array, start: number, end: number): string | null;
  /** True only if `readHead` would be, and far cheaper. */
  surelyRecognises?(bytes: Uint8Array, start: number, end: number): boolean;
  /** `readHead` as a program for the addon, where it can be put that way. */
  headProgram?(): HeadProgram | null;
  /** False if the last `readHead` took its time or level from elsewhere than that program does. */
  readonly isTypical?: boolean;
  fieldProgram?(name: string): FieldProgram | null;
  /** `findMessage` for the addon. */
  messageProgram?(): HeadProgram | null;
}
