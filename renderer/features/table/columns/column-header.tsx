import { memo } from 'react';
import type { Tab } from '../../../model/tab/tab.ts';
import { dragHandlers } from '../../../ui/controls/drag-handlers.ts';
import type { Column } from './column.ts';
import { columnsOf } from './columns.ts';
import { columnsPopover } from './columns-menu.tsx';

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
      {columns.map(({ id, title, width, numeric }) => (
        <div key={id} className="cell" role="columnheader" data-numeric={numeric || undefined} style={{ width }}>
          {title}
          <span className="column-edge" {...dragHandlers(width, 1, (next) => columnsOf(tab).resize(id, next))} />
        </div>
      ))}
      <div className="cell cell-message" role="columnheader">
        Message
      </div>
    </div>
  );
});
