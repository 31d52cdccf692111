import { isInRange } from '../../../model/rows/row-window.ts';
import { displayZone } from '../../../platform/stores/display-zone.ts';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import { ColumnHeader } from '../columns/column-header.tsx';
import { HEADER_HEIGHT } from '../columns/metrics.ts';
import { neighboursOf } from '../context/row-context.tsx';
import { useGridId, rowId } from './element-ids.ts';
import { LogRow } from './log-row.tsx';
import { Scrollbar } from './scrollbar.tsx';
import { handleTableKey } from './table-keys.ts';
import { TableMessage } from './table-message.tsx';
import { handleWheel } from './table-pointer.ts';
import { useTable } from './use-table.ts';
import './table.css';

export function LogTable({ tab, label }: TabProps & { label: string }) {
  const { scroller, rows, items, current, run, columns, ...table } = useTable(tab);
  const zone = useStore(displayZone);
  const id = useGridId(tab);
  const drawnTop = items[0]?.start ?? 0;
  const drawnHeight = (items.at(-1)?.end ?? 0) - drawnTop;
  // The browser scrolls before React renders. Sticky positioning keeps the rendered rows on screen until then.
  const slack = table.screenHeight - drawnHeight;
  const sticking = slack < 0 && table.screenHeight > 0 ? { top: HEADER_HEIGHT + slack, bottom: slack } : undefined;
  const currentIsDrawn = current && items.some(({ index }) => rows[index]!.key === current.key);
  return (
    <div className="table" data-stale={table.stale} data-wrap={table.wrap}>
      <div
        ref={scroller}
        id={id}
        className="table-scroller"
        role="grid"
        aria-label={label}
        aria-rowcount={-1}
        aria-multiselectable
        aria-busy={table.stale}
        aria-activedescendant={currentIsDrawn ? rowId(tab, current) : undefined}
        tabIndex={0}
        data-focus="table"
        onScroll={table.onScroll}
        onWheel={(event) => handleWheel(tab, event.deltaY)}
        onTouchMove={() => tab.userMoves()}
        onKeyDown={(event) => handleTableKey(tab, event)}
      >
        <div className="table-content" style={{ height: table.contentHeight, minWidth: table.contentWidth }}>
          <ColumnHeader tab={tab} columns={columns} />
          <div style={{ height: drawnTop }} />
          <div className="table-rows" role="rowgroup" data-run={run ? true : undefined} style={sticking}>
            {items.map(({ key, index }) => {
              const row = rows[index]!;
              return (
                <LogRow
                  key={key}
                  tab={tab}
                  row={row}
                  index={index}
                  {...neighboursOf(rows, index)}
                  measure={table.measure}
                  columns={columns}
                  fieldLayout={table.fieldLayout}
                  zone={zone}
                  fractionDigits={table.fractionDigits}
                  unfolded={table.unfolded.has(row.key)}
                  current={row.key === current?.key}
                  selected={run ? isInRange(row, run) : row.key === current?.key}
                />
              );
            })}
          </div>
        </div>
      </div>
      <Scrollbar tab={tab} gridId={id} scroller={scroller} />
      <TableMessage tab={tab} />
    </div>
  );
}
