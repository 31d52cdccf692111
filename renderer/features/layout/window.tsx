import { tabs } from '../../model/tabs/tabs.ts';
import { connection } from '../../platform/engine/connection.ts';
import { useStore } from '../../ui/state/store.ts';
import { LogPane } from './log-pane.tsx';
import { NoticeList } from './notice-list.tsx';
import { Contents } from './region.tsx';
import { windowLayers } from './regions.tsx';
import { TabBar } from './tab-bar.tsx';
import './layout.css';

export function AppWindow() {
  const active = useStore(tabs, (state) => state.active);
  const { isLost } = useStore(connection);
  return (
    <div className="app">
      <TabBar />
      {isLost && (
        <div className="banner" role="alert">
          The connection to Kerf’s engine is lost. Your logs are untouched. Start Kerf again, or reload if it is still
          running.
          <button className="button" onClick={() => location.reload()}>
            Reload
          </button>
        </div>
      )}
      {active && <LogPane tab={active} />}
      <Contents of={windowLayers} />
      <NoticeList />
    </div>
  );
}
