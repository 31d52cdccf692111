import { useEffect, useId, type KeyboardEvent } from 'react';
import { isNumericType, textOfValue, type SqlColumn, type SqlValue } from '../../../../shared/api/sql-model.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { useStore } from '../../../ui/state/store.ts';
import { showHidden } from '../../../ui/text/show-hidden.ts';
import { showEntry } from './result-actions.ts';
import type { ResultRows } from './result-rows.ts';
import { ROW_HEIGHT, useResultGrid } from './use-result-grid.ts';

/** In characters. A longer value shows in its tooltip. */
const MAX_COLUMN_WIDTH = 72;

function Cell({ value, column }: { value: SqlValue; column: SqlColumn }) {
  const text = showHidden(textOfValue(value));
  return (
    <div
      role="gridcell"
      className={value === null ? 'muted' : undefined}
      data-numeric={isNumericType(column.type)}
      data-level={column.name === 'level' && value !== null ? text : undefined}
      title={text.length > MAX_COLUMN_WIDTH || text.includes('\n') ? text : undefined}
    >
      {text.replaceAll('\n', ' ↵ ')}
    </div>
  );
}

export function ResultGrid({ tab, rows }: { tab: Tab; rows: ResultRows }) {
  const { columns, rowCount } = rows.summary;
  const { widths } = useStore(rows);
  const { scroller, first, last, current, setCurrent, scrollRange, onScroll, onKeyDown } = useResultGrid(rowCount);
  const id = useId();
  useEffect(() => {
    if (last >= first) rows.load(first, last, ({ values }) => values.map((value) => textOfValue(value).length));
  }, [rows, first, last]);

  function choose(index: number): void {
    setCurrent(index);
    void showEntry(tab, rows, rows.rowAt(index));
  }
  function onKey(event: KeyboardEvent): void {
    if (event.key !== 'Enter') return onKeyDown(event);
    event.preventDefault();
    choose(current);
  }
  const template = widths.map((width) => `calc(${Math.min(width, MAX_COLUMN_WIDTH)}ch + 21px)`).join(' ');
  const rowStyle = { gridTemplateColumns: template, height: ROW_HEIGHT };
  const indexes = Array.from({ length: last - first + 1 }, (_, at) => first + at);
  return (
    <div
      ref={scroller}
      className="sql-grid"
      role="grid"
      aria-label="SQL result"
      aria-rowcount={rowCount + 1}
      aria-activedescendant={indexes.includes(current) ? `${id}-${current}` : undefined}
      tabIndex={0}
      onScroll={onScroll}
      onKeyDown={onKey}
    >
      <div className="sql-rows" role="rowgroup">
        <div role="row" aria-rowindex={1} style={rowStyle}>
          {columns.map(({ name, type }) => (
            <div key={name} role="columnheader" data-numeric={isNumericType(type)} title={type}>
              {showHidden(name)}
            </div>
          ))}
        </div>
        {indexes.map((index) => (
          <div
            key={index}
            id={`${id}-${index}`}
            role="row"
            aria-rowindex={index + 2}
            aria-selected={index === current}
            data-entry={rows.rowAt(index)?.position !== undefined}
            style={rowStyle}
            onClick={() => choose(index)}
          >
            {rows
              .rowAt(index)
              ?.values.map((value, at) => <Cell key={columns[at]!.name} value={value} column={columns[at]!} />) ?? (
              <div role="gridcell" />
            )}
          </div>
        ))}
      </div>
      <div style={{ height: scrollRange }} />
    </div>
  );
}
