import { Link2, X } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { flushSync } from 'react-dom';
import type { Tab } from '../../model/tab/tab.ts';
import { shownWith, sideBySide } from '../../model/tabs/side-by-side.ts';
import { tabs } from '../../model/tabs/tabs.ts';
import { CommandButton } from '../../platform/commands/command-button.tsx';
import { focusOn } from '../../platform/focus.ts';
import { IconButton } from '../../ui/controls/icon-button.tsx';
import { Splitter } from '../../ui/controls/splitter.tsx';
import { useStore } from '../../ui/state/store.ts';
import { Contents, type TabProps } from './region.tsx';
import { centre } from './regions.tsx';

function ColumnTitle({ tab }: TabProps) {
  const name = useStore(tab.log, (log) => log.name);
  const query = useStore(tab.view, (view) => view.query);
  const scrollsTogether = useStore(sideBySide, (state) => state.scrollsTogether);
  function hide(): void {
    const other = shownWith(tab).find((each) => each !== tab)!;
    sideBySide.close();
    tabs.activate(other);
  }
  return (
    <div className="pane-title">
      <strong className="ellipsis">{name}</strong>
      <span className="muted ellipsis">{query}</span>
      <CommandButton icon={Link2} command="scrollTogether" aria-pressed={scrollsTogether} />
      <IconButton icon={X} label={`Hide ${name}`} onClick={hide} />
    </div>
  );
}

function Column({ tab, isActive, share }: TabProps & { isActive: boolean; share: number }) {
  const name = useStore(tab.log, (log) => log.name);
  const element = useRef<HTMLDivElement>(null);
  const isPaired = share < 1;
  useEffect(() => {
    if (isActive && !element.current?.contains(document.activeElement)) focusOn('table');
  }, [isActive, isPaired]);
  const activate = (): void => void (isActive || tabs.activate(tab));
  return (
    <div
      ref={element}
      className="log-centre"
      role={isPaired ? 'group' : undefined}
      aria-label={isPaired ? name : undefined}
      data-inactive={!isActive || undefined}
      style={{ flexGrow: share }}
      onPointerDownCapture={activate}
      onFocus={activate}
    >
      {isPaired && <ColumnTitle tab={tab} />}
      <Contents of={centre} tab={tab} />
    </div>
  );
}

/** The active tab's tables, beside those of the tab that it is paired with. */
export function LogColumns({ tab }: TabProps) {
  const { share } = useStore(sideBySide);
  const [left = tab, right] = shownWith(tab);
  const column = (each: Tab, width: number) => (
    <Column key={each.id} tab={each} isActive={each === tab} share={width} />
  );
  const splitter = (
    <Splitter
      key="splitter"
      label="Width of the right log"
      orientation="vertical"
      share={share}
      onResize={(next) => sideBySide.resize(next)}
    />
  );
  return (
    <div className="log-columns">
      {right ? [column(left, 1 - share), splitter, column(right, share)] : [column(left, 1)]}
    </div>
  );
}

export function focusNextPane(tab: Tab): void {
  const panes = shownWith(tab).flatMap((each) => each.panes);
  const next = panes[(panes.indexOf(tab.activePane) + 1) % panes.length]!;
  flushSync(() => {
    next.split.activate(next);
    tabs.activate(next.owner);
  });
  focusOn('table');
}
