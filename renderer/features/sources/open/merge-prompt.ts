import { readRotatedName } from '../../../../shared/source/rotated-names.ts';
import { tabs } from '../../../model/tabs/tabs.ts';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { Store } from '../../../ui/state/store.ts';
import { splitPath } from '../../../ui/text/split-path.ts';

export const mergeDialog = new Overlay();

function isOneRotationSet(paths: string[]): boolean {
  const all = new Set(paths);
  const sets = paths.map((path) => {
    const { folder, name } = splitPath(path);
    return folder + readRotatedName(name, (other) => all.has(folder + other)).base;
  });
  return new Set(sets).size === 1;
}

/** The paths that the merge dialog is asking about. */
class MergePrompt extends Store<{ paths: string[] }> {
  /** Opens what the user dropped or chose, asking first where that could be one log or several. */
  async open(paths: string[]): Promise<void> {
    if (paths.length === 0) return;
    if (isOneRotationSet(paths)) return void (await tabs.openMerged({ paths }));
    this.set({ paths });
    mergeDialog.show();
  }

  answer(merges: boolean): void {
    const { paths } = this.state;
    mergeDialog.hide();
    void (merges ? tabs.openMerged({ paths }) : tabs.open(paths));
  }
}

export const mergePrompt = new MergePrompt({ paths: [] });
