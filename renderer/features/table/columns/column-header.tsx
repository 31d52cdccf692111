import { memo } from 'react';
import type { Tab } from '../../../model/tab/tab.ts';
import { dragHandlers } from '../../../ui/controls/drag-handlers.ts';
import type { Column } from './column.ts';
import { columnDragProps, columnDropProps } from './column-drag.ts';
import { columnsOf } from './columns.ts';
import { columnsPopover } from './columns-menu.tsx';
import { UnfoldAllButton } from './unfold-all-button.tsx';

export const ColumnHeader = memo(function ColumnHeader({ tab, columns }: { tab: Tab; columns: readonly Column[] }) {
  return (
    <div
      className="table-header"
      role="row"
      onContextMenu={(event) => {
        event.preventDefault();
        columnsPopover.show();
      }}
    >
      {columns.map(({ id, title, label, width, left, numeric }) => (
        <div
          key={id}
          className="cell"
          role="columnheader"
          data-numeric={numeric || undefined}
          data-pinned={left !== undefined || undefined}
          style={{ width, left }}
          {...columnDropProps(tab, id)}
        >
          <span className="column-label" title={label === title ? undefined : title} {...columnDragProps(id)}>
            {label}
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
