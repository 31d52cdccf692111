// The fields that a row writes beside its message.
import type { Field, Mark, Row } from '../../../../shared/api/model.ts';
import { GROUP_FIELDS } from '../../../../shared/groups/grouping.ts';
import { foldCase } from '../../../../shared/text/fold-case.ts';
import { scoreOf, type FieldLayout } from '../columns/field-layout.ts';

const EXCERPT_LENGTH = 40;
/** The characters of an excerpt that come before its match. */
const EXCERPT_LEAD = 8;
/** The characters that the "+12 lines" badge takes up. */
export const BADGE_LENGTH = 12;

/** The part of a field's text from `from` up to `until`. */
export interface ShownField {
  name: string;
  text: string;
  from: number;
  until: number;
}

export interface RowFields {
  /** Matched fields that would be out of view after the message. */
  leading: ShownField[];
  trailing: ShownField[];
  /** The message's own marks, and those of the matched fields that it spells out. */
  messageMarks: readonly Mark[];
}

export function firstLine(text: string): string {
  const end = text.indexOf('\n');
  return end < 0 ? text : text.slice(0, end);
}

export const marksOf = (row: Row, name: string): readonly Mark[] =>
  row.marks.find(([marked]) => marked === name)?.[1] ?? [];

/** Where the value starts in the message's `name=value`, or -1. */
function valueAt(message: string, name: string): number {
  const start = `${name}=`;
  for (let at = message.indexOf(start); at >= 0; at = message.indexOf(start, at + 1)) {
    const end = at + start.length;
    if (!/[\w.]/.test(message[at - 1] ?? '')) return message[end] === '"' ? end + 1 : end;
  }
  return -1;
}

/** Where to start a text so that its first mark shows within `length` characters. */
export function excerptStart(text: string, marks: readonly Mark[], length: number): number {
  const [start = 0, end = 0] = marks[0] ?? [];
  if (end < length || text.length <= length) return 0;
  const from = Math.max(0, start - Math.max(0, Math.min(EXCERPT_LEAD, length - (end - start) - 2)));
  // Half of a surrogate pair would be drawn as a replacement character.
  return /[\udc00-\udfff]/.test(text[from]!) ? from - 1 : from;
}

function excerptOf(row: Row, field: ShownField): ShownField {
  const from = excerptStart(field.text, marksOf(row, field.name), EXCERPT_LENGTH);
  const until = Math.min(field.text.length, from + EXCERPT_LENGTH);
  return { ...field, from, until: /[\udc00-\udfff]/.test(field.text[until] ?? '') ? until + 1 : until };
}

/** With the gap, the equals sign and any ellipses. */
export function lengthOf(fields: readonly ShownField[]): number {
  let length = 0;
  for (const { name, text, from, until } of fields)
    length += name.length + 3 + until - from + Number(from > 0) + Number(until < text.length);
  return length;
}

const markedTexts = (text: string, marks: readonly Mark[]): string[] =>
  marks.map(([start, end]) => foldCase(text.slice(start, end)));

function bestFirst(fields: readonly Field[], { scores }: FieldLayout): ShownField[] {
  return fields
    .map((field) => ({ name: field[0], text: String(field[1]), score: scoreOf(field, scores) }))
    .sort((a, b) => b.score - a.score)
    .map(({ name, text }) => ({ name, text, from: 0, until: text.length }));
}

function repeatsRow(row: Row, { name, text }: ShownField): boolean {
  if (valueAt(row.message, name) >= 0 || (row.group && GROUP_FIELDS.has(name))) return true;
  return text.length >= 3 && row.message.includes(text);
}

/** Matched fields come first, then those that tell most. One that has a column, or is in the message, is left out. */
export function rowFields(row: Row, layout: FieldLayout): RowFields {
  const fields = bestFirst(
    row.fields.filter(([name]) => !layout.inColumns.has(name)),
    layout,
  );
  const head = firstLine(row.message);
  const ownMarks = marksOf(row, 'message');
  const inView = Math.min(head.length, layout.room);
  const seen = new Set(
    markedTexts(
      head,
      ownMarks.filter(([, end]) => end <= inView),
    ),
  );
  const messageMarks = [...ownMarks];
  const matched: ShownField[] = [];
  const others: ShownField[] = [];
  for (const field of fields) {
    const marks = marksOf(row, field.name);
    const isWanted = !layout.hidden.has(field.name) && !repeatsRow(row, field);
    const at = marks.length > 0 ? valueAt(head, field.name) : -1;
    if (at >= 0 && head.startsWith(field.text, at) && at + marks[0]![1] <= inView) {
      for (const [start, end] of marks) messageMarks.push([at + start, at + end]);
    } else if (marks.length > 0 && (isWanted || !markedTexts(field.text, marks).every((text) => seen.has(text)))) {
      const excerpt = excerptOf(row, field);
      matched.push(excerpt);
      if (isWanted && excerpt.until - excerpt.from < field.text.length) others.push(field);
    } else if (isWanted) others.push(field);
  }

  // A match that the message shows anyway is no reason to push the message aside.
  const isNew = ({ name, text }: ShownField): boolean =>
    markedTexts(text, marksOf(row, name)).some((marked) => !seen.has(marked));
  const unseen = matched.filter(isNew);
  const after = [...matched.filter((field) => !unseen.includes(field)), ...others];
  const fits = head.length + (row.lineCount > 1 ? BADGE_LENGTH : 0) + lengthOf(unseen) <= layout.room;
  return { leading: fits ? [] : unseen, trailing: fits ? [...unseen, ...after] : after, messageMarks };
}
