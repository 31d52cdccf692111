// Each mark has its own subscription, so that a change re-renders no other row.
import { Bookmark } from 'lucide-react';
import type { Position } from '../../../../shared/api/model.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { CommandButton } from '../../../platform/commands/command-button.tsx';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import { bookmarksOf, isAt } from './bookmarks.ts';
import './bookmarks.css';

const useNote = (tab: Tab, position: Position | null): string | undefined =>
  useStore(bookmarksOf(tab), ({ list }) => list.find((bookmark) => isAt(bookmark, position))?.note);

/** In a row's left margin. It takes no space. */
export function BookmarkMark({ tab, row }: { tab: Tab; row: Position }) {
  const note = useNote(tab, row);
  if (note === undefined) return null;
  const label = note ? `Bookmark: ${note}` : 'Bookmark';
  return <div className="bookmark-mark" role="gridcell" aria-label={label} title={label} />;
}

export function BookmarkButton({ tab }: TabProps) {
  const current = useStore(tab.selection, (state) => state.current);
  const isSet = useNote(tab, current) !== undefined;
  return <CommandButton icon={Bookmark} command="bookmark" label="Bookmark" aria-pressed={isSet} data-bookmark />;
}
