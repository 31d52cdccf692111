import type { FieldValue } from '../../../entry/entry.ts';
import type { LevelCode } from '../../../entry/level.ts';

/** Reads one kind of record of several lines. `record` is the record's lines, from its first. */
export interface RecordReader {
  /** The characters that a record's first line can begin with, if they are few. Other lines are not decoded. */
  firstCharacters?: string;
  /** `neighbour` gives the line above or below, or an empty text at an end of the source. */
  startsRecord(line: string, neighbour: (side: 'above' | 'below') => string): boolean;
  /** The text of its timestamp. It reads no more lines than it must. */
  timestampOf(record: Iterable<string>): string | undefined;
  levelOf?(record: Iterable<string>): LevelCode;
  /** Adds its fields and returns its message. */
  readBody(record: string[], fields: Map<string, FieldValue>): string;
}
