// Restores the workspace and tabs of the last run, and keeps the stored copy up to date.
import { SuspendedTab } from '../../../model/tabs/suspended-tab.ts';
import { tabs } from '../../../model/tabs/tabs.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { onLoad } from '../../../platform/startup.ts';
import { reportError } from '../../../platform/stores/notices.ts';
import { workspace } from '../../../platform/stores/workspace.ts';
import { useStore } from '../../../ui/state/store.ts';
import { windowLayers } from '../../layout/regions.tsx';
import { SuspendedPane } from './suspended-pane.tsx';

function ShownSuspendedTab() {
  const shown = useStore(tabs, (state) => state.shown);
  return shown instanceof SuspendedTab && <SuspendedPane tab={shown} />;
}

onLoad.add(() => engine.call('readTabs', null).then((stored) => tabs.restore(stored), reportError));
onLoad.add(async () => void (await workspace.load()));
windowLayers.add(ShownSuspendedTab);

tabs.subscribe(({ list, active }) => {
  for (const tab of list) tab.storage.setActive(tab === active);
});
// Another window may have changed what is stored.
window.addEventListener('focus', () => void workspace.load());
window.addEventListener('pagehide', () => {
  for (const tab of tabs.state.list) tab.storage.store();
});
