import type { PlacedBookmark } from '../../shared/api/workspace-model.ts';
import type { Tab } from '../tabs/tab.ts';
import { useNoteEditor } from './use-note-editor.ts';

export function NoteEditor({ tab, bookmark }: { tab: Tab; bookmark: PlacedBookmark }) {
  const { area, onKeyDown, onBlur } = useNoteEditor(tab, bookmark);
  return (
    <textarea
      ref={area}
      className="note-editor"
      aria-label="Note"
      placeholder="A note. Enter keeps it."
      defaultValue={bookmark.note}
      onKeyDown={onKeyDown}
      onBlur={onBlur}
    />
  );
}
