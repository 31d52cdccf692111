import { Keys } from '../../../platform/commands/keys.tsx';
import type { TabProps } from '../../layout/region.tsx';
import { useOpenMenu, useRowMenu, type Opened } from './use-row-menu.ts';
import './row-menu.css';

function Menu({ opened, close }: { opened: Opened; close(): void }) {
  const { menuProps, itemProps } = useOpenMenu(opened, close);
  return (
    <div className="dropdown row-menu" role="menu" aria-label="Entry" {...menuProps}>
      {opened.items.map(({ title, chord, run }, index) => (
        <button key={title} role="menuitem" tabIndex={-1} {...itemProps(index, run)}>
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
