// The engine's typed API. Every call can be cancelled, and a failed one rejects with a `KerfError`.
// Names and keys are fixed by the released route; see `model.ts`.
import type { Prompt, PromptMethods } from './prompt-model.ts';
import type { SortedPage, SortedRequest } from './sort-model.ts';
import type { FieldCounts, FieldSeries, LevelCounts, SeriesRequest, Timeline, TimelineRequest } from './stats-model.ts';
import type { SqlMethods } from './sql-model.ts';
import type { SyslogMethods } from './syslog-model.ts';
import type { Warning } from '../warning.ts';
import type { Micros } from '../time/micros.ts';
import type { ComparisonReport, ComparisonRequest } from './comparison-model.ts';
import type { ExportOptions, RedactionPreview, ReportRequest } from './export-model.ts';
import type { ExtractionPreview } from './extraction-model.ts';
import type { AlertId, AlertSpec, AlertState, RuleRequest } from './alert-model.ts';
import type { FormatDraft, FormatPreview, FormatSummary } from './format-model.ts';
import type {
  Completion,
  Cursor,
  Direction,
  EntryDetail,
  FolderListing,
  JumpResult,
  LogId,
  LogRequest,
  LogState,
  Page,
  Position,
  ParseOverrides,
  CursorRange,
  SavedSlice,
  ScrollMark,
  Search,
  SearchResult,
  Settings,
  Target,
  TypedTime,
  ViewId,
  ViewSpec,
  ViewState,
} from './model.ts';
import type { ChangeReport, PatternList, PatternRequest } from './pattern-model.ts';
import type { WorkspaceMethods } from './workspace-methods.ts';
import type { Highlight } from './workspace-model.ts';

export interface Methods extends PromptMethods, SqlMethods, SyslogMethods, WorkspaceMethods {
  /** Detects the format and starts the index; returns without waiting for it. The log then tracks its sources' growth. */
  openLog(params: LogRequest): LogState;
  /** Closes the log's views too. */
  closeLog(params: { log: LogId }): null;
  /** Replaces all of a set's overrides, remembers them for its path, and reads it again. The log's generation rises. */
  changeReading(params: { log: LogId; set: number; wishes: ParseOverrides }): LogState;
  /** Stops a set's command, or runs it again and adds what it gives. */
  controlStream(params: { log: LogId; set: number; action: 'stop' | 'restart' }): null;
  /** Lets the waiting work fetch what it has asked for. With `whole`, every remote file is fetched and indexed. */
  fetchRemote(params: { log: LogId; whole: boolean }): null;

  /** Starts scanning outward from `near`. A syntax error in the query is a `usage` error with a column. */
  openView(params: { log: LogId; near?: Cursor } & ViewSpec): ViewState;
  /** Stops the view's scan. */
  closeView(params: { view: ViewId }): null;

  /** Never waits for the index or a scan. `highlight` is a second query to mark in the rows; `rules` tint them. */
  readRows(params: {
    view: ViewId;
    from: Cursor;
    direction: Direction;
    count: number;
    highlight?: string;
    rules?: readonly Highlight[];
  }): Page;
  /** A line, and a time with `confirm`, wait for the index and report its progress; the rest return at once. */
  locate(params: { view: ViewId; target: Target; confirm?: boolean }): JumpResult;
  /** Where a cursor lies on the scrollbar, from 0 to 1: the inverse of locating a fraction. */
  fractionAt(params: { view: ViewId; cursor: Cursor }): number;
  /**
   * Where on the view's scrollbar the entries of another view of its log lie, as far as they are scanned. With
   * `byEntries`, each entry takes the same share of it.
   */
  markMatches(params: { view: ViewId; matches: ViewId; byEntries?: boolean }): ScrollMark[];
  /** The same for single entries. Null for one that the view does not show. */
  markPositions(params: { view: ViewId; positions: Position[]; byEntries?: boolean }): (ScrollMark | null)[];
  /** The view's entries between two cursors, or from a cursor to the end, as far as they are scanned. */
  countEntries(params: { view: ViewId; from: Cursor } & Partial<CursorRange>): number;
  /** The nearest entry of the view beyond `from` that matches `query`, and the cursor just above it. Reports progress. */
  findEntry(params: { view: ViewId } & Search): SearchResult | null;

  /** Null if no entry has a time. Its progress carries partial answers; asking again reads only what is new. */
  countTimeline(params: TimelineRequest): Timeline | null;
  /** The values of some fields among the view's entries. Partial answers and asking again are as for the timeline. */
  countFields(params: { view: ViewId; fields: string[] }): FieldCounts[];
  /** A numeric field over time, inside and outside the view's range. Partial answers are as for the timeline. */
  countSeries(params: { view: ViewId } & SeriesRequest): FieldSeries;
  /** The view's rows by rank in a sort. Reports progress while it sorts; a newer call for the view cancels it. */
  readSorted(params: { view: ViewId } & SortedRequest): SortedPage;
  /** The errors and warnings among the view's entries. It reads least once the view's scan has ended. */
  countLevels(params: { view: ViewId }): LevelCounts;
  /** How many rows a view would have. It may read the whole log. */
  countMatches(params: { log: LogId } & ViewSpec): number;
  /** Names the fields of the view's query that no entry has, and the units that it assumes. It may read the whole log. */
  checkQuery(params: { view: ViewId }): Warning[];

