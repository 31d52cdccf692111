// Each change names one item and is applied to what is stored then, so windows that share a configuration folder
// keep each other's changes.
import type { ExportOptions } from './export-model.ts';
import type { FileRequest } from './launch.ts';
import type { LogId, Position, ViewId } from './model.ts';
import type {
  ColumnLayout,
  CommandLine,
  EntryAnchor,
  LocatedBookmark,
  StoredTab,
  TabContent,
  Workspace,
  WorkspaceChange,
} from './workspace-model.ts';

export interface WorkspaceMethods {
  readWorkspace(params: null): Workspace;
  changeWorkspace(params: WorkspaceChange): Workspace;
  /** Warnings about stored files that were set aside, or could not be written. Each is returned once. */
  takeStoreWarnings(params: null): string[];

  /** The bookmarks of a log's sets, in the order of time, each with where its entry is now. */
  listBookmarks(params: { log: LogId }): LocatedBookmark[];
  /** Returns its id. An entry has one bookmark at most; without `note`, one that it has keeps its own. */
  addBookmark(params: { log: LogId; position: Position; note?: string }): string;
  changeBookmark(params: { id: string; note: string }): null;
  removeBookmark(params: { id: string }): null;

  /** Newest first. */
  readLayouts(params: null): ColumnLayout[];
  /** Replaces the layout of such logs; one without columns removes it. Returns all layouts. */
  storeLayout(params: ColumnLayout): ColumnLayout[];

  /** `active` is a `tabKey`. */
  readTabs(params: null): { tabs: StoredTab[]; active: string | null };
  /** Without `position`, the tab keeps its anchor. */
  storeTab(params: { log: LogId; tab: TabContent; position?: Position; active: boolean }): null;
  storeTabClosed(params: Pick<TabContent, 'files' | 'commands'>): null;
  /** Null if the entry is in none of the log's sources. May wait for decompression. */
  findAnchor(params: { log: LogId; anchor: EntryAnchor }): Position | null;

  /** The `kerf slice` line that prints the view's entries, quoted for the shell of the engine's machine. */
  writeCommand(
    params: { view: ViewId; files: FileRequest; context?: number; out?: string } & ExportOptions,
  ): CommandLine;
}
