import { X, type LucideIcon } from 'lucide-react';
import { focusOn } from '../../platform/focus.ts';
import { IconButton } from '../../ui/controls/icon-button.tsx';
import { Contents, type TabProps } from './region.tsx';
import { viewNotes } from './regions.tsx';
import './view-strip.css';

interface NoteProps {
  icon: LucideIcon;
  text: string;
  undoLabel: string;
  onUndo(): unknown;
  onEdit?(): void;
  /** Whether it says in words what the filter says. */
  describesFilter?: boolean;
}

export function ViewNote({ icon: Icon, text, undoLabel, onUndo, onEdit, describesFilter }: NoteProps) {
  const undo = (): void => {
    onUndo();
    focusOn('table');
  };
  return (
    <div className="view-note" data-describes-filter={describesFilter}>
      <Icon size={13} />
      {onEdit ? (
        <button className="ellipsis" aria-haspopup="dialog" onClick={onEdit}>
          {text}
        </button>
      ) : (
        <span className="ellipsis">{text}</span>
      )}
      <IconButton icon={X} label={undoLabel} onClick={undo} />
    </div>
  );
}

/** Lists how the table differs from the plain filtered log, with a button to undo each. Hidden when empty. */
export function ViewStrip({ tab }: TabProps) {
  return (
    <section className="view-strip" aria-label="How entries are shown">
      <Contents of={viewNotes} tab={tab} />
    </section>
  );
}
