// The sizes that table.css gives the table, for laying out rows that are not drawn yet.

export const HEADER_HEIGHT = 26;
export const LINE_HEIGHT = 18;
export const ROW_PADDING = 2;
export const ROW_HEIGHT = LINE_HEIGHT + ROW_PADDING;
export const CELL_PADDING = 14;
/** Left of the message, for the fold button. */
export const FOLD_WIDTH = 18;

const LOG_FONT = '12px "Kerf Mono"';
let measuredWidth = 7.2;

export const characterWidth = (): number => measuredWidth;

/** Rows laid out in a fallback font would all move when the real one arrived. */
export async function loadLogFont(): Promise<void> {
  await document.fonts.load(LOG_FONT).catch(() => []);
  const context = document.createElement('canvas').getContext('2d');
  if (!context) return;
  context.font = `${LOG_FONT}, monospace`;
  measuredWidth = context.measureText('0'.repeat(100)).width / 100;
}
