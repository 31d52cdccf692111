import type { CursorRange } from '../../../../shared/api/model.ts';
import { sortingOf } from '../../../model/tab/sorting.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { engine, host } from '../../../platform/engine/connection.ts';
import { reportError, runTask, notify } from '../../../platform/stores/notices.ts';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { countedEntries, writeBytes, writeCount } from '../../../ui/text/write-number.ts';
import { exportOptions, PLAIN_SLICE, sliceName } from './export-settings.ts';
import { s3TargetOf } from './s3-target.tsx';

export const saveDialog = new Overlay();

/** A reload clears the selection, also behind a dialog. The whole view must not be saved or sent in its place. */
export const SELECTION_LOST = 'the log was truncated or reloaded in the meantime. Select the entries again.';

export const refuseLostSelection = (): void => notify(`Nothing was saved: ${SELECTION_LOST}`);

/**
 * Saves the view, or the selected part of it. The engine keeps using that view even if the filter changes meanwhile.
 */
export async function saveSlice(tab: Tab, run?: CursorRange, choice = PLAIN_SLICE): Promise<void> {
  const { generation } = tab.log.state;
  const { view } = run ? tab.activePane : tab;
  const name = sliceName(tab.log.state.name, choice);
  const target = choice.toS3 ? s3TargetOf(choice, name) : await host.chooseSaveTarget(name).catch(reportError);
  await view.settled();
  const { scan } = view.state;
  if (!target || !scan) return;
  // A selection is a pair of offsets, which would now refer to different entries.
  if (run && tab.log.state.generation !== generation) return refuseLostSelection();
  await runTask(`Saving ${target.label}`, async (options) => {
    const request = {
      view: scan.id,
      run,
      path: target.path,
      // A database is added to, so nothing in it is lost.
      keepsObject: choice.toS3 && !choice.replaces && choice.form !== 'sqlite',
      sort: view === tab.view ? sortingOf(tab).shown : undefined,
      ...exportOptions(choice),
    };
    const { entries, bytes, added = entries } = await engine.call('saveSlice', request, options);
    await target.deliver();
    const known = added < entries ? `, which had ${writeCount(entries - added)} of them already` : '';
    notify(`Saved ${countedEntries(entries)} (${writeBytes(bytes)}) as ${target.label}${known}`);
  });
}

/** Asks what to save only when there is a choice. */
export function askToSave(tab: Tab): void {
  if (!tab.filter.confirm()) return;
  if (tab.activePane.selection.state.run) saveDialog.show();
  else void saveSlice(tab);
}
