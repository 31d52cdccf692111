import type { Run } from '../../shared/api/model.ts';
import { engine, host } from '../app/connection.ts';
import { screenState } from '../app/screen-state.ts';
import { reportError, runTask, tell } from '../notices/notices.ts';
import type { Tab } from '../tabs/tab.ts';
import { countedEntries, writeBytes, writeCount } from '../text/write-number.ts';
import { PLAIN_SLICE, exportOptions, sliceName } from './export-choice.ts';

/** Saves the view, or a run of it. The engine goes on with that view even if the user filters on meanwhile. */
export async function saveSlice(tab: Tab, run?: Run, choice = PLAIN_SLICE): Promise<void> {
  const { generation } = tab.log.state;
  const target = await host.chooseSaveTarget(sliceName(tab.log.state.name, choice)).catch(reportError);
  await tab.view.settled();
  const { scan } = tab.view.state;
  if (!target || !scan) return;
  // A run is a pair of offsets, which would now stand for other entries.
  if (run && tab.log.state.generation !== generation)
    return tell('Nothing was saved: the log was truncated or read again meanwhile. Select the entries again.');
  await runTask(`Saving ${target.label}`, async (options) => {
    const request = { view: scan.id, run, path: target.path, ...exportOptions(choice) };
    const { entries, bytes, added = entries } = await engine.call('saveSlice', request, options);
    await target.deliver();
    const known = added < entries ? `, which had ${writeCount(entries - added)} of them already` : '';
    tell(`Saved ${countedEntries(entries)} (${writeBytes(bytes)}) as ${target.label}${known}`);
  });
}

/** Asks what to save only when there is a choice. */
export function askToSave(tab: Tab): void {
  if (!tab.filter.confirm()) return;
  if (tab.selection.state.run) screenState.show('save');
  else void saveSlice(tab);
}
