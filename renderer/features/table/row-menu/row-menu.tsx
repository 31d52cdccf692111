import { Keys } from '../../../platform/commands/keys.tsx';
import type { TabProps } from '../../layout/region.tsx';
import { useOpenMenu, useRowMenu, type Opened } from './use-row-menu.ts';
import './row-menu.css';

function Menu({ opened, close }: { opened: Opened; close(): void }) {
  const { menu, leave, onKeyDown } = useOpenMenu(opened, close);
  return (
    <div
      ref={menu}
      className="dropdown row-menu"
      role="menu"
      aria-label="Entry"
      onKeyDown={onKeyDown}
      onContextMenu={(event) => event.preventDefault()}
      onBlur={({ currentTarget, relatedTarget }) => currentTarget.contains(relatedTarget) || close()}
    >
      {opened.items.map(({ title, chord, run }) => (
        <button
          key={title}
          role="menuitem"
          tabIndex={-1}
          onMouseMove={({ currentTarget }) => currentTarget.focus()}
          onClick={() => {
            leave();
            run();
          }}
        >
          {title}
          {chord && <Keys chord={chord} />}
        </button>
      ))}
    </div>
  );
}

export function RowMenu({ tab }: TabProps) {
  const { opened, close } = useRowMenu(tab);
  return opened && <Menu opened={opened} close={close} />;
}
