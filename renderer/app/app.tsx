import { FileDown } from 'lucide-react';
import { NoticeList } from '../notices/notice-list.tsx';
import { MergeDialog } from '../open/merge-dialog.tsx';
import { OpenDialog } from '../open/open-dialog.tsx';
import { Welcome } from '../open/welcome.tsx';
import { Palette } from '../palette/palette.tsx';
import { ShortcutsDialog } from '../shortcuts/shortcuts-dialog.tsx';
import { useStore } from '../state/store.ts';
import { CommandDialog } from '../streams/command-dialog.tsx';
import { ListenDialog } from '../syslog/listen-dialog.tsx';
import { TabBar } from '../tabs/tab-bar.tsx';
import { tabs } from '../tabs/tabs.ts';
import { RestingPane } from '../workspace/resting-pane.tsx';
import { RestingTab } from '../workspace/resting-tab.ts';
import { LogPane } from './log-pane.tsx';
import { screenState } from './screen-state.ts';
import './app.css';

export function App() {
  const { active, shown } = useStore(tabs);
  const { overlay, dropping, launching, connected } = useStore(screenState);
  return (
    <div className="app">
      <TabBar />
      {!connected && (
        <div className="banner" role="alert">
          The connection to Kerf’s engine is lost. Your logs are untouched. Start Kerf again, or reload if it still
          runs.
          <button className="button" onClick={() => location.reload()}>
            Reload
          </button>
        </div>
      )}
      {active && <LogPane key={active.id} tab={active} />}
      {shown instanceof RestingTab && <RestingPane tab={shown} />}
      {!shown && !launching && <Welcome />}
      {overlay === 'open' && <OpenDialog />}
      {overlay === 'merge' && <MergeDialog />}
      {overlay === 'command' && <CommandDialog />}
      {overlay === 'listen' && <ListenDialog />}
      {overlay === 'palette' && <Palette />}
      {overlay === 'shortcuts' && <ShortcutsDialog />}
      {dropping && (
        <div className="drop-hint">
          <FileDown size={28} /> Drop to open
        </div>
      )}
      <NoticeList />
    </div>
  );
}
