// Prints any number of rows without holding them all.
import { printable } from '../../../shared/text/printable.ts';
import { writeOut } from './terminal.ts';

const PIECE_LENGTH = 64 * 1024;

async function printEach<Row>(head: string, rows: Iterable<Row>, write: (row: Row) => string): Promise<void> {
  let piece = head;
  for (const row of rows) {
    piece += write(row);
    if (piece.length < PIECE_LENGTH) continue;
    await writeOut(piece);
    piece = '';
  }
  await writeOut(piece);
}

/** One JSON array, with an object on each line. */
export async function printJsonRows(rows: Iterable<object>): Promise<void> {
  let count = 0;
  await printEach('[', rows, (row) => `${count++ === 0 ? '' : ','}\n${JSON.stringify(row)}`);
  await writeOut(count === 0 ? ']\n' : '\n]\n');
}

/** Figures aligned to the right, and the last cell as it is, however long. */
export function printTable<Row>(
  titles: string[],
  rows: () => Iterable<Row>,
  cellsOf: (row: Row) => string[],
): Promise<void> {
  const widths = titles.slice(0, -1).map((title) => title.length);
  for (const row of rows()) {
    const cells = cellsOf(row);
    for (let i = 0; i < widths.length; i++) widths[i] = Math.max(widths[i]!, cells[i]!.length);
  }
  const line = (cells: string[]): string =>
    `${cells.map((cell, i) => (i < widths.length ? cell.padStart(widths[i]!) : printable(cell))).join('  ')}\n`;
  return printEach(line(titles), rows(), (row) => line(cellsOf(row)));
}
