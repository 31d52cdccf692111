import { ArrowDown, ArrowUp } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Sort } from '../../../../shared/api/sort-model.ts';
import { isMeasure } from '../../../model/log/numeric-fields.ts';
import { sortingOf } from '../../../model/tab/sorting.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { focusOn } from '../../../platform/focus.ts';
import type { Column } from './column.ts';

/** Null for a column that follows from the log's order. */
export function sortFieldOf({ kind, title }: Pick<Column, 'kind' | 'title'>): string | null {
  if (kind === 'line' || kind === 'elapsed') return null;
  return kind === 'field' ? title : kind;
}

export function ariaSortOf(column: Column, sort: Sort | undefined): 'ascending' | 'descending' | undefined {
  if (!sort || sort.field !== sortFieldOf(column)) return undefined;
  return sort.descending ? 'descending' : 'ascending';
}

interface Props {
  tab: Tab;
  column: Column;
  sort: Sort | undefined;
  children: ReactNode;
}

/** A column's title. Clicks sort by it, numbers and levels from the highest, then the other way, then not at all. */
export function SortLabel({ tab, column, sort, children }: Props) {
  const field = sortFieldOf(column);
  if (field === null || tab !== tab.owner) return children;
  const isSorted = sort?.field === field;
  const startsDescending = column.numeric || column.kind === 'level' || isMeasure(field);
  const cycle = (): void => {
    if (!isSorted) sortingOf(tab).sortBy({ field, descending: startsDescending });
    else sortingOf(tab).sortBy(sort.descending === startsDescending ? { field, descending: !startsDescending } : null);
    focusOn('table');
  };
  const Arrow = sort?.descending ? ArrowDown : ArrowUp;
  return (
    <span className="sort-label" data-sorted={isSorted || undefined} onClick={cycle}>
      {isSorted && <Arrow size={12} />}
      <span className="ellipsis">{children}</span>
    </span>
  );
}
