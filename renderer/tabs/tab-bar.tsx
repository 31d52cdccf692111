import { Command, Keyboard, Moon, Plus, Sun, SunMoon, X } from 'lucide-react';
import { AlertList } from '../alerts/alert-list.tsx';
import { CommandButton, IconButton } from '../controls/icon-button.tsx';
import { settings } from '../settings/settings.ts';
import { useStore } from '../state/store.ts';
import { hasEnded } from '../streams/has-ended.ts';
import { Tab } from './tab.ts';
import { nameOfSlot, tabs, type Slot } from './tabs.ts';
import './tabs.css';

const THEME_ICONS = { system: SunMoon, light: Sun, dark: Moon };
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
  const theme = useStore(settings, (state) => state.theme);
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
      <AlertList />
      <CommandButton icon={Command} command="palette" />
      <CommandButton icon={THEME_ICONS[theme]} command="theme" label={`Theme: ${theme}`} />
      <CommandButton icon={Keyboard} command="shortcuts" />
    </header>
  );
}
