// Reads the values that a pattern's placeholders and its entries' fields hold in a sample of one run.
import { WILDCARD, piecesOf } from '../../../../../shared/patterns/placeholders.ts';
import { readSliceEntry } from '../../../query/select/read-entries.ts';
import type { PatternScope } from '../../patterns/pattern-scope.ts';
import { byPosition, type SampledEntry } from './occurrences.ts';
import { isTime, type Label } from './value-kinds.ts';

/** One position in a pattern, or one field. */
export interface Slot {
  field: string | null;
  label: Label;
  /** How often each value occurs, and the first message that has it. */
  values: Map<string, { count: number; example: string }>;
}

const MAX_LINE_LENGTH = 1000;
const MAX_VALUE_LENGTH = 200;
const MAX_SLOTS = 200;
const LABEL_LENGTH = 24;
/** One placeholder stands for a run of values. A number keeps its unit and its thousands separators. */
const VALUE =
  /\d+(?:,\d{3})*(?:\.\d+)? (?:[kmgt]?i?b|bytes?|[num]?s|[mu]?secs?|mins?)\b(?:\/s)?|\d+(?:,\d{3})+\b|[^ ,:#()]+/gi;

export const firstLineOf = (message: string): string =>
  message
    .trimStart()
    .slice(0, MAX_LINE_LENGTH)
    .split(/[\r\n]/, 1)[0]!;

/** The text of each placeholder, by its index among the pieces. It ends where the line stops fitting. */
function* placeholderTexts(pieces: readonly string[], line: string): Generator<[number, string]> {
  if (!line.startsWith(pieces[0]!)) return;
  let at = pieces[0]!.length;
  for (let index = 1; index < pieces.length; index += 2) {
    const next = pieces[index + 1]!;
    const isLast = index === pieces.length - 2;
    const end =
      isLast && line.endsWith(next) ? line.length - next.length : line.indexOf(next.replace(/…$/, ''), at + 1);
    if (end < at) return;
    if (pieces[index] !== WILDCARD) yield [index, line.slice(at, end)];
    at = end + next.length;
  }
}

/** Splits camel case, so that `requestId` ends in the word `id`. */
const toWords = (text: string): string => text.replace(/([a-z])([A-Z])/g, '$1 $2').toLowerCase();

export function readSlots(
  { parts }: PatternScope,
  pattern: string,
  sample: readonly SampledEntry[],
): Map<string, Slot> {
  const pieces = piecesOf(pattern);
  const slots = new Map<string, Slot>();

  function add(key: string, value: string, example: string, describe: () => Omit<Slot, 'values'>): void {
    if (value.length > MAX_VALUE_LENGTH || (slots.size >= MAX_SLOTS && !slots.has(key))) return;
    const { values } = slots.get(key) ?? slots.set(key, { ...describe(), values: new Map() }).get(key)!;
    (values.get(value) ?? values.set(value, { count: 0, example }).get(value)!).count++;
  }

  function addPlaceholder(index: number, text: string, line: string): void {
    if (isTime(text)) return;
    const matches = [...text.matchAll(VALUE)];
    for (const [number, { 0: value, index: at }] of matches.entries()) {
      add(`${index}.${number}`, value, line, () => {
        const lead = pieces[index - 1]!.slice(-LABEL_LENGTH);
        // `::` marks a number that follows a host, which is its port.
        const isPort = at > 0 && text[at - 1] === ':' && text.slice(0, at).includes('.');
        const before = isPort ? '::' : number === 0 ? toWords(lead) : text.slice(at - 1, at);
        const after = number === matches.length - 1 ? toWords(pieces[index + 1]!.trimStart()) : '';
        return { field: null, label: { before, after } };
      });
    }
  }

  for (const { part, offset, end } of sample.toSorted(byPosition)) {
    const { message, fields } = readSliceEntry(parts[part]!.spec, offset, end);
    // A copy, since a part of a string keeps all of it alive.
    const line = Buffer.from(firstLineOf(message)).toString();
    for (const [field, value] of fields)
      add(`=${field}`, String(value), line, () => ({ field, label: { before: toWords(field), after: '' } }));
    for (const [index, text] of placeholderTexts(pieces, line.replace(/\s+/g, ' ').trimEnd()))
      addPlaceholder(index, text, line);
  }
  return slots;
}
