// Generates a pattern for the text between two known points of a header, such as the line's start and its timestamp.
import type { FieldNames } from './field-names.ts';
import { distinctCount } from '../sample/tally.ts';

export const INSIDE_BRACKETS: Record<string, string> = {
  '[': String.raw`[^\[\]]*(?:\[[^\[\]]*\][^\[\]]*)?`,
  '(': '[^()]*',
  '<': '[^<>]*',
};
const CELL = new RegExp(
  String.raw`(\s*)(?:(\[${INSIDE_BRACKETS['[']}\]|\([^()]*\)|<[^<>]*>)|([^\w\s\[(<]+(?=[\[(<])|\S+))`,
  'g',
);
const DELIMITERS = ['|', '\t', ';', ','];
const TAG = /^[^\s[]+\[\d+\]:?$/;
/** Parts of a second timestamp, which are not worth a field. */
const TIMESTAMP_PART = /^\d{4}[-./]\d\d[-./]\d\d|^\d\d:\d\d:\d\d|^(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)$/;

export const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replaceAll('\t', '\\t');

interface Cell {
  space: string;
  text: string;
  isBracketed: boolean;
}

const cellsOf = (text: string): Cell[] =>
  [...text.matchAll(CELL)].map(([, space, bracketed, word]) => ({
    space: space!,
    text: bracketed ?? word!,
    isBracketed: bracketed !== undefined,
  }));

/** A comma or semicolon with a space after it is more likely punctuation. */
function delimiterOf(text: string): string | undefined {
  if (!/[|\t;,]/.test(text)) return undefined;
  const outside = text.replace(/\[[^\]]*\]|\([^)]*\)/g, '').replace(/[,;] /g, '');
  return DELIMITERS.find((delimiter) => outside.includes(delimiter));
}

/** Summarises a text's columns and brackets. Texts with the same signature can share one pattern. */
export function columnSignature(text: string): string {
  const delimiter = delimiterOf(text);
  if (delimiter) return delimiter.repeat(text.split(delimiter).length - 1);
  return text.trimEnd().replace(CELL, (_cell, _space, bracketed?: string) => bracketed?.[0] ?? 'w');
}

function spacing(spaces: readonly string[]): string {
  if (spaces.every((space) => space === '')) return '';
  const blank = spaces.some((space) => /[^ ]/.test(space)) ? '\\s' : ' ';
  return blank + (spaces.includes('') ? '*' : '+');
}

/** The longest text that `edge` finds in the first value and that all the others have there too. */
function commonEdge(values: readonly string[], edge: RegExp, side: 'startsWith' | 'endsWith'): string {
  let common = edge.exec(values[0]!)?.[0] ?? '';
  while (!values.every((value) => value[side](common)))
    common = side === 'startsWith' ? common.slice(0, -1) : common.slice(1);
  return common;
}

