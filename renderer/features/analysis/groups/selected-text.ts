import type { Row } from '../../../../shared/api/model.ts';

/** A selected part of one line of an entry. */
export interface TextSelection {
  line: string;
  start: number;
  end: number;
}

/** The elapsed time and level that a group's row puts before each entry after the first. */
const ENTRY_PREFIX = /^ *(?:[+−]\S+(?: \d\d[smh])? {2,})?(?:[A-Z]{4,6} {2,})?/;

function selectionIn(text: string, start: number, length: number): TextSelection {
  const lineStart = start === 0 ? 0 : text.lastIndexOf('\n', start - 1) + 1;
  const line = text.slice(lineStart).split(/\r?\n/, 1)[0]!;
  return { line, start: start - lineStart, end: start - lineStart + length };
}

/** The text that is selected in the table or the entry panel, if it lies in one line. `row` is the current one. */
export function selectedText(row: Row | null): TextSelection | null {
  const selection = getSelection();
  const text = selection?.toString().trim() ?? '';
  if (!selection || text === '' || text.includes('\n')) return null;
  const range = selection.getRangeAt(0);
  const { startContainer: node } = range;
  const holder = (node instanceof Element ? node : node.parentElement)?.closest('.row .cell, .entry-body :is(pre, dd)');
  if (!holder) return null;
  const before = new Range();
  before.setStart(holder, 0);
  before.setEnd(node, range.startOffset);

  // A cell contains more than the message, so the selection is located by counting earlier occurrences of its text.
  const isMessage = holder.matches('.cell-message') && row?.message.includes(text) === true;
  const whole = isMessage ? row.message : holder.textContent;
  let start = whole.indexOf(text);
  for (
    let left = before.toString().split(text).length - 1;
    left > 0 && whole.includes(text, start + text.length);
    left--
  )
    start = whole.indexOf(text, start + text.length);
  if (start < 0) return { line: text, start: 0, end: text.length };
  const choice = selectionIn(whole, start, text.length);
  const lead = isMessage && row.group && start > choice.start ? ENTRY_PREFIX.exec(choice.line)![0].length : 0;
  return lead > choice.start
    ? choice
    : { line: choice.line.slice(lead), start: choice.start - lead, end: choice.end - lead };
}

export const textOf = ({ line, start, end }: TextSelection): string => line.slice(start, end);
