import { useEffect, useRef, type KeyboardEvent } from 'react';
import type { PlacedBookmark } from '../../shared/api/workspace-model.ts';
import { focusOn } from '../app/focus.ts';
import type { Tab } from '../tabs/tab.ts';

/** Leaving the editor stores the note; only Escape drops what was typed. */
export function useNoteEditor(tab: Tab, bookmark: PlacedBookmark) {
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
    if (note === bookmark.note) tab.bookmarks.edit(null);
    else tab.bookmarks.setNote(bookmark.id, note);
  }

  return { area, onKeyDown, onBlur };
}
