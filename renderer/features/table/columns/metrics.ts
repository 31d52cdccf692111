// The sizes that table.css gives the table, for laying out rows that are not drawn yet.
import { DEFAULT_FONT_SIZE } from '../../../../shared/api/font-size.ts';

export const HEADER_HEIGHT = 26;
export const ROW_PADDING = 2;
export const CELL_PADDING = 14;
/** Left of the message, for the fold button. */
export const FOLD_WIDTH = 18;

const LOG_FONT = '"Kerf Mono"';
let fontSize = DEFAULT_FONT_SIZE;
let measuredWidth = 7.2;

export const characterWidth = (): number => measuredWidth;
export const lineHeight = (): number => Math.round(fontSize * 1.5);
/** Of a row with one line. */
export const minRowHeight = (): number => lineHeight() + ROW_PADDING;

/** A character's width is not proportional to the size where the system rounds it to whole pixels. */
function measureCharacter(): void {
  const context = document.createElement('canvas').getContext('2d');
  if (!context) return;
  context.font = `${fontSize}px ${LOG_FONT}, monospace`;
  measuredWidth = context.measureText('0'.repeat(100)).width / 100;
}

export function applyFontSize(size: number): void {
  if (size === fontSize) return;
  fontSize = size;
  document.documentElement.style.setProperty('--log-size', `${size}px`);
  document.documentElement.style.setProperty('--log-line', `${lineHeight()}px`);
  measureCharacter();
}

/** Rows laid out in a fallback font would all move when the real one arrived. */
export async function loadLogFont(): Promise<void> {
  await document.fonts.load(`${fontSize}px ${LOG_FONT}`).catch(() => []);
  measureCharacter();
}
