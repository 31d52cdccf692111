// What is stored between runs: bookmarks, highlight rules, saved queries and tabs.
import type { Level } from '../entry/level.ts';
import type { Micros } from '../time/micros.ts';
import type { FileRequest } from './launch.ts';
import type { Position, ViewSpec } from './model.ts';

/** Names an entry in a way that holds when its file grows, is rotated or loses its beginning. */
export interface EntryAnchor {
  /** Stands for a file with all its rotations, or for a stream. */
  set: string;
  offset: number;
  time: Micros | null;
  /** When the file had last been written, in milliseconds since 1970. */
  modified: number;
  /** The start of the entry's first line, in base 64. */
  head: string;
  /** A digest of the bytes just before it, which tells equal lines apart. */
  before: string;
}

export interface Bookmark {
  id: string;
  anchor: EntryAnchor;
  level: Level | null;
  /** The start of the message, which stays when the entry is gone. */
  excerpt: string;
  note: string;
}

export type BookmarkLocation =
  | { kind: 'here'; position: Position }
  /** In a rotation that is not open. Compressed ones have not been searched, so then it is not `certain`. */
  | { kind: 'rotated'; paths: string[]; certain: boolean }
  /** The log is still being decompressed. */
  | { kind: 'pending' }
  | { kind: 'gone' };

export type LocatedBookmark = Bookmark & { place: BookmarkLocation };

export const HIGHLIGHT_COLOURS = ['violet', 'teal', 'green', 'orange', 'pink'] as const;

export type HighlightColour = (typeof HIGHLIGHT_COLOURS)[number];

/** Colours the entries that match. Where several rules apply to one row or word, the first wins. */
export interface Highlight {
  query: string;
  colour: HighlightColour;
  /** Colours the text that the query's terms match, and not the row. */
  words?: boolean;
  disabled?: boolean;
}

export type WordHighlight = readonly [start: number, end: number, colour: HighlightColour];

export interface SavedQuery {
  name: string;
  query: string;
}

/** A highlight is identified by its query, and a saved query by its name. */
export type WorkspaceChange =
  /** `replaces` is the rule's earlier query, if that has been edited. */
  | { kind: 'putHighlight'; highlight: Highlight; replaces?: string }
  | { kind: 'moveHighlight'; query: string; index: number }
  | { kind: 'removeHighlight'; query: string }
  | { kind: 'putQuery'; saved: SavedQuery }
  | { kind: 'removeQuery'; name: string };

export interface Workspace {
  highlights: Highlight[];
  queries: SavedQuery[];
}

export interface ColumnChoice {
  id: string;
  visible?: boolean;
  width?: number;
  pinned?: boolean;
  /** Its place among the columns that the user has ordered, from 0. */
  order?: number;
}

/** The columns last chosen for a format, with which its other logs open. */
export interface ColumnLayout {
  /** The names of the log's formats. */
  format: string;
  /** Some of the log's field names, since unrelated logs share a format such as JSON. */
  fields: string[];
  columns: ColumnChoice[];
}

export interface StoredSplit {
  isOpen: boolean;
  /** The share of the height that the matches take. */
  share: number;
}

/** Stored with both of two tabs that stand side by side. */
export interface StoredPair {
  /** The other tab's `tabKey`. */
  other: string;
  isLeft: boolean;
  scrollsTogether: boolean;
  /** The share of the width that the right one takes. */
  share: number;
}

/** A term that is switched off, and so is not in the query. `index` is its place among all the filter's terms. */
export interface DisabledTerm {
  term: string;
  index: number;
}

export interface TabContent {
  name: string;
  files: FileRequest;
  /** Only ever offered, for the user to run again. */
  commands: string[];
  /** Whether it has a command or a pipe, which is never opened automatically. */
  hasStreams: boolean;
  view: Omit<ViewSpec, 'hidden'>;
  /** The names of the sets that are switched off. */
  hidden: string[];
  columns: ColumnChoice[];
  split?: StoredSplit;
  pair?: StoredPair;
  disabledTerms?: DisabledTerm[];
  follows: boolean;
  /** Of the entry at its anchor, in pixels. */
  top: number;
}

export interface StoredTab extends TabContent {
  /** A closed tab is kept for its columns. */
  isOpen: boolean;
  anchor: EntryAnchor | null;
}

/** Tabs of the same files and commands are one in the store. */
export const tabKey = ({ files, commands }: Pick<TabContent, 'files' | 'commands'>): string =>
  JSON.stringify([files.paths, files.include ?? [], files.exclude ?? [], commands]);

export interface CommandLine {
  text: string;
  /** The aspects of the view that the command cannot express. */
  caveats: string[];
}
