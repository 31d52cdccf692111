import type { FileRequest } from '../../shared/api/launch.ts';
import type { LogId, LogState } from '../../shared/api/model.ts';
import type { StoredTab } from '../../shared/api/workspace-model.ts';
import { engine } from '../app/connection.ts';
import { Bookmarks } from '../bookmarks/bookmarks.ts';
import { Columns } from '../columns/columns.ts';
import { Context } from '../context/context.ts';
import { OpenFields } from '../fields/open-fields.ts';
import { Filter } from '../filter/filter.ts';
import { Finder } from '../find/finder.ts';
import { Follow } from '../follow/follow.ts';
import { Navigation } from '../navigation/navigation.ts';
import { reportError, tell } from '../notices/notices.ts';
import { Picks } from '../patterns/picks.ts';
import { Reading } from '../reading/reading.ts';
import { Requests } from '../requests/requests.ts';
import { Selection } from '../selection/selection.ts';
import { placeNow, replacedSources } from '../sources/keep-place.ts';
import { Store } from '../state/store.ts';
import { Folds } from '../table/folds.ts';
import { RowFeed } from '../table/row-feed.ts';
import { Viewport } from '../table/viewport.ts';
import { Zoom } from '../timeline/timeline-state.ts';
import { View } from '../view/view.ts';
import { TabMemory } from '../workspace/tab-memory.ts';

/** One open log, and the state of each feature for it. The features reach each other through here. */
export class Tab {
  readonly id: LogId;
  /** What it was opened from. Its commands are left out, so that nothing can run them again unasked. */
  readonly files: FileRequest;
  readonly log: Store<LogState>;
  readonly columns: Columns;
  readonly viewport = new Viewport();
  readonly feed = new RowFeed(engine, this.viewport);
  readonly folds = new Folds();
  readonly view = new View(this);
  readonly selection = new Selection(this);
  readonly navigation = new Navigation(this);
  readonly follow = new Follow(this);
  readonly filter = new Filter(this);
  readonly finder = new Finder(this);
  readonly context = new Context(this);
  readonly requests = new Requests(this);
  readonly reading = new Reading(this);
  readonly bookmarks = new Bookmarks(this);
  readonly zoom = new Zoom();
  readonly openFields = new OpenFields();
  readonly picks = new Picks(this);
  readonly memory = new TabMemory(this);

  constructor(log: LogState, files: FileRequest, stored?: StoredTab) {
    this.id = log.id;
    this.files = files;
    this.log = new Store(log);
    this.columns = new Columns(log);
    this.feed.subscribe(({ held }, before) => {
      if (held !== before.held) this.columns.fitRows(held.rows);
    });
    this.memory.start(stored);
    void this.view.reopen();
  }

  logChanged(log: LogState): void {
    const before = this.log.state;
    this.log.api.setState(log);
    this.columns.logChanged(log);
    this.bookmarks.logChanged(log, before);
    if (log.generation !== before.generation) this.#startOver(before);
    else if (log.indexed === 1 && before.indexed < 1) this.#fillInLineNumbers();
  }

  /** Call before any move that the user makes: whatever else was about to move the screen gives way. */
  userMoves(): void {
    this.navigation.abandon();
    this.view.forgetOrigin();
    this.follow.pause();
    this.feed.stay();
  }

  close(): void {
    this.memory.close();
    this.navigation.abandon();
    this.filter.close();
    this.view.close();
    this.feed.close();
    engine.call('closeLog', { log: this.id }).catch(reportError);
  }

  #fillInLineNumbers(): void {
    if (this.feed.state.held.rows.some(({ line }) => line === null)) this.feed.refresh();
  }

  /** Rows and cursors are void, so the entry that the user was looking at is looked for again. */
  #startOver(before: LogState): void {
    const log = this.log.state;
    const { isChanging } = this.reading;
    const replaced = isChanging ? [] : replacedSources(before, log);
    const shown = this.selection.onScreen();
    if (replaced.length > 0)
      tell(`${log.sources[replaced[0]!]!.name} was truncated or replaced. This is what it holds now.`);
    this.feed.voidRows();
    this.selection.clear();
    this.folds.clear();
    this.zoom.show(null);
    this.navigation.clear();
    this.view.forgetOrigin();
    this.follow.forgetSources(replaced);
    if (this.follow.state.mode === 'on') return this.follow.resume();
    if (isChanging) return this.reading.returnToPlace();
    const start = this.navigation.edge('start', false);
    if (!shown) return this.feed.show(start);
    this.feed.show({ ...start, at: placeNow(shown.row, before, log), placement: { kind: 'pixels', top: shown.top } });
  }
}
