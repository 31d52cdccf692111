import type { FileRequest } from '../../../shared/api/launch.ts';
import type { LogId, LogState } from '../../../shared/api/model.ts';
import type { StoredTab } from '../../../shared/api/workspace-model.ts';
import { engine } from '../../platform/engine/connection.ts';
import { reportError, notify } from '../../platform/stores/notices.ts';
import { Store } from '../../ui/state/store.ts';
import { relocateRow, replacedSources } from '../log/replaced-sources.ts';
import { Folds } from '../rows/folds.ts';
import { RowFeed } from '../rows/row-feed.ts';
import { Viewport } from '../rows/viewport.ts';
import { Filter } from './filter.ts';
import { Follow } from './follow.ts';
import { Navigation } from './navigation.ts';
import { ParseSettings } from './parse-settings.ts';
import { createFeatureStates } from './per-tab.ts';
import { Selection } from './selection.ts';
import { Split } from './split.ts';
import { TabStorage } from './tab-storage.ts';
import { View } from './view.ts';

/**
 * One open log: its view, its loaded rows and the user's position. Features keep their own state with `perTab`.
 *
 * The upper pane of a split view is a `Tab` too, so that whatever draws or moves through rows serves both panes. It has
 * its own view, rows and position, and shares all else with its `owner`.
 */
export class Tab {
  readonly id: LogId;
  /** The tab in the tab bar: this one, unless it is the upper pane of a split view. */
  readonly owner: Tab;
  /** What it was opened from. Commands are left out, so that nothing can rerun them without the user's consent. */
  readonly files: FileRequest;
  readonly log: Store<LogState>;
  readonly viewport = new Viewport();
  readonly feed = new RowFeed(engine, this.viewport);
  readonly folds = new Folds();
  readonly view = new View(this);
  readonly selection = new Selection(this);
  readonly navigation = new Navigation(this);
  readonly follow = new Follow(this);
  readonly filter: Filter;
  readonly parseSettings: ParseSettings;
  readonly storage: TabStorage;
  readonly split: Split;

  constructor(log: LogState, files: FileRequest, stored?: StoredTab, owner?: Tab) {
    this.id = log.id;
    this.files = files;
    this.owner = owner ?? this;
    this.log = owner?.log ?? new Store(log);
    this.filter = owner?.filter ?? new Filter(this);
    this.parseSettings = owner?.parseSettings ?? new ParseSettings(this);
    this.storage = owner?.storage ?? new TabStorage(this);
    this.split = owner?.split ?? new Split(this, () => new Tab(log, files, undefined, this));
    if (owner) return;
    createFeatureStates(this);
    this.storage.start(stored);
    void this.view.reopen();
  }

  /** The pane that commands on entries apply to: the tab itself, unless the user is in the whole log of a split view. */
  get activePane(): Tab {
    return this.split.state.activePane;
  }

  /** From top to bottom. */
  get panes(): Tab[] {
    const { wholeLog } = this.split.state;
    return wholeLog ? [wholeLog, this.owner] : [this.owner];
  }

  logChanged(log: LogState): void {
    const before = this.log.state;
    this.log.api.setState(log);
    for (const pane of this.panes) {
      if (log.generation !== before.generation) pane.#startOver(before);
      else if (log.indexed === 1 && before.indexed < 1) pane.#fillInLineNumbers();
    }
  }

  /** Call before any move that the user makes. It cancels pending jumps and pauses following. */
  userMoves(): void {
    this.navigation.abandon();
    this.view.forgetOrigin();
    if (this === this.activePane) this.owner.view.forgetOrigin();
    this.follow.pause();
    this.feed.stay();
  }

  close(): void {
    this.storage.close();
    this.filter.close();
    this.split.close();
    this.closePane();
    engine.call('closeLog', { log: this.id }).catch(reportError);
  }

  closePane(): void {
    this.navigation.abandon();
    this.view.close();
    this.feed.close();
  }

  #fillInLineNumbers(): void {
    if (this.feed.state.loaded.rows.some(({ line }) => line === null)) this.feed.refresh();
  }

  /** All rows and cursors are now invalid, so the entry that the user was looking at is located again. */
  #startOver(before: LogState): void {
    const log = this.log.state;
    const { isChanging } = this.parseSettings;
    const replaced = isChanging ? [] : replacedSources(before, log);
    const shown = this.selection.onScreen();
    if (replaced.length > 0 && this === this.owner)
      notify(`${log.sources[replaced[0]!]!.name} was truncated or replaced. Showing its current content.`);
    this.feed.invalidateRows();
    this.selection.clear();
    this.folds.clear();
    this.navigation.clear();
    this.view.forgetOrigin();
    this.follow.forgetSources(replaced);
    if (this.follow.state.mode === 'on') return this.follow.resume();
    if (isChanging && this === this.owner) return this.parseSettings.restorePosition();
    const start = this.navigation.edge('start', false);
    if (!shown) return this.feed.show(start);
    this.feed.show({
      ...start,
      at: relocateRow(shown.row, before, log),
      placement: { kind: 'pixels', top: shown.top },
    });
  }
}
