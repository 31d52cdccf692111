import { Fingerprint, Group, Timer, UnfoldVertical, X, type LucideIcon } from 'lucide-react';
import { focusOn } from '../app/focus.ts';
import { screenState } from '../app/screen-state.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { useStore } from '../state/store.ts';
import type { Tab } from '../tabs/tab.ts';
import { displayZone } from '../time/display-zone.ts';
import { writeTime } from '../time/write-time.ts';
import './view-strip.css';

interface NoteProps {
  icon: LucideIcon;
  text: string;
  undoLabel: string;
  onUndo(): unknown;
  onEdit?(): void;
}

function Note({ icon: Icon, text, undoLabel, onUndo, onEdit }: NoteProps) {
  const undo = (): void => {
    onUndo();
    focusOn('table');
  };
  return (
    <div className="view-note">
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

/** Says in what ways the table differs from the plain filtered log, and undoes each. Mostly there is nothing to say. */
export function ViewStrip({ tab }: { tab: Tab }) {
  const grouping = useStore(tab.view, (view) => view.grouping);
  const viewId = useStore(tab.view, ({ scan }) => scan?.id);
  const trail = useStore(tab.requests, (state) => state.trail);
  const { shownIn, origin } = useStore(tab.context);
  const zone = useStore(displayZone);
  const hasContext = shownIn === viewId;
  if (!grouping && !trail && !hasContext && !origin) return null;
  const bounds =
    grouping && [grouping.start && `, from ${grouping.start}`, grouping.end && ` to ${grouping.end}`].filter(Boolean);
  return (
    <section className="view-strip" aria-label="How entries are shown">
      {grouping && (
        <Note
          icon={Group}
          text={`Requests by ${grouping.by.join(' and ')}${bounds!.join('')}`}
          undoLabel="Ungroup"
          onUndo={() => tab.requests.group(null)}
          onEdit={() => screenState.show('group')}
        />
      )}
      {trail && (
        <Note
          icon={Fingerprint}
          text={`Everything with ${trail.id}`}
          undoLabel="Back to the earlier filter"
          onUndo={() => tab.requests.leaveTrail()}
        />
      )}
      {hasContext && (
        <Note
          icon={UnfoldVertical}
          text="With context"
          undoLabel="Hide the context"
          onUndo={() => tab.context.hide()}
        />
      )}
      {origin && (
        <Note
          icon={Timer}
          text={`Elapsed since ${writeTime(origin.time, zone)}`}
          undoLabel="Count from the row above"
          onUndo={() => tab.context.countFrom(null)}
        />
      )}
    </section>
  );
}
