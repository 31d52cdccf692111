import { Fragment } from 'react';
import { useActivePane } from '../../model/tab/split.ts';
import { useStore } from '../../ui/state/store.ts';
import { LogColumns } from './log-columns.tsx';
import { Contents, type TabProps } from './region.tsx';
import { rightPanels, strips, tabLayers } from './regions.tsx';
import { SidePanel } from './side-panel.tsx';
import { StatusBar } from './status-bar.tsx';
import { Toolbar } from './toolbar.tsx';

/**
 * Everything that shows the active tab. Each part starts afresh with another tab, except the tables: a click in the
 * other of two logs that stand side by side activates it, and must still reach its row.
 */
export function LogPane({ tab }: TabProps) {
  const { name } = useStore(tab.log);
  const pane = useActivePane(tab);
  return (
    <main className="log-pane">
      <h1 className="visually-hidden">{name}</h1>
      <Fragment key={`above ${tab.id}`}>
        <Toolbar tab={tab} />
        <Contents of={strips} tab={tab} />
      </Fragment>
      <div className="log-body">
        <SidePanel key={`left ${tab.id}`} tab={tab} />
        <LogColumns tab={tab} />
        <Contents key={`right ${tab.id}`} of={rightPanels} tab={pane} />
      </div>
      <Fragment key={`below ${tab.id}`}>
        <StatusBar tab={tab} />
        <Contents of={tabLayers} tab={tab} />
      </Fragment>
    </main>
  );
}
