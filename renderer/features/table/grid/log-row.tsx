import { memo } from 'react';
import type { Zone } from '../../../../shared/time/zone.ts';
import { timeParts, type FractionDigits } from '../../../model/log/write-time.ts';
import type { PlacedRow } from '../../../model/rows/row-window.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { Contents, Region } from '../../layout/region.tsx';
import type { Column } from '../columns/column.ts';
import type { FieldLayout } from '../columns/field-layout.ts';
import { CELL_PADDING, characterWidth } from '../columns/metrics.ts';
import { ContextGap, Elapsed, type Neighbours } from '../context/row-context.tsx';
import { rowId } from './element-ids.ts';
import { FieldText } from './field-text.tsx';
import { MessageCell } from './message-cell.tsx';
import { excerptStart, marksOf } from './row-fields.ts';
import { SourceName } from './source-cells.tsx';
import { rowPointerHandlers } from './table-pointer.ts';

/**
 * Overlaid on every row. A mark takes no space and has its own subscription, so that a change re-renders no other row.
 */
export const rowMarks = new Region<{ tab: Tab; row: PlacedRow }>();

interface Props extends Neighbours {
  tab: Tab;
  row: PlacedRow;
  index: number;
  /** For a row that is also drawn elsewhere in the pane. */
  id?: string;
  measure(element: HTMLDivElement | null): void;
  columns: readonly Column[];
  fieldLayout: FieldLayout;
  zone: Zone;
  fractionDigits: FractionDigits;
  unfolded: boolean;
  current: boolean;
  selected: boolean;
}

function cellContent(column: Column, { tab, row, zone, fractionDigits, timeAbove }: Props) {
  switch (column.kind) {
    case 'line':
      return row.line;
    case 'elapsed':
      return <Elapsed tab={tab} row={row} timeAbove={timeAbove} />;
    case 'source':
      return <SourceName tab={tab} source={row.source} />;
    case 'level':
      return row.level?.toUpperCase();
    case 'time': {
      if (row.time === null) return null;
      const { date, clock, fraction } = timeParts(row.time, zone, fractionDigits);
      return (
        <>
          {!column.dateless && `${date} `}
          <span className="clock">{clock}</span>
          {fraction}
        </>
      );
    }
    case 'field': {
      const field = row.fields.find(([name]) => name === column.title);
      if (!field) return null;
      const text = String(field[1]);
      const from = excerptStart(
        text,
        marksOf(row, column.title),
        Math.floor((column.width - CELL_PADDING) / characterWidth()),
      );
      return <FieldText row={row} field={{ name: column.title, text, from, until: text.length }} />;
    }
  }
}

export const LogRow = memo(function LogRow(props: Props) {
  const { tab, row, index, measure, columns, fieldLayout, unfolded, current, selected } = props;
  return (
    <div
      ref={measure}
      id={props.id ?? rowId(tab, row)}
      className="row"
      role="row"
      aria-selected={selected}
      data-index={index}
      data-level={row.level}
      data-context={row.context}
      data-highlight={row.highlight}
      data-current={current || undefined}
      {...rowPointerHandlers(tab, row)}
    >
      {columns.map((column) => (
        <div
          key={column.id}
          className={`cell cell-${column.kind}`}
          role="gridcell"
          data-numeric={column.numeric || undefined}
          data-pinned={column.left !== undefined || undefined}
          style={{ width: column.width, left: column.left }}
        >
          {cellContent(column, props)}
        </div>
      ))}
      <MessageCell tab={tab} row={row} fieldLayout={fieldLayout} unfolded={unfolded} />
      <ContextGap tab={tab} row={row} gap={props.gap} />
      <Contents of={rowMarks} tab={tab} row={row} />
    </div>
  );
});
