import { engine } from '../app/connection.ts';
import { reportError } from '../notices/notices.ts';
import { tabs } from '../tabs/tabs.ts';
import { workspace } from './workspace.ts';

function applyHighlights(): void {
  for (const { feed } of tabs.state.list) feed.setRules(workspace.state.highlights);
}

/** Another window may have changed what is stored. */
function reload(): void {
  void workspace.load();
  tabs.state.active?.bookmarks.reload();
}

function storeTabs(): void {
  for (const { memory } of tabs.state.list) memory.store();
}

/** Puts back the tabs of the last run, and keeps the stored workspace in step from here on. */
export async function startWorkspace(): Promise<void> {
  const restoring = engine.call('readTabs', null).then((stored) => tabs.restore(stored), reportError);
  await Promise.all([restoring, workspace.load()]);
  workspace.subscribe(applyHighlights);
  tabs.subscribe(({ list, active }, before) => {
    applyHighlights();
    for (const tab of list) tab.memory.setActive(tab === active);
    if (active !== before.active) active?.bookmarks.reload();
  });
  window.addEventListener('focus', reload);
  window.addEventListener('pagehide', storeTabs);
}