  /** Adds to a view's rows the `count` entries on either side of one, whether they match or not. */
  showContext(params: { view: ViewId; position: Position; count: number }): null;
  /** Takes all context out of a view's rows. */
  hideContext(params: { view: ViewId }): null;

  /** What a regular expression would extract from the entry at `first` and from others across the log. */
  previewExtraction(params: { log: LogId; expression: string; first?: Position }): ExtractionPreview;
  /** Replaces the `extract` override of all a log's sets, and remembers it. Indexes and cursors stay valid. */
  changeExtraction(params: { log: LogId; extract: string[] }): LogState;

  /** With a grouped `view`, gives the whole group that begins there. */
  readEntry(params: { log: LogId; position: Position; view?: ViewId }): EntryDetail;
  /** Reads a typed time. A time of day and `+5m` count from `reference`, the current row's time. */
  readTime(params: { log: LogId; text: string; reference: Micros | null; zone?: string | null }): TypedTime;
  /** Field names, or with `field` its values, that contain `typed`; the most frequent in a sample first. */
  listCompletions(params: { log: LogId; field?: string; typed: string }): Completion[];

  /** Clusters the matching entries into patterns. Its progress carries partial answers. */
  listPatterns(params: { log: LogId } & PatternRequest): PatternList;
  /** Compares the matching entries of the range with those outside it. Its progress carries partial answers. */
  findChanges(params: { log: LogId } & ViewSpec): ChangeReport;
  /** Compares the matching entries with those of other logs, which are open only meanwhile. Reports progress. */
  compareLogs(params: { log: LogId } & ComparisonRequest): ComparisonReport;

  /** The raw text of the view's entries between two cursors. Too much for a clipboard is a `failure` that says so. */
  copyText(params: { view: ViewId; run: CursorRange }): { text: string; entries: number };
  /** Saves the view, or a part of it. Reports progress; a cancelled or failed save leaves `path` as it was. */
  saveSlice(
    params: {
      view: ViewId;
      run?: CursorRange;
      path: string;
      /** Refuses an s3:// address at which there is an object. */
      keepsObject?: boolean;
    } & ExportOptions,
  ): SavedSlice;
  /** The text of a report, for the clipboard. Reports progress. */
  writeReport(params: ReportRequest): { text: string; entries: number };
  saveReport(params: ReportRequest & { path: string }): SavedSlice;
  /** What redaction does to the first entries of the view, or of a part of it. */
  previewRedaction(params: { view: ViewId; run?: CursorRange }): RedactionPreview;
  /** The file of the user's own names and expressions for redaction, or a template for it. */
  readRedactionRules(params: null): { path: string; text: string };
  /** Fails, and stores nothing, if the text has an error. */
  saveRedactionRules(params: { text: string }): null;

  /** Watches what arrives in a log from now on, until stopped or the log is closed. Waits for decompression first. */
  startAlert(params: AlertSpec): AlertState;
  /** Sends a test alert to each of its addresses. */
  testAlert(params: AlertSpec): null;
  stopAlert(params: { alert: AlertId }): null;
  /** The text of a rules file with which `kerf watch` raises the same alerts. */
  draftRules(params: { rules: RuleRequest[] }): string;
  saveRules(params: { rules: RuleRequest[]; path: string }): null;

  /** The user's own first. */
  listFormats(params: null): FormatSummary[];
  /** A source's current parse settings, as the text of a format file. */
  draftFormat(params: { log: LogId; source: number }): FormatDraft;
  /** Lines from across a source as the text of a format file reads them. Changes nothing. */
  previewFormat(params: { log: LogId; source: number; text: string; zone?: string; year?: number }): FormatPreview;
  /** Stores a format of the user's own, with a sample from the source if it has none. */
  saveFormat(params: { log: LogId; source: number; draft: FormatDraft }): FormatSummary;

  /** Lists a local folder, by default the working one, or what lies under an address, which may connect to it. */
  listFolder(params: { path?: string }): FolderListing;
  /** Writes the sample log if need be, and returns its path. */
  writeSampleLog(params: null): string;
  readSettings(params: null): Settings;
  changeSettings(params: Partial<Settings>): Settings;
}

export type Method = keyof Methods;
export type Params<M extends Method> = Parameters<Methods[M]>[0];
export type Result<M extends Method> = ReturnType<Methods[M]>;

/** Pushed by the engine, at most about ten times a second for each log and view, and only when something changed. */
export type EngineEvent =
  | { kind: 'log'; state: LogState }
  | { kind: 'view'; state: ViewState }
  | { kind: 'alert'; state: AlertState }
  | { kind: 'prompt'; state: Prompt & { isOpen: boolean } };
