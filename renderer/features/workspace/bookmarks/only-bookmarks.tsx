import { Bookmark } from 'lucide-react';
import type { Tab } from '../../../model/tab/tab.ts';
import { notify } from '../../../platform/stores/notices.ts';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import { ViewNote } from '../../layout/view-strip.tsx';
import { bookmarksOf } from './bookmarks.ts';

export function toggleOnlyBookmarks(tab: Tab): void {
  const bookmarked = !tab.view.requested.bookmarked;
  if (bookmarked && bookmarksOf(tab).state.list.length === 0) notify('This log has no bookmarks. B sets one.');
  else void tab.view.change({ bookmarked });
}

export function OnlyBookmarksNote({ tab }: TabProps) {
  if (!useStore(tab.view, ({ bookmarked }) => bookmarked)) return null;
  return (
    <ViewNote
      icon={Bookmark}
      text="Only bookmarks"
      undoLabel="Show the other entries too"
      onUndo={() => tab.view.change({ bookmarked: false })}
    />
  );
}
