import type { DragEvent } from 'react';
import type { Tab } from '../../../model/tab/tab.ts';
import { columnsOf } from './columns.ts';

const COLUMN_TYPE = 'application/x-kerf-column';

/** For the element by which a column is dragged. */
export function columnDragProps(id: string) {
  return {
    draggable: true,
    onDragStart({ dataTransfer }: DragEvent): void {
      dataTransfer.setData(COLUMN_TYPE, id);
      dataTransfer.effectAllowed = 'move';
    },
  };
}

/** For an element that stands for a column, whose place a dropped one takes. */
export function columnDropProps(tab: Tab, id: string) {
  return {
    onDragOver(event: DragEvent<HTMLElement>): void {
      if (!event.dataTransfer.types.includes(COLUMN_TYPE)) return;
      event.preventDefault();
      event.currentTarget.dataset.drop = '';
    },
    onDragLeave({ currentTarget }: DragEvent<HTMLElement>): void {
      delete currentTarget.dataset.drop;
    },
    onDrop({ currentTarget, dataTransfer }: DragEvent<HTMLElement>): void {
      delete currentTarget.dataset.drop;
      const dragged = dataTransfer.getData(COLUMN_TYPE);
      if (dragged) columnsOf(tab).move(dragged, id);
    },
  };
}
