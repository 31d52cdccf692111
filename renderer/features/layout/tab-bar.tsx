import { ChevronDown, Columns2, Moon, Plus, Sun, SunMoon, X } from 'lucide-react';
import { useMemo } from 'react';
import { storableSource } from '../../../shared/source/remote-address.ts';
import { hasEnded } from '../../model/log/log-state.ts';
import { Tab } from '../../model/tab/tab.ts';
import { sideBySide } from '../../model/tabs/side-by-side.ts';
import { nameOfSlot, tabs, type Slot } from '../../model/tabs/tabs.ts';
import { CommandButton } from '../../platform/commands/command-button.tsx';
import { settings } from '../../platform/stores/settings.ts';
import { IconButton } from '../../ui/controls/icon-button.tsx';
import { Overlay } from '../../ui/controls/overlay.ts';
import { Popover } from '../../ui/controls/popover.tsx';
import { useStore } from '../../ui/state/store.ts';
import { Contents } from './region.tsx';
import { tabBarItems } from './regions.tsx';
import { hintsOf, TabChoices } from './tab-choices.tsx';
import { splitName } from './tab-names.ts';
import { useTabScrolling } from './use-tab-scrolling.ts';
import './tab-bar.css';

const MIDDLE_BUTTON = 1;

const allTabs = new Overlay();

interface ItemProps {
  active: boolean;
  /** Tells it from other tabs of the same name. */
  hint: string;
}

function TabItem({
  tab,
  active,
  hint,
  paths,
  following,
}: ItemProps & { tab: Slot; paths: string[]; following?: boolean }) {
  const name = nameOfSlot(tab);
  const isPaired = useStore(sideBySide, ({ pair }) => pair?.includes(tab));
  const [head, tail] = useMemo(() => splitName(name), [name]);
  return (
    <li className="tab" data-active={active} onAuxClick={({ button }) => button === MIDDLE_BUTTON && tabs.close(tab)}>
      <button
        className="tab-name"
        aria-label={hint ? `${name} in ${hint}` : name}
        aria-current={active}
        title={paths.map(storableSource).join('\n')}
        onClick={() => tabs.activate(tab)}
      >
        {following && <span className="status-dot" data-status="running" />}
        {isPaired && <Columns2 size={12} />}
        <span className="tab-text">
          <span className="ellipsis">{head}</span>
          {tail}
        </span>
        {hint && <span className="tab-hint ellipsis">{hint}</span>}
      </button>
      <IconButton icon={X} label={`Close ${name}`} tabIndex={active ? 0 : -1} onClick={() => tabs.close(tab)} />
    </li>
  );
}

function OpenTabItem({ tab, ...item }: ItemProps & { tab: Tab }) {
  const log = useStore(tab.log);
  const following = useStore(tab.follow, ({ mode }) => mode !== 'off') && !hasEnded(log);
  return <TabItem tab={tab} {...item} paths={log.sources.map(({ path }) => path)} following={following} />;
}

function AllTabs({ slots }: { slots: readonly Slot[] }) {
  function show(slot: Slot): void {
    allTabs.hide();
    tabs.activate(slot);
  }
  return (
    <Popover
      overlay={allTabs}
      label="All tabs"
      trigger={(props) => <IconButton icon={ChevronDown} label="All tabs" {...props} />}
    >
      <TabChoices slots={slots} placeholder="Go to a tab" onChoose={show} />
    </Popover>
  );
}

export function TabBar() {
  const { slots, shown } = useStore(tabs);
  const { list, overflows, onWheel } = useTabScrolling(slots, shown);
  const hints = hintsOf(slots);
  return (
    <header className="tab-bar">
      <nav aria-label="Open logs">
        <ul ref={list} onWheel={onWheel}>
          {slots.map((tab, index) =>
            tab instanceof Tab ? (
              <OpenTabItem key={tab.id} tab={tab} active={tab === shown} hint={hints[index]!} />
            ) : (
              <TabItem key={tab.id} tab={tab} active={tab === shown} hint={hints[index]!} paths={tab.files.paths} />
            ),
          )}
        </ul>
        {overflows && <AllTabs slots={slots} />}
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
