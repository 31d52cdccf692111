import { ArrowDownUp, X } from 'lucide-react';
import type { Sort } from '../../../../shared/api/sort-model.ts';
import { isTimed } from '../../../model/log/log-state.ts';
import { numericFields } from '../../../model/log/numeric-fields.ts';
import { sortingOf } from '../../../model/tab/sorting.ts';
import { tooltipOf } from '../../../platform/commands/keys.tsx';
import { focusOn } from '../../../platform/focus.ts';
import { ChoiceList } from '../../../ui/controls/choice-list.tsx';
import { Dialog } from '../../../ui/controls/dialog.tsx';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import { ViewNote } from '../../layout/view-strip.tsx';

export const sortDialog = new Overlay();

const writeSort = ({ field, descending }: Sort): string => `${field}, ${descending ? 'descending' : 'ascending'}`;

export function SortDialog({ tab }: TabProps) {
  const log = useStore(tab.log);
  const grouping = useStore(tab.view, (view) => view.grouping);
  const { shown } = sortingOf(tab);
  const measures = [...(grouping ? ['group.ms', 'group.entries'] : []), ...numericFields(log), 'level'];
  const others = [...(isTimed(log) ? ['time'] : []), ...log.fields.map(({ name }) => name), 'source', 'message'];
  const noteOf = (field: string): string => (isDescendingNext(field) ? 'descending' : 'ascending');
  const isDescendingNext = (field: string): boolean =>
    shown?.field === field ? !shown.descending : measures.includes(field);
  const choices = [...new Set([...measures, ...others])].map((name) => ({
    value: name,
    label: name,
    note: noteOf(name),
  }));
  function choose(field: string | null): void {
    sortDialog.hide();
    sortingOf(tab).sortBy(field === null ? null : { field, descending: isDescendingNext(field) });
  }
  return (
    <Dialog overlay={sortDialog} title="Sort by" width={380}>
      <ChoiceList
        label="Field to sort by"
        placeholder="Field"
        choices={shown ? [...choices, { value: null, label: 'The log’s order' }] : choices}
        chosen={shown?.field}
        accepts={() => true}
        onChoose={choose}
      />
    </Dialog>
  );
}

export function SortNote({ tab }: TabProps) {
  const sorting = sortingOf(tab);
  const sort = useStore(sorting, (state) => state.sort);
  const isShown = useStore(sorting, (state) => state.isShown);
  if (!sort) return null;
  const remove = (): void => {
    sorting.sortBy(null);
    queueMicrotask(() => focusOn('table'));
  };
  if (isShown) {
    const text = `Sorted by ${writeSort(sort)}`;
    const edit = (): void => sortDialog.show();
    return <ViewNote icon={ArrowDownUp} text={text} undoLabel="Remove the sort" onUndo={remove} onEdit={edit} />;
  }
  return (
    <div className="view-note">
      <ArrowDownUp size={13} />
      <button className="ellipsis" title={tooltipOf('sort')} onClick={() => sorting.stepBack()}>
        Back to the sort by {writeSort(sort)}
      </button>
      <IconButton icon={X} label="Remove the sort" onClick={remove} />
    </div>
  );
}
