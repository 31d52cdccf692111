import type { Run } from '../../shared/api/model.ts';
import { screenState } from '../app/screen-state.ts';
import { Dialog } from '../controls/dialog.tsx';
import { useSelectedCount } from '../selection/use-selected-count.ts';
import { useStore } from '../state/store.ts';
import type { Tab } from '../tabs/tab.ts';
import { describeView, writeViewCount } from '../view/describe-view.ts';
import { saveSlice } from './save-slice.ts';

export function SaveDialog({ tab }: { tab: Tab }) {
  const { run } = useStore(tab.selection);
  const { scan } = useStore(tab.view);
  const selected = useSelectedCount(tab);
  const save = (part?: Run): void => {
    screenState.hide('save');
    void saveSlice(tab, part);
  };
  return (
    <Dialog name="save" title="Save slice" width={400}>
      <div className="stack">
        <button className="button choice" data-autofocus onClick={() => save(run ?? undefined)}>
          The selection <span className="muted">{writeViewCount(selected, scan)}</span>
        </button>
        <button className="button choice" onClick={() => save()}>
          {describeView(tab.view.state)} <span className="muted">{writeViewCount(scan?.matches, scan)}</span>
        </button>
        <p className="muted">Entries are saved byte for byte, as they stand in the log.</p>
      </div>
    </Dialog>
  );
}
