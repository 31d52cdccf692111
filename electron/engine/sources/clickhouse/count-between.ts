import { compared, pointOf, type Point } from './row-key.ts';
import { narrowed, type Table, type TableFilter } from './table.ts';

const [ABOVE, EQUAL] = [0, 1];

/** The filter's rows from one key, or the top, up to another. */
export async function countBetween(
  table: Table,
  filter: TableFilter,
  from: string | null,
  until: string,
  signal: AbortSignal,
): Promise<number> {
  if (from !== null && from >= until) return 0;
  const { layout } = table;
  const points = [until, from ?? []].flat().map((key) => pointOf(layout, key));
  const sideOf = (point: Point): string =>
    `multiIf(${compared(layout, '<', point)}, ${ABOVE}, ${compared(layout, '<=', point)}, ${EQUAL}, 2)`;
  const sides = points.map(() => [0, 0, 0]);
  function add(cells: unknown[], count: number): void {
    for (const [index, side] of cells.entries()) sides[index]![Number(side)]! += count;
  }
  const within = narrowed(filter, table.between(points[1]?.time ?? null, points[0]!.time + 1));
  await table.countGroups(within, { keys: points.map(sideOf) }, add, signal);
  const [end, start = 0] = points.map(({ repeats }, at) => sides[at]![ABOVE]! + Math.min(repeats, sides[at]![EQUAL]!));
  return end! - start;
}
