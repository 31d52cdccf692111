import { positionOf, samePosition } from '../../../../shared/api/cursor.ts';
import type { Direction, LogState, Position } from '../../../../shared/api/model.ts';
import type { LocatedBookmark } from '../../../../shared/api/workspace-model.ts';
import type { PlacedRow } from '../../../model/rows/row-window.ts';
import { LANDING } from '../../../model/tab/navigation.ts';
import { perTab } from '../../../model/tab/per-tab.ts';
import { readSelectedRows } from '../../../model/tab/selected-rows.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { reportError, notify } from '../../../platform/stores/notices.ts';
import { reportStoreWarnings } from '../../../platform/stores/workspace.ts';
import { CoalescingQueue } from '../../../ui/state/coalescing-queue.ts';
import { Store } from '../../../ui/state/store.ts';

/** Each is stored by itself. */
const MAX_BOOKMARKED_AT_ONCE = 100;

interface State {
  list: readonly LocatedBookmark[];
  /** The id of the one whose note is being written. */
  editing: string | null;
}

export const isAt = ({ place: location }: LocatedBookmark, position: Position | null): boolean =>
  location.kind === 'here' && position !== null && samePosition(location.position, position);

/** Changes when a rotation or reload may have moved a bookmarked entry. Plain growth does not change it. */
const arrangementOf = ({ generation, sources, unpacked: decompressed }: LogState): string =>
  `${generation} ${decompressed === 1} ${sources.map(({ lineage, bytes }) => `${lineage}${bytes > 0}`)}`;

const positionsOf = (list: readonly LocatedBookmark[]): string => JSON.stringify(list.map(({ place }) => place));

class Bookmarks extends Store<State> {
  readonly #tab: Tab;
  readonly #loading = new CoalescingQueue(reportError);
  /** Changes run in sequence, so that pressing the key twice sets and then removes a bookmark. */
  #changing: Promise<unknown> = Promise.resolve();
  /** Setting this bookmark again restores its note, so that removing it by accident loses nothing. */
  #lastRemoved: LocatedBookmark | null = null;
  /** The last bookmark visited and the row it landed on, which under a filter may be a different entry. */
  #lastVisit: { id: string; row: string } | null = null;

  constructor(tab: Tab) {
    super({ list: [], editing: null });
    this.#tab = tab;
    tab.log.subscribe((log, before) => this.#logChanged(log, before));
  }

  reload(): void {
    void this.#load();
  }

  toggle(): void {
    if (this.#tab.activePane.selection.state.run) return this.#toggleSelected();
    this.#changeCurrent(async (position, bookmark) => {
      if (bookmark) await this.#remove(bookmark);
      else await this.#add(position);
    });
  }

  /** Bookmarks the current entry if need be, and opens its note. */
  annotate(showEditor: () => void): void {
    this.#changeCurrent(async (position, bookmark) => {
      this.edit(bookmark?.id ?? (await this.#add(position)));
      showEditor();
    });
  }

  edit(id: string | null): void {
    this.set({ editing: id });
  }

