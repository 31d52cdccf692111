import { Moon, Plus, Sun, SunMoon, X } from 'lucide-react';
import { hasEnded } from '../../model/log/log-state.ts';
import { Tab } from '../../model/tab/tab.ts';
import { nameOfSlot, tabs, type Slot } from '../../model/tabs/tabs.ts';
import { CommandButton } from '../../platform/commands/command-button.tsx';
import { settings } from '../../platform/stores/settings.ts';
import { IconButton } from '../../ui/controls/icon-button.tsx';
import { useStore } from '../../ui/state/store.ts';
import { Contents } from './region.tsx';
import { tabBarItems } from './regions.tsx';
import './tab-bar.css';

const MIDDLE_BUTTON = 1;

function TabItem(props: { tab: Slot; active: boolean; paths: string[]; following?: boolean }) {
  const { tab, active, paths, following } = props;
  const name = nameOfSlot(tab);
  return (
    <li className="tab" data-active={active} onAuxClick={({ button }) => button === MIDDLE_BUTTON && tabs.close(tab)}>
      <button className="tab-name" aria-current={active} title={paths.join('\n')} onClick={() => tabs.activate(tab)}>
        {following && <span className="status-dot" data-status="running" />}
        <span className="ellipsis">{name}</span>
      </button>
      <IconButton icon={X} label={`Close ${name}`} tabIndex={active ? 0 : -1} onClick={() => tabs.close(tab)} />
    </li>
  );
}

function OpenTabItem({ tab, active }: { tab: Tab; active: boolean }) {
  const log = useStore(tab.log);
  const following = useStore(tab.follow, ({ mode }) => mode !== 'off') && !hasEnded(log);
  return <TabItem tab={tab} active={active} paths={log.sources.map(({ path }) => path)} following={following} />;
}

export function TabBar() {
  const { slots, shown } = useStore(tabs);
  return (
    <header className="tab-bar">
      <nav aria-label="Open logs">
        <ul>
          {slots.map((tab) =>
            tab instanceof Tab ? (
              <OpenTabItem key={tab.id} tab={tab} active={tab === shown} />
            ) : (
              <TabItem key={tab.id} tab={tab} active={tab === shown} paths={tab.files.paths} />
            ),
          )}
        </ul>
        <CommandButton icon={Plus} command="open" />
      </nav>
      <Contents of={tabBarItems} />
    </header>
  );
}

const THEME_ICONS = { system: SunMoon, light: Sun, dark: Moon };

export function ThemeButton() {
  const theme = useStore(settings, (state) => state.theme);
  return <CommandButton icon={THEME_ICONS[theme]} command="theme" label={`Theme: ${theme}`} />;
}
