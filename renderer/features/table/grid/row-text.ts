// The size of the text in a row's message cell.
import type { Row } from '../../../../shared/api/model.ts';
import type { FieldLayout } from '../columns/field-layout.ts';
import { lineHeight, ROW_PADDING } from '../columns/metrics.ts';
import { groupBadgeLength } from './group-badge.tsx';
import { BADGE_LENGTH, firstLine, lengthOf, marksOf, rowFields } from './row-fields.ts';

export function hasFoldedMatch(row: Row): boolean {
  const shown = firstLine(row.message).length;
  return row.lineCount > 1 && marksOf(row, 'message').some(([, end]) => end > shown);
}

/** Every loaded row is measured whenever a page arrives, and ordering its fields is the costly part. */
const fieldLengths = new WeakMap<Row, { layout: FieldLayout; length: number }>();

function fieldsLength(row: Row, layout: FieldLayout): number {
  const cached = fieldLengths.get(row);
  if (cached?.layout === layout) return cached.length;
  const { leading, trailing } = rowFields(row, layout);
  const length = lengthOf(leading) + lengthOf(trailing);
  fieldLengths.set(row, { layout, length });
  return length;
}

/** The length in characters of each line of the cell. */
export function lineLengths(row: Row, unfolded: boolean, layout: FieldLayout): number[] {
  const lines = unfolded ? row.message.split('\n') : [firstLine(row.message)];
  const lengths = lines.map((line) => line.replaceAll('\t', '    ').length);
  const badge = row.group ? groupBadgeLength(row.group) : row.lineCount > 1 && !unfolded ? BADGE_LENGTH : 0;
  lengths[0] = lengths[0]! + badge + fieldsLength(row, layout);
  return lengths;
}

/** `perLine` is how many characters fit before the text wraps. */
export function rowHeight(lengths: number[], perLine: number): number {
  const lines = lengths.reduce((sum, length) => sum + Math.max(1, Math.ceil(length / perLine)), 0);
  return lines * lineHeight() + ROW_PADDING;
}
