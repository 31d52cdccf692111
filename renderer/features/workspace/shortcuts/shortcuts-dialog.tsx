import { Keys } from '../../../platform/commands/keys.tsx';
import { Dialog } from '../../../ui/controls/dialog.tsx';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { shortcutGroups, type Shortcut } from './shortcut-groups.ts';
import './shortcuts.css';

export const shortcutsDialog = new Overlay();

function ShortcutGroup({ title, shortcuts }: { title: string; shortcuts: Shortcut[] }) {
  return (
    <section>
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
    </section>
  );
}

export function ShortcutsDialog() {
  return (
    <Dialog overlay={shortcutsDialog} title="Keyboard shortcuts" width={1080}>
      <div className="shortcuts" role="group" aria-label="Shortcuts" tabIndex={0}>
        {shortcutGroups().map((group) => (
          <ShortcutGroup key={group.title} {...group} />
        ))}
      </div>
    </Dialog>
  );
}
