import { COMMANDS } from '../../../../shared/api/commands.ts';
import { tabs } from '../../../model/tabs/tabs.ts';
import { runCommand } from '../../../platform/commands/commands.ts';
import { tooltipOf } from '../../../platform/commands/keys.tsx';
import { host } from '../../../platform/engine/connection.ts';
import { useStore } from '../../../ui/state/store.ts';
import mark from '../../../ui/styles/mark.svg';
import { launching } from './open-launch.ts';
import { askToOpen, openSample, sourceKinds } from './open-logs.ts';
import { RecentList } from './recent-list.tsx';
import './open.css';

/** Shows while there is no tab to show. */
export function Welcome() {
  const hasTab = useStore(tabs, ({ shown }) => shown !== null);
  const { isLaunching } = useStore(launching);
  if (hasTab || isLaunching) return null;
  return (
    <main className="welcome">
      <div className="welcome-drop">
        <img src={mark} alt="" width={52} height={52} draggable={false} />
        <h1>Drop a log here</h1>
        <p className="muted">Any size. Jump to a time, filter by field, follow it live and save the slice.</p>
        <div className="button-row">
          <button className="button primary" title={tooltipOf('open')} autoFocus onClick={askToOpen}>
            Open a log…
          </button>
          {host.pickPaths && (
            <button className="button" title={tooltipOf('openFolder')} onClick={() => runCommand('openFolder')}>
              Open a folder…
            </button>
          )}
          <button className="button" onClick={() => runCommand('openRemote')}>
            {COMMANDS.openRemote.title}
          </button>
          {sourceKinds.items.map(({ command }) => (
            <button key={command} className="button" title={tooltipOf(command)} onClick={() => runCommand(command)}>
              {COMMANDS[command].title}
            </button>
          ))}
          <button className="button" onClick={openSample}>
            Try a sample log
          </button>
        </div>
      </div>
      <RecentList limit={6} />
    </main>
  );
}
