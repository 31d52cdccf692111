import { ListFilter, Pencil, Share2, Trash2 } from 'lucide-react';
import { useEffect } from 'react';
import type { BookmarkLocation, LocatedBookmark } from '../../../../shared/api/workspace-model.ts';
import { writeTime } from '../../../model/log/write-time.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { runCommand } from '../../../platform/commands/commands.ts';
import { Keys, tooltipOf } from '../../../platform/commands/keys.tsx';
import { focusOn } from '../../../platform/focus.ts';
import { displayZone } from '../../../platform/stores/display-zone.ts';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { Placeholder } from '../../../ui/controls/placeholder.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { showHidden } from '../../../ui/text/show-hidden.ts';
import { splitPath } from '../../../ui/text/split-path.ts';
import type { TabProps } from '../../layout/region.tsx';
import type { Pane } from '../../layout/side-panel-state.ts';
import { bookmarksOf, isAt } from './bookmarks.ts';
import { NoteEditor } from './note-editor.tsx';
import { openBookmark } from './open-bookmark.ts';
import './bookmarks.css';

function describeLocation(location: BookmarkLocation): string | null {
  if (location.kind === 'gone') return 'No longer in the log or its rotations';
  if (location.kind === 'pending') return 'Not decompressed yet';
  if (location.kind === 'here') return null;
  return `${location.certain ? 'Rotated to' : 'Rotated, probably to'} ${splitPath(location.paths[0]!).name}`;
}

function BookmarkItem({ tab, bookmark }: { tab: Tab; bookmark: LocatedBookmark }) {
  const { id, anchor, level, excerpt, note, place: location } = bookmark;
  const zone = useStore(displayZone);
  const isEditing = useStore(bookmarksOf(tab), ({ editing }) => editing === id);
  const isCurrent = useStore(tab.selection, ({ current }) => isAt(bookmark, current));
  const remark = describeLocation(location);
  function remove(): void {
    bookmarksOf(tab).remove(bookmark);
    focusOn('table');
  }
  return (
    <li className="bookmark" data-place={location.kind} data-current={isCurrent || undefined}>
      <button className="bookmark-entry" aria-current={isCurrent} onClick={() => void openBookmark(tab, bookmark)}>
        <span className="bookmark-head mono">
          {anchor.time === null ? 'No time' : writeTime(anchor.time, zone)}{' '}
          {level && <span data-level={level}>{level.toUpperCase()}</span>}
        </span>
        <span className="bookmark-excerpt mono">{showHidden(excerpt)}</span>
        {note && !isEditing && <span className="bookmark-note">{note}</span>}
        {remark && <span className="bookmark-remark">{remark}</span>}
      </button>
      {isEditing && <NoteEditor tab={tab} bookmark={bookmark} />}
      <div className="bookmark-actions">
        <IconButton
          icon={Pencil}
          label={note ? 'Edit the note' : 'Add a note'}
          onClick={() => bookmarksOf(tab).edit(id)}
        />
        <IconButton icon={Trash2} label="Remove the bookmark" onClick={remove} />
      </div>
    </li>
  );
}

function BookmarksPane({ tab }: TabProps) {
  const list = useStore(bookmarksOf(tab), (state) => state.list);
  const isOnly = useStore(tab.view, ({ bookmarked }) => bookmarked === true);
  useEffect(() => bookmarksOf(tab).reload(), [tab]);
  if (list.length === 0) {
    return (
      <Placeholder title="No bookmarks yet">
        <p>
          <Keys chord="B" /> bookmarks the current entry, and <Keys chord="Shift+B" /> adds a note.
        </p>
        <button className="button" onClick={() => runCommand('bookmark')}>
          Bookmark this entry
        </button>
      </Placeholder>
    );
  }
  return (
    <>
      <ul className="bookmarks" aria-label="Bookmarks">
        {list.map((bookmark) => (
          <BookmarkItem key={bookmark.id} tab={tab} bookmark={bookmark} />
        ))}
      </ul>
      <div className="bookmarks-footer">
        <button
          className="button"
          aria-pressed={isOnly}
          title={tooltipOf('onlyBookmarks')}
          onClick={() => runCommand('onlyBookmarks')}
        >
          <ListFilter size={14} /> Only bookmarks
        </button>
        <button
          className="button"
          aria-haspopup="dialog"
          title={tooltipOf('shareFindings')}
          onClick={() => runCommand('shareFindings')}
        >
          <Share2 size={14} /> Share…
        </button>
      </div>
    </>
  );
}

export const bookmarksPane: Pane = { id: 'bookmarks', title: 'Bookmarks', Body: BookmarksPane, isWide: true };
