import { Pencil, Trash2 } from 'lucide-react';
import { useEffect } from 'react';
import type { BookmarkPlace, PlacedBookmark } from '../../shared/api/workspace-model.ts';
import { focusOn } from '../app/focus.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { Placeholder } from '../controls/placeholder.tsx';
import { splitPath } from '../open/split-path.ts';
import { Keys } from '../shortcuts/keys.tsx';
import { runCommand } from '../shortcuts/run-command.ts';
import { useStore } from '../state/store.ts';
import type { Tab } from '../tabs/tab.ts';
import { showHidden } from '../text/show-hidden.ts';
import { displayZone } from '../time/display-zone.ts';
import { writeTime } from '../time/write-time.ts';
import { isAt } from './bookmarks.ts';
import { NoteEditor } from './note-editor.tsx';
import { openBookmark } from './open-bookmark.ts';
import './bookmarks.css';

function whereabouts(place: BookmarkPlace): string | null {
  if (place.kind === 'gone') return 'Gone from the log and its rotations';
  if (place.kind === 'pending') return 'Not unpacked yet';
  if (place.kind === 'here') return null;
  return `${place.certain ? 'Rotated to' : 'Rotated, probably to'} ${splitPath(place.paths[0]!).name}`;
}

function BookmarkItem({ tab, bookmark }: { tab: Tab; bookmark: PlacedBookmark }) {
  const { id, anchor, level, excerpt, note, place } = bookmark;
  const zone = useStore(displayZone);
  const isEditing = useStore(tab.bookmarks, ({ editing }) => editing === id);
  const isCurrent = useStore(tab.selection, ({ current }) => isAt(bookmark, current));
  const remark = whereabouts(place);
  function remove(): void {
    tab.bookmarks.remove(bookmark);
    focusOn('table');
  }
  return (
    <li className="bookmark" data-place={place.kind} data-current={isCurrent || undefined}>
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
          onClick={() => tab.bookmarks.edit(id)}
        />
        <IconButton icon={Trash2} label="Remove the bookmark" onClick={remove} />
      </div>
    </li>
  );
}

export function BookmarksPane({ tab }: { tab: Tab }) {
  const list = useStore(tab.bookmarks, (state) => state.list);
  useEffect(() => tab.bookmarks.reload(), [tab]);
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
    <ul className="bookmarks" aria-label="Bookmarks">
      {list.map((bookmark) => (
        <BookmarkItem key={bookmark.id} tab={tab} bookmark={bookmark} />
      ))}
    </ul>
  );
}
