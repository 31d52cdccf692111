import { useState, type SyntheticEvent } from 'react';
import type { Tab } from '../../../model/tab/tab.ts';
import { useSelectedCount } from '../../../model/tab/use-selected-count.ts';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { useStore } from '../../../ui/state/store.ts';
import { copyCommand } from './copy-command.ts';
import { exportSettings, exportOptions, sliceName } from './export-settings.ts';
import { s3AddressOf } from './s3-target.tsx';
import { refuseLostSelection, saveSlice } from './save-slice.ts';

export const exportDialog = new Overlay();

export function useExportForm(tab: Tab) {
  const choice = useStore(exportSettings);
  const selection = useStore(tab.activePane.selection, (state) => state.run);
  const selected = useSelectedCount(tab);
  const [savesAll, setSavesAll] = useState(selection === null);
  const run = savesAll ? undefined : (selection ?? undefined);
  const { scan } = useStore((run ? tab.activePane : tab).view);
  const count = run ? selected : (scan?.matches ?? null);
  const fileName = sliceName(tab.log.state.name, choice);
  const name = choice.toS3 && choice.s3Address.trim() ? s3AddressOf(choice, fileName) : fileName;

  function save(event: SyntheticEvent): void {
    event.preventDefault();
    exportDialog.hide();
    if (savesAll || run) void saveSlice(tab, run, choice);
    else refuseLostSelection();
  }

  function copy(): void {
    exportDialog.hide();
    void copyCommand(tab, { ...exportOptions(choice), out: name });
  }

  return { choice, scan, selection, savesAll, setSavesAll, run, count, name, save, copy };
}
