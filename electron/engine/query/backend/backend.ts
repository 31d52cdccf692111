// What a window needs of a log, wherever its entries are kept. Byte sources are one backend; a database can be another.
// Whatever may read entries is asynchronous, and rejects with a `cancelled` error once its context's signal aborts.
import type {
  Completion,
  Cursor,
  CursorRange,
  Direction,
  EntryDetail,
  JumpResult,
  LogId,
  LogRequest,
  LogState,
  Page,
  Position,
  ScrollMark,
  Search,
  SearchResult,
  Target,
  ViewId,
  ViewSpec,
  ViewState,
} from '../../../../shared/api/model.ts';
import type { SortedPage, SortedRequest } from '../../../../shared/api/sort-model.ts';
import type {
  FieldCounts,
  FieldSeries,
  LevelCounts,
  SeriesRequest,
  Timeline,
  TimelineRequest,
} from '../../../../shared/api/stats-model.ts';
import type { Highlight } from '../../../../shared/api/workspace-model.ts';
import type { Query } from '../../../../shared/query/query.ts';
import type { Micros } from '../../../../shared/time/micros.ts';
import type { TimeContext } from '../../../../shared/time/typed-time.ts';
import type { Warning } from '../../../../shared/warning.ts';
import type { CallContext } from '../../io/async/call-context.ts';
import type { Emitter } from '../../io/async/emitter.ts';
import type { Log } from '../log/log.ts';
import type { View } from '../view/view.ts';

/** Opens what a request names. The caller closes the result, also if it has cancelled meanwhile. */
export type OpenBackend = (id: LogId, request: LogRequest, context: CallContext) => Promise<Backend>;

/** One open log. Its cursors are its own, within the encoding of `shared/api/cursor.ts`. */
export interface Backend {
  readonly id: LogId;
  /** Emits when `state` may have changed. */
  readonly changes: Emitter;
  /** Rises when earlier cursors and positions become invalid. */
  readonly generation: number;
  /** For features that need the bytes, such as bookmarks and parse settings. Null if the log is not read from files. */
  readonly files: Log | null;

  state(): Promise<LogState>;
  /** `near` is where rows will be read first. A syntax error in the query is a `usage` error. */
  openView(id: ViewId, spec: ViewSpec, near: Cursor, context: CallContext): Promise<BackendView>;
  readEntry(position: Position, context: CallContext): Promise<EntryDetail>;
  /** What is needed to parse a typed time. A time of day and `+5m` count from `reference`. */
  timeContext(zone: string | null, reference: Micros | null, context: CallContext): Promise<TimeContext>;
  /** Field names, or with `field` its values, that contain `typed`. */
  listCompletions(field: string | undefined, typed: string, context: CallContext): Promise<Completion[]>;
  /** Without `files`: a local copy of the entries that pass, or of a sample of many. The caller closes it. */
  sample?(spec: ViewSpec, context: CallContext): Promise<Log>;
  /** Checks now for new or changed entries. It does not reject: a failure is a warning in `state`. */
  refresh(): Promise<void>;
  /** Called after its views are closed. */
  close(): void;
}

export interface PageRequest {
  from: Cursor;
  direction: Direction;
  /** The maximum number of rows. */
  count: number;
  /** A query whose matches are marked, besides those of the view's own. */
  highlight: Query | null;
  rules: readonly Highlight[];
}

export interface CopyRequest {
  /** By default, the whole view. */
  run?: CursorRange | undefined;
  /** Only so many of the first entries. */
  head?: number;
  /** More entries are a `usage` error. */
  max?: number;
}

/** A backend's entries that pass a query and a range. `shared/api/methods.ts` says what each result means. */
export interface BackendView {
  /** Emits when `state` may have changed. */
  readonly changes: Emitter;
  /** As `Backend.files`, for features such as context and saving the entries' own bytes. */
  readonly files: View | null;
  /** Without `files`: what it was opened with, for the command that gives the same entries. */
  readonly spec?: ViewSpec;

  /** The last known state. It reads nothing. */
  state(): ViewState;
  readPage(request: PageRequest, context: CallContext): Promise<Page>;
  /** The group of entries that starts at a position; null if there is none, as in an ungrouped view. */
  readGroup(position: Position, context: CallContext): Promise<EntryDetail | null>;
  /** Seeks to a time or another target. Without `confirm`, a time may be found by a quick, inexact method. */
  locate(target: Target, confirm: boolean, context: CallContext): Promise<JumpResult>;
  fractionAt(cursor: Cursor, context: CallContext): Promise<number>;
  findEntry(search: Search, context: CallContext): Promise<SearchResult | null>;
  /** Without `until`, up to the end. */
  countEntries(from: Cursor, until: Cursor | undefined, context: CallContext): Promise<number>;
  countTimeline(request: TimelineRequest, context: CallContext): Promise<Timeline | null>;
  countFields(fields: string[], context: CallContext): Promise<FieldCounts[]>;
  /** A backend that cannot chart a field, or sort, leaves these out, and the window says so. */
  countSeries?(request: SeriesRequest, context: CallContext): Promise<FieldSeries>;
  readSorted?(request: SortedRequest, context: CallContext): Promise<SortedPage>;
  /** Without `files`, these four stand in for what is otherwise read from them. */
  countLevels?(context: CallContext): Promise<LevelCounts>;
  markMatches?(matches: BackendView, context: CallContext): Promise<ScrollMark[]>;
  checkQuery?(context: CallContext): Promise<Warning[]>;
  /** A view of all of a local copy of some entries. The caller closes it and its log. */
  copy?(request: CopyRequest, context: CallContext): Promise<View>;
  close(): void;
}
