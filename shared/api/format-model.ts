// What the window knows of formats: their list, and a format file while it is edited.
import type { Row } from './model.ts';

export interface FormatSummary {
  name: string;
  title: string;
  /** The file of a user's format; null for a built-in one. */
  file: string | null;
}

export interface FormatError {
  /** In the format file, from 1. */
  line: number;
  message: string;
}

export interface FormatDraft {
  text: string;
  /** The file that the text came from, if the format is already the user's own. */
  file: string | null;
}

export interface PreviewLine {
  offset: number;
  text: string;
  /** `untimed`: it matches, but its timestamp cannot be parsed. `continuation`: it belongs to the entry above. */
  kind: 'entry' | 'untimed' | 'continuation' | 'unmatched';
  /** What the entry that the line starts holds, with the first line of its message. */
  entry: Pick<Row, 'time' | 'level' | 'message' | 'fields'> | null;
}

export interface FormatPreview {
  mistakes: FormatError[];
  /** Sampled across the source. Null when the text is no format. */
  lines: PreviewLine[] | null;
}
