import { useEffect, useRef, type KeyboardEvent } from 'react';
import type { LocatedBookmark } from '../../../../shared/api/workspace-model.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { focusOn } from '../../../platform/focus.ts';
import { bookmarksOf } from './bookmarks.ts';

/** Leaving the editor stores the note; only Escape drops what was typed. */
function useNoteEditor(tab: Tab, bookmark: LocatedBookmark) {
  const area = useRef<HTMLTextAreaElement>(null);
  useEffect(() => {
    const element = area.current!;
    element.focus();
    element.setSelectionRange(element.value.length, element.value.length);
  }, []);

  function onKeyDown(event: KeyboardEvent<HTMLTextAreaElement>): void {
    const isDone = (event.key === 'Enter' && !event.shiftKey) || event.key === 'Escape';
    if (!isDone || event.nativeEvent.isComposing) return;
    event.preventDefault();
    if (event.key === 'Escape') event.currentTarget.value = bookmark.note;
    focusOn('table');
  }

  function onBlur(): void {
    const note = area.current!.value.trim();
    if (note === bookmark.note) bookmarksOf(tab).edit(null);
    else bookmarksOf(tab).setNote(bookmark.id, note);
  }

  return { area, onKeyDown, onBlur };
}

export function NoteEditor({ tab, bookmark }: { tab: Tab; bookmark: LocatedBookmark }) {
  const { area, onKeyDown, onBlur } = useNoteEditor(tab, bookmark);
  return (
    <textarea
      ref={area}
      className="note-editor"
      aria-label="Note"
      placeholder="Type a note. Enter saves it."
      defaultValue={bookmark.note}
      onKeyDown={onKeyDown}
      onBlur={onBlur}
    />
  );
}