  /** The editor stays open if the note cannot be stored. */
  setNote(id: string, note: string): void {
    this.#change(async () => {
      await engine.call('changeBookmark', { id, note });
      this.set({ list: this.state.list.map((other) => (other.id === id ? { ...other, note } : other)) });
      if (this.state.editing === id) this.edit(null);
    });
  }

  remove(bookmark: LocatedBookmark): void {
    this.#change(() => this.#remove(bookmark));
  }

  async goTo(id: string, position: Position): Promise<void> {
    const pane = this.#tab.activePane;
    const { navigation, feed, view } = pane;
    await view.settled();
    pane.userMoves();
    navigation.leave();
    const onLanded = (row: PlacedRow): void => {
      this.#lastVisit = { id, row: row.key };
      if (!samePosition(row, position))
        notify('The bookmarked entry is not in this view. This is the nearest that is.');
    };
    feed.show(navigation.entryAt({ kind: 'position', position }, LANDING, onLanded));
  }

  /** Goes to the next or previous bookmark, wrapping at the ends. */
  step(direction: Direction): void {
    const row = this.#tab.activePane.selection.onScreen()?.row;
    const here = this.state.list.flatMap(({ id, anchor, place: location }) =>
      location.kind === 'here' ? [{ id, time: anchor.time, ...location.position }] : [],
    );
    if (here.length === 0) return notify('This log has no bookmarks to go to. B sets one.');
    const ordered = direction === 'forward' ? here : here.toReversed();
    const sign = direction === 'forward' ? 1 : -1;
    const visited = this.#lastVisit?.row === row?.key ? ordered.findIndex(({ id }) => id === this.#lastVisit?.id) : -1;
    const isBeyond = ({ source, offset, time }: (typeof here)[number]): boolean =>
      !row ||
      sign * (source === row.source ? (row.reversed ? -1 : 1) * (offset - row.offset) : (time ?? 0) - (row.time ?? 0)) >
        0;
    const { id, source, offset } = (visited >= 0 ? ordered[visited + 1] : ordered.find(isBeyond)) ?? ordered[0]!;
    void this.goTo(id, { source, offset });
  }

  #logChanged(log: LogState, before: LogState): void {
    const isRefilling =
      log.sets.some(({ stream }) => stream) && this.state.list.some(({ place: location }) => location.kind === 'gone');
    if (this.state.list.length > 0 && (isRefilling || arrangementOf(log) !== arrangementOf(before))) this.reload();
  }

  #load(): Promise<void> {
    return this.#loading.run(async () => {
      const { id, view } = this.#tab;
      const before = positionsOf(this.state.list);
      this.set({ list: await engine.call('listBookmarks', { log: id }) });
      // A view holds the bookmarks that there were when it opened.
      if (view.requested.bookmarked && positionsOf(this.state.list) !== before) void view.reopen();
      await reportStoreWarnings();
    });
  }

  #change(work: () => Promise<void>): void {
    this.#changing = this.#changing
      .then(work)
      .then(() => this.#load())
      .catch(reportError);
  }

  /** Bookmarks every selected entry, or removes their bookmarks if all have one. Those with a note are kept. */
  #toggleSelected(): void {
    const selected = readSelectedRows(this.#tab.activePane, MAX_BOOKMARKED_AT_ONCE);
    this.#change(async () => {
      const rows = await selected;
      if (!rows) return notify(`Select at most ${MAX_BOOKMARKED_AT_ONCE} entries to bookmark at once.`);
      const { list } = this.state;
      const unmarked = rows.filter((row) => !list.some((bookmark) => isAt(bookmark, row)));
      for (const row of unmarked) await this.#add(positionOf(row));
      if (unmarked.length > 0) return;
      const marked = list.filter((bookmark) => rows.some((row) => isAt(bookmark, row)));
      const removed = marked.filter(({ note }) => !note || rows.length === 1);
      for (const bookmark of removed) await this.#remove(bookmark);
      if (removed.length < marked.length) notify('Bookmarks with a note were kept. Remove them one by one.');
    });
  }

  #changeCurrent(work: (position: Position, bookmark: LocatedBookmark | undefined) => Promise<void>): void {
    const row = this.#tab.activePane.selection.onScreen()?.row;
    if (!row) return notify('Select an entry to bookmark first.');
    const position = positionOf(row);
    const existing = () => this.state.list.find((bookmark) => isAt(bookmark, position));
    this.#change(() => work(position, existing()));
  }

  #add(position: Position): Promise<string> {
    const note = this.#lastRemoved && isAt(this.#lastRemoved, position) ? this.#lastRemoved.note : undefined;
    return engine.call('addBookmark', { log: this.#tab.id, position, note });
  }

  async #remove(bookmark: LocatedBookmark): Promise<void> {
    await engine.call('removeBookmark', { id: bookmark.id });
    this.#lastRemoved = bookmark;
    if (bookmark.note && bookmark.place.kind === 'here')
      notify('Removed the bookmark. Setting it again brings its note back.');
  }
}

export const bookmarksOf = perTab((tab) => new Bookmarks(tab));
