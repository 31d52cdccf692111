import type { MouseEvent } from 'react';
import type { Sort, SortedPage } from '../../../../shared/api/sort-model.ts';
import { totalBytes } from '../../../model/log/log-state.ts';
import { sortingOf } from '../../../model/tab/sorting.ts';
import { displayZone } from '../../../platform/stores/display-zone.ts';
import { Placeholder } from '../../../ui/controls/placeholder.tsx';
import { WorkFooter } from '../../../ui/controls/work-footer.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { writeCount } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import { ColumnHeader } from '../columns/column-header.tsx';
import { entryPanel } from '../entry/entry-panel-state.ts';
import { LogRow } from '../grid/log-row.tsx';
import { hasTextSelection } from '../grid/table-pointer.ts';
import { RankScrollbar } from './rank-scrollbar.tsx';
import { showAmongNeighbours, useSortedTable } from './use-sorted-table.ts';
import './sorted.css';

const measureNothing = (): void => {};

/** What comes after the numbers, which a reader of the top would not see. */
function writeRest({ total, numbers, missing }: Omit<SortedPage, 'rows'>, { field }: Sort): string {
  const texts = numbers > 0 ? total - numbers - missing : 0;
  const rest = [
    texts > 0 && `${writeCount(texts)} with text`,
    missing > 0 && `${writeCount(missing)} without ${field}`,
  ];
  return texts + missing > 0 ? `; at the end, ${rest.filter(Boolean).join(' and ')}` : '';
}

function Footer({ tab, sort }: TabProps & { sort: Sort }) {
  const sorting = sortingOf(tab);
  const { page, current, done, isStopped, bytes } = useStore(sorting);
  const hasGrown = useStore(tab.log, ({ sources }) => totalBytes(sources) > bytes);
  if (done < 1 || isStopped) {
    const toggle = (): void => (isStopped ? sorting.resume() : sorting.stop());
    const action = isStopped ? 'Resume' : 'Stop';
    return <WorkFooter work="Sorting" done={done % 1} isRunning={!isStopped} action={action} onAction={toggle} />;
  }
  return (
    <div className="work-footer">
      <span className="ellipsis">
        {page?.total ? `${writeCount(current + 1)} of ${writeCount(page.total)}${writeRest(page, sort)}` : ''}
      </span>
      {hasGrown && <button onClick={() => sorting.refresh()}>Sort the new entries too</button>}
      <button title="Enter" disabled={!page?.total} onClick={() => showAmongNeighbours(tab)}>
        Show among its neighbours
      </button>
    </div>
  );
}

function Table({ tab, sort }: TabProps & { sort: Sort }) {
  const sorting = sortingOf(tab);
  const { page, top, current, error } = useStore(sorting);
  const zone = useStore(displayZone);
  const { scroller, screenRows, rows, columns, fieldLayout, fractionDigits, handlers } = useSortedTable(tab, sort);
  const idOf = (rank: number): string => `log-${tab.id}-rank-${rank}`;
  /** These take the place of a row's own handlers, which select runs of entries in the log's order. */
  const pointerHandlers = (rank: number) => ({
    onMouseDownCapture(event: MouseEvent): void {
      event.stopPropagation();
      sorting.moveTo(rank);
    },
    onClickCapture(event: MouseEvent): void {
      event.stopPropagation();
      if (!hasTextSelection()) entryPanel.offer();
    },
  });
  return (
    <div className="sorted">
      <div className="table">
        <div
          ref={scroller}
          className="table-scroller"
          role="grid"
          aria-label="Sorted entries"
          aria-rowcount={-1}
          aria-busy={!page && !error}
          aria-activedescendant={rows.some(({ rank }) => rank === current) ? idOf(current) : undefined}
          tabIndex={0}
          data-focus="table"
          data-row-menu
          {...handlers}
        >
          <div className="sorted-content">
            <ColumnHeader tab={tab} columns={columns} sort={sort} />
            {rows.map(({ row, rank }) => (
              <div key={row.key} role="rowgroup" {...pointerHandlers(rank)}>
                <LogRow
                  {...{ tab, row, columns, fieldLayout, zone, fractionDigits }}
                  id={idOf(rank)}
                  index={-1}
                  timeAbove={null}
                  gap={null}
                  measure={measureNothing}
                  unfolded={false}
                  current={rank === current}
                  selected={rank === current}
                />
              </div>
            ))}
          </div>
        </div>
        <RankScrollbar top={top} shown={screenRows} total={page?.total ?? 0} onScroll={(to) => sorting.scrollTo(to)} />
        {(error || page?.total === 0) && (
          <div className="table-message">
            <Placeholder title={error ? 'Cannot sort' : 'No entries to sort'} alert={error !== null}>
              {error?.message ?? 'Nothing matches the filter and the range.'}
            </Placeholder>
          </div>
        )}
      </div>
      <Footer tab={tab} sort={sort} />
    </div>
  );
}

/** Covers the tab's own table while it is sorted. */
export function SortedTable({ tab }: TabProps) {
  const sort = useStore(sortingOf(tab), (state) => state.isShown && state.sort);
  return sort && tab === tab.owner && <Table tab={tab} sort={sort} />;
}
