import type { Tab } from '../../../model/tab/tab.ts';
import { shownWith, sideBySide } from '../../../model/tabs/side-by-side.ts';
import { ofActiveTab, registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { tabs } from '../../../model/tabs/tabs.ts';
import { paletteSources, type PaletteItem } from '../../../platform/commands/palette-sources.ts';
import { timelineMarks } from '../../analysis/timeline/timeline.tsx';
import { registerTabDialog, viewNotes } from '../../layout/regions.tsx';
import { enterPane, sidePanel, sidePanes } from '../../layout/side-panel-state.ts';
import { entryButtons } from '../../table/entry/entry-panel.tsx';
import { rowMarks } from '../../table/grid/log-row.tsx';
import { scrollbarMarks } from '../../table/grid/scrollbar-marks.tsx';
import { commandItem, rowMenuItems } from '../../table/row-menu/row-menu-items.ts';
import { BookmarkButton, BookmarkMark } from './bookmark-marks.tsx';
import { bookmarksOf } from './bookmarks.ts';
import { bookmarksPane } from './bookmarks-pane.tsx';
import { OnlyBookmarksNote, toggleOnlyBookmarks } from './only-bookmarks.tsx';
import { openBookmark } from './open-bookmark.ts';
import { ShareDialog } from './share-dialog.tsx';
import { TimelineBookmarks } from './timeline-bookmarks.tsx';
import { shareDialog } from './use-share-form.ts';
import { ScrollbarBookmarks } from './scrollbar-bookmarks.tsx';

function bookmarkItems(tab: Tab): PaletteItem[] {
  return bookmarksOf(tab).state.list.map((bookmark) => ({
    title: bookmark.note || bookmark.excerpt,
    detail: 'Bookmark',
    run: () => void openBookmark(tab, bookmark),
  }));
}

/** Another tab or window may have changed them. */
function reloadBookmarks(): void {
  if (tabs.state.active) for (const tab of shownWith(tabs.state.active)) bookmarksOf(tab).reload();
}

registerTabCommands({
  bookmark: (tab) => bookmarksOf(tab).toggle(),
  note: (tab) => bookmarksOf(tab).annotate(() => sidePanel.show(bookmarksPane)),
  nextBookmark: (tab) => bookmarksOf(tab).step('forward'),
  previousBookmark: (tab) => bookmarksOf(tab).step('backward'),
  onlyBookmarks: toggleOnlyBookmarks,
  shareFindings: (tab) => tab.filter.confirm() && shareDialog.show(),
  bookmarks: () => enterPane(bookmarksPane),
});
paletteSources.add(ofActiveTab(bookmarkItems), { order: 20 });

sidePanes.add(bookmarksPane, { order: 40 });
rowMarks.add(BookmarkMark, { order: 20 });
scrollbarMarks.add(ScrollbarBookmarks);
timelineMarks.add(TimelineBookmarks);
viewNotes.add(OnlyBookmarksNote, { order: 7 });
registerTabDialog(shareDialog, ShareDialog);
rowMenuItems.add(() => commandItem('shareFindings'), { order: 25 });
entryButtons.add(BookmarkButton);
rowMenuItems.add(() => commandItem('note'), { order: 20 });

tabs.subscribe(({ active }, before) => active !== before.active && reloadBookmarks());
sideBySide.subscribe(({ pair }, before) => pair !== before.pair && reloadBookmarks());
window.addEventListener('focus', reloadBookmarks);
