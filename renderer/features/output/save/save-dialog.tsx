import type { CursorRange } from '../../../../shared/api/model.ts';
import { describeView, writeViewCount } from '../../../model/log/describe-view.ts';
import { useSelectedCount } from '../../../model/tab/use-selected-count.ts';
import { Dialog } from '../../../ui/controls/dialog.tsx';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import { refuseLostSelection, saveDialog, saveSlice } from './save-slice.ts';

export function SaveDialog({ tab }: TabProps) {
  const { run } = useStore(tab.activePane.selection);
  const { scan } = useStore(tab.view);
  const selected = useSelectedCount(tab);
  const save = (part?: CursorRange | null): void => {
    saveDialog.hide();
    if (part === null) refuseLostSelection();
    else void saveSlice(tab, part);
  };
  return (
    <Dialog overlay={saveDialog} title="Save slice" width={400}>
      <div className="stack">
        <button className="button choice" data-autofocus onClick={() => save(run)}>
          The selection <span className="muted">{writeViewCount(selected, scan)}</span>
        </button>
        <button className="button choice" onClick={() => save()}>
          {describeView(tab.view.state)} <span className="muted">{writeViewCount(scan?.matches, scan)}</span>
        </button>
        <p className="muted">Entries are saved byte for byte, exactly as they are in the log.</p>
      </div>
    </Dialog>
  );
}
