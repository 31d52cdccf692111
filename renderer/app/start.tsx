import type { Root } from 'react-dom/client';
import { connectAlerts } from '../alerts/alerts.ts';
import { reportError } from '../notices/notices.ts';
import { watchDrops } from '../open/drop.ts';
import { openLaunch } from '../open/open-launch.ts';
import { settings } from '../settings/settings.ts';
import { bindKeys } from '../shortcuts/bind-keys.ts';
import { runCommand } from '../shortcuts/run-command.ts';
import { loadLogFont } from '../table/metrics.ts';
import { tabs } from '../tabs/tabs.ts';
import { startWorkspace } from '../workspace/start-workspace.ts';
import { App } from './app.tsx';
import { engine, host } from './connection.ts';
import { screenState } from './screen-state.ts';

export async function start(root: Root): Promise<void> {
  engine.onEvent((event) => tabs.receive(event));
  engine.onClose(() => screenState.disconnect());
  window.addEventListener('unhandledrejection', (event) => reportError(event.reason));
  await Promise.all([settings.load(), startWorkspace(), loadLogFont()]);
  let isLaunched = false;
  host.onLaunch((launch) => {
    isLaunched ||= launch.pipe !== 'implied';
    void openLaunch(launch);
  });
  if (!isLaunched) tabs.showLastActive();
  host.onCommand(runCommand);
  connectAlerts();
  bindKeys();
  watchDrops();
  root.render(<App />);
}
