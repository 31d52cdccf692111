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
import { TabStorage } from './tab-storage.ts';
import { View } from './view.ts';

/** One open log: its view, its loaded rows and the user's position. Features keep their own state with `perTab`. */
export class Tab {
  readonly id: LogId;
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
  readonly filter = new Filter(this);
  readonly parseSettings = new ParseSettings(this);
  readonly storage = new TabStorage(this);

  constructor(log: LogState, files: FileRequest, stored?: StoredTab) {
    this.id = log.id;
    this.files = files;
    this.log = new Store(log);
    createFeatureStates(this);
    this.storage.start(stored);
    void this.view.reopen();
  }

  logChanged(log: LogState): void {
    const before = this.log.state;
    this.log.api.setState(log);
    if (log.generation !== before.generation) this.#startOver(before);
    else if (log.indexed === 1 && before.indexed < 1) this.#fillInLineNumbers();
  }

  /** Call before any move that the user makes. It cancels pending jumps and pauses following. */
  userMoves(): void {
    this.navigation.abandon();
    this.view.forgetOrigin();
    this.follow.pause();
    this.feed.stay();
  }

  close(): void {
    this.storage.close();
    this.navigation.abandon();
    this.filter.close();
    this.view.close();
    this.feed.close();
    engine.call('closeLog', { log: this.id }).catch(reportError);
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
    if (replaced.length > 0)
      notify(`${log.sources[replaced[0]!]!.name} was truncated or replaced. Showing its current content.`);
    this.feed.invalidateRows();
    this.selection.clear();
    this.folds.clear();
    this.navigation.clear();
    this.view.forgetOrigin();
    this.follow.forgetSources(replaced);
    if (this.follow.state.mode === 'on') return this.follow.resume();
    if (isChanging) return this.parseSettings.restorePosition();
    const start = this.navigation.edge('start', false);
    if (!shown) return this.feed.show(start);
    this.feed.show({
      ...start,
      at: relocateRow(shown.row, before, log),
      placement: { kind: 'pixels', top: shown.top },
    });
  }
}