export const commonEnding = (values: readonly string[]): string => commonEdge(values, /[ -/:-@[-`{-~\t]+$/, 'endsWith');

interface Column {
  values: string[];
  /** No space follows, so the value must stop as early as it can. */
  isUnspaced: boolean;
  /** What to call it if its values suggest nothing. */
  usualName: string[];
  isTimestampPart: boolean;
  /** It comes before the timestamp, so what it matches decides which lines start entries. */
  isBeforeTimestamp: boolean;
}

function wordPattern(
  { values, isUnspaced, usualName, isTimestampPart, isBeforeTimestamp }: Column,
  names: FieldNames,
): string {
  const [first = ''] = values;
  const isFixed = distinctCount(values) === 1 && /^(?:[ -/:-@[-`{-~]+|\w+=\W?)$/.test(first);
  // A lone dash may stand for a value that other lines have.
  if (isFixed && first === '-' && isBeforeTimestamp && !isUnspaced) return String.raw`\S*[^\s:]`;
  if (isFixed) return escaped(first);
  if (isTimestampPart) return isUnspaced ? '\\S+?' : '\\S+';
  if (values.some((value) => TAG.test(value)) && values.every((value) => /^[^\s[]+(?:\[\d+\]:?|:)$/.test(value)))
    return String.raw`(?<${names.take('app')}>[^\s\[]+)(?:\[(?<${names.take('pid')}>\d+)\]:?|:)`;

  const key = /^[A-Za-z_]\w*=/.exec(first)?.[0] ?? '';
  const hasKey = key !== '' && values.every((value) => value.startsWith(key));
  const lead = hasKey ? key : commonEdge(values, /^[!-,:-@[-^{-~-]+/, 'startsWith');
  const trail = commonEnding(values.map((value) => value.slice(lead.length)));
  const bodies = values.map((value) => value.slice(lead.length, value.length - trail.length));
  const name = hasKey ? names.take(key.slice(0, -1)) : names.takeFor(bodies, ...usualName);
  const repeat = (bodies.includes('') ? '*' : '+') + (isUnspaced ? '?' : '');
  // So that a trace's "Expires: <date>" is not taken for a header.
  const bansColon = isBeforeTimestamp && !isUnspaced && trail === '' && bodies.every((body) => /[^:]$/.test(body));
  const body = bansColon ? String.raw`\S*[^\s:]` : `\\S${repeat}`;
  return `${escaped(lead)}(?<${name}>${body})${escaped(trail)}`;
}

function bracketPattern(values: readonly string[], names: FieldNames): string {
  const open = values[0]![0]!;
  const close = values[0]!.at(-1)!;
  const insides = values.map((value) => value.slice(1, -1));
  const name = names.takeFor(insides, 'thread', 'context');
  return `${escaped(open)} *(?<${name}>${INSIDE_BRACKETS[open]})${escaped(close)}`;
}

function cellsPattern(texts: readonly string[], names: FieldNames, isBeforeTimestamp: boolean): string {
  const rows = texts.map(cellsOf);
  const endings = texts.map((text) => /\s*$/.exec(text)![0]);
  const columnAt = (index: number): string[] => rows.map((row) => row[index]?.text ?? '');
  const isTimestampPart = (index: number): boolean => columnAt(index).every((value) => TIMESTAMP_PART.test(value));
  const columns = rows[0]!.map(({ isBracketed }, index) => {
    const before = spacing(rows.map((row) => row[index]!.space));
    const values = columnAt(index);
    if (isBracketed) return before + bracketPattern(values, names);
    const isUnspaced = rows.some((row, line) => (row[index + 1]?.space ?? endings[line]) === '');
    const usualName = columnAt(index + 1).some((value) => TAG.test(value)) ? ['host'] : [];
    const isInTimestamp =
      isTimestampPart(index) || (isTimestampPart(index - 1) && isTimestampPart(index + 1) && values[0]!.length < 3);
    return (
      before + wordPattern({ values, isUnspaced, usualName, isTimestampPart: isInTimestamp, isBeforeTimestamp }, names)
    );
  });
  return columns.join('') + spacing(endings);
}

/** One column of a delimited header, without the delimiter after it. */
export function delimitedPattern(values: readonly string[], delimiter: string, names: FieldNames): string {
  const any = `[^${delimiter === '\t' ? '\\t' : delimiter}]`;
  const isPadded = values.some((value) => value !== value.trim());
  const quote = values.every((value) => /^".*"$/.test(value)) ? '"' : '';
  const name = names.takeFor(values);
  return isPadded ? ` *(?<${name}>${any}*?) *` : `${quote}(?<${name}>${any}*)${quote}`;
}

/** A pattern that matches each of `texts`, which all have one column signature, with a field for each column. */
export function spanPattern(texts: readonly string[], names: FieldNames, isBeforeTimestamp = false): string {
  const delimiter = delimiterOf(texts[0]!);
  if (!delimiter) return cellsPattern(texts, names, isBeforeTimestamp);
  const rows = texts.map((text) => text.split(delimiter));
  return rows[0]!
    .map((_, index) => {
      const values = rows.map((row) => row[index]!);
      const isEdge = index === 0 || index === rows[0]!.length - 1;
      const isRegular = distinctCount(values.map(columnSignature)) === 1;
      const isBare = values.every((value) => !/\w/.test(value));
      const isStructured = values.every((value) => /[[\]()]/.test(value));
      return isEdge && isRegular && (isBare || isStructured || index > 0)
        ? spanPattern(values, names, isBeforeTimestamp)
        : delimitedPattern(values, delimiter, names);
    })
    .join(escaped(delimiter));
}
