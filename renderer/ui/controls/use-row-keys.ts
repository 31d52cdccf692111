import { useState, type FocusEvent, type KeyboardEvent } from 'react';

const rowsIn = (list: HTMLElement): HTMLElement[] => [...list.querySelectorAll<HTMLElement>('[data-row]')];

/**
 * Makes a list of `data-row` buttons one stop for Tab, with the arrow keys moving through it. Floating UI's `Composite`
 * does not fit: it tracks the tab stop by index, while these rows are re-sorted during a scan, and it allows one button
 * per row and has no Home or End.
 */
export function useRowKeys(keys: readonly string[]) {
  const [visited, setVisited] = useState<string | undefined>();
  const current = visited !== undefined && keys.includes(visited) ? visited : keys[0];

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    const rows = rowsIn(event.currentTarget);
    const at = rows.findIndex((row) => row.parentElement!.contains(event.target as Node));
    const targets: Record<string, number> = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: rows.length - 1 };
    if (!Object.hasOwn(targets, event.key) || event.altKey) return;
    event.preventDefault();
    rows[targets[event.key]!]?.focus();
  }

  function onFocus({ target }: FocusEvent<HTMLElement>): void {
    if (target.dataset.row !== undefined) setVisited(target.dataset.row);
  }

  return { listProps: { onKeyDown, onFocus }, tabIndexOf: (key: string): number => (key === current ? 0 : -1) };
}
