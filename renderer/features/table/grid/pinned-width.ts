/** How much of a table's left side its pinned columns cover. */
export function pinnedWidth(table: HTMLElement): number {
  const pinned = table.querySelectorAll<HTMLElement>('.table-header > [data-pinned]');
  return [...pinned].reduce((sum, cell) => sum + cell.offsetWidth, 0);
}
