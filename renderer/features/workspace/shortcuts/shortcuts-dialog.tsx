import { COMMANDS } from '../../../../shared/api/commands.ts';
import { Keys } from '../../../platform/commands/keys.tsx';
import { Dialog } from '../../../ui/controls/dialog.tsx';
import { Overlay } from '../../../ui/controls/overlay.ts';
import './shortcuts.css';

export const shortcutsDialog = new Overlay();

type Shortcut = { title: string; keys: readonly string[] };

const TABLE_KEYS: Shortcut[] = [
  { title: 'Previous and next entry', keys: ['Up', 'Down'] },
  { title: 'A screen up and down', keys: ['PageUp', 'PageDown'] },
  { title: 'First and last entry', keys: ['Home', 'End'] },
  { title: 'Select while moving', keys: ['Shift'] },
  { title: 'Select all', keys: ['Mod+A'] },
  { title: 'Copy the selection', keys: ['Mod+C'] },
  { title: 'Fold and unfold, or scroll sideways', keys: ['Left', 'Right'] },
  { title: 'Fold, unfold or inspect', keys: ['Enter'] },
  { title: 'Dismiss, deselect or close a panel', keys: ['Esc'] },
];

const FILTER_KEYS: Shortcut[] = [
  { title: 'Complete a field or value', keys: ['Tab'] },
  { title: 'Suggestions and history', keys: ['Up', 'Down'] },
  { title: 'Back to the table', keys: ['Enter', 'Esc'] },
];

function ShortcutGroup({ title, shortcuts }: { title: string; shortcuts: Shortcut[] }) {
  return (
    <>
      <h3>{title}</h3>
      <dl>
        {shortcuts.map((shortcut) => (
          <div key={shortcut.title}>
            <dt>{shortcut.title}</dt>
            <dd>
              {shortcut.keys.map((chord) => (
                <Keys key={chord} chord={chord} />
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </>
  );
}

export function ShortcutsDialog() {
  return (
    <Dialog overlay={shortcutsDialog} title="Keyboard shortcuts" width={1080}>
      <div className="shortcuts">
        <ShortcutGroup title="Anywhere" shortcuts={Object.values(COMMANDS).filter(({ keys }) => keys.length > 0)} />
        <ShortcutGroup title="In the table" shortcuts={TABLE_KEYS} />
        <ShortcutGroup title="In the filter" shortcuts={FILTER_KEYS} />
      </div>
    </Dialog>
  );
}
