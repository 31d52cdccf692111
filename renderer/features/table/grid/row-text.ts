// The text of a row's message cell, and its size.
import type { Field, Mark, Row } from '../../../../shared/api/model.ts';
import { GROUP_FIELDS } from '../../../../shared/groups/grouping.ts';
import { LINE_HEIGHT, ROW_PADDING } from '../columns/metrics.ts';
import { groupBadgeLength } from './group-badge.tsx';

/** The characters that the "+12 lines" badge takes up. */
const BADGE_LENGTH = 12;

export function firstLine(text: string): string {
  const end = text.indexOf('\n');
  return end < 0 ? text : text.slice(0, end);
}

export const marksOf = (row: Row, name: string): readonly Mark[] =>
  row.marks.find(([marked]) => marked === name)?.[1] ?? [];

export function hasFoldedMatch(row: Row): boolean {
  const shown = firstLine(row.message).length;
  return row.lineCount > 1 && marksOf(row, 'message').some(([, end]) => end > shown);
}

function hasPair(message: string, name: string): boolean {
  const start = `${name}=`;
  for (let at = message.indexOf(start); at >= 0; at = message.indexOf(start, at + 1)) {
    if (!/[\w.]/.test(message[at - 1] ?? '')) return true;
  }
  return false;
}

/** The fields to show after the message: those that are not `omitted` and not already in the message. */
export function trailingFields(row: Row, omitted: ReadonlySet<string>): Field[] {
  return row.fields.filter(([name, value]) => {
    if (omitted.has(name) || hasPair(row.message, name) || (row.group && GROUP_FIELDS.has(name))) return false;
    const text = String(value);
    return text.length < 3 || !row.message.includes(text);
  });
}

/** The length in characters of each line of the cell. */
export function lineLengths(row: Row, unfolded: boolean, omitted: ReadonlySet<string>): number[] {
  const lines = unfolded ? row.message.split('\n') : [firstLine(row.message)];
  const lengths = lines.map((line) => line.replaceAll('\t', '    ').length);
  let extra = row.group ? groupBadgeLength(row.group) : row.lineCount > 1 && !unfolded ? BADGE_LENGTH : 0;
  for (const [name, value] of trailingFields(row, omitted)) extra += name.length + String(value).length + 3;
  lengths[0] = lengths[0]! + extra;
  return lengths;
}

/** `perLine` is how many characters fit before the text wraps. */
export function rowHeight(lengths: number[], perLine: number): number {
  const lines = lengths.reduce((sum, length) => sum + Math.max(1, Math.ceil(length / perLine)), 0);
  return lines * LINE_HEIGHT + ROW_PADDING;
}
