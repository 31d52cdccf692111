import { memo } from 'react';
import type { Sort } from '../../../../shared/api/sort-model.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { dragHandlers } from '../../../ui/controls/drag-handlers.ts';
import type { Column } from './column.ts';
import { columnDragProps, columnDropProps } from './column-drag.ts';
import { columnsOf } from './columns.ts';
import { columnsPopover } from './columns-menu.tsx';
import { ariaSortOf, SortLabel } from './sort-label.tsx';
import { UnfoldAllButton } from './unfold-all-button.tsx';

interface Props {
  tab: Tab;
  columns: readonly Column[];
  /** Set in a sorted table. */
  sort?: Sort;
}

export const ColumnHeader = memo(function ColumnHeader({ tab, columns, sort }: Props) {
  return (
    <div
      className="table-header"
      role="row"
      onContextMenu={(event) => {
        event.preventDefault();
        columnsPopover.show();
      }}
    >
      {columns.map(({ id, title, label, width, left, numeric }, index) => (
        <div
          key={id}
          className="cell"
          role="columnheader"
          aria-sort={ariaSortOf(columns[index]!, sort)}
          data-numeric={numeric || undefined}
          data-pinned={left !== undefined || undefined}
          style={{ width, left }}
          {...columnDropProps(tab, id)}
        >
          <span className="column-label" title={label === title ? undefined : title} {...columnDragProps(id)}>
            <SortLabel tab={tab} column={columns[index]!} sort={sort}>
              {label}
            </SortLabel>
          </span>
          <span className="column-edge" {...dragHandlers(width, 1, (next) => columnsOf(tab).resize(id, next))} />
        </div>
      ))}
      <div className="cell cell-message" role="columnheader">
        <UnfoldAllButton tab={tab} />
        Message
      </div>
    </div>
  );
});
