import { useState, type SyntheticEvent } from 'react';
import { screenState } from '../app/screen-state.ts';
import { useSelectedCount } from '../selection/use-selected-count.ts';
import { useStore } from '../state/store.ts';
import type { Tab } from '../tabs/tab.ts';
import { copyCommand } from './copy-command.ts';
import { exportChoice, exportOptions, sliceName } from './export-choice.ts';
import { saveSlice } from './save-slice.ts';

export function useExportForm(tab: Tab) {
  const choice = useStore(exportChoice);
  const { scan } = useStore(tab.view);
  const selection = useStore(tab.selection, (state) => state.run);
  const selected = useSelectedCount(tab);
  const [savesAll, setSavesAll] = useState(false);
  const run = savesAll ? undefined : (selection ?? undefined);
  const count = run ? selected : (scan?.matches ?? null);
  const name = sliceName(tab.log.state.name, choice);

  function save(event: SyntheticEvent): void {
    event.preventDefault();
    screenState.hide('export');
    void saveSlice(tab, run, choice);
  }

  function copy(): void {
    screenState.hide('export');
    void copyCommand(tab, { ...exportOptions(choice), out: name });
  }

  return { choice, scan, selection, savesAll, setSavesAll, run, count, name, save, copy };
}
