import { useStore } from '../../ui/state/store.ts';
import { Contents, type TabProps } from './region.tsx';
import { centre, rightPanels, strips, tabLayers } from './regions.tsx';
import { SidePanel } from './side-panel.tsx';
import { StatusBar } from './status-bar.tsx';
import { Toolbar } from './toolbar.tsx';

/** Everything that shows one tab. */
export function LogPane({ tab }: TabProps) {
  const { name } = useStore(tab.log);
  return (
    <main className="log-pane">
      <h1 className="visually-hidden">{name}</h1>
      <Toolbar tab={tab} />
      <Contents of={strips} tab={tab} />
      <div className="log-body">
        <SidePanel tab={tab} />
        <div className="log-centre">
          <Contents of={centre} tab={tab} />
        </div>
        <Contents of={rightPanels} tab={tab} />
      </div>
      <StatusBar tab={tab} />
      <Contents of={tabLayers} tab={tab} />
    </main>
  );
}
