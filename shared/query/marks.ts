// What to highlight in a row: the ranges that a query's positive terms match.
import type { FieldValue } from '../entry/entry.ts';
import { findIgnoringCase } from '../text/fold-case.ts';
import { termsOf, type Query, type Term } from './query.ts';
import { compileValueTest } from './value-test.ts';

const MAX_MARKS = 100;

/** Characters from the first up to but not including the second. */
export type Mark = readonly [start: number, end: number];

type Marker = (name: string, value: FieldValue) => Mark[];

function marksOf(regex: RegExp, text: string): Mark[] {
  const marks: Mark[] = [];
  for (const match of text.matchAll(regex)) {
    if (match[0] !== '' && marks.push([match.index, match.index + match[0].length]) >= MAX_MARKS) break;
  }
  return marks;
}

const everywhere = (regex: RegExp): RegExp => new RegExp(regex, `${regex.flags}g`);

function compileMarker(term: Term): Marker {
  if (term.kind === 'unmatched') return () => [];
  if (term.kind === 'text') return (_name, value) => findIgnoringCase(String(value), term.text, MAX_MARKS);
  if (term.kind === 'regex') {
    const regex = everywhere(term.regex);
    return (_name, value) => marksOf(regex, String(value));
  }
  if (term.kind === 'contains')
    return (name, value) => findIgnoringCase(String(value), name === term.field ? term.text : term.typed, MAX_MARKS);
  if (term.kind === 'matches') {
    const regex = everywhere(term.regex);
    return (name, value) => (name === term.field ? marksOf(regex, String(value)) : []);
  }
  const passes = compileValueTest(term);
  return (name, value) =>
    name === term.field && term.kind !== 'exists' && passes(value) ? [[0, String(value).length]] : [];
}

/** In order, with overlapping ones joined. */
function merged(marks: Mark[]): Mark[] {
  const result: Mark[] = [];
  for (const mark of marks.sort((a, b) => a[0] - b[0])) {
    const last = result.at(-1);
    if (last && mark[0] <= last[1]) result[result.length - 1] = [last[0], Math.max(last[1], mark[1])];
    else result.push(mark);
  }
  return result;
}

export type RowMarker = (
  cells: readonly (readonly [name: string, value: FieldValue])[],
) => [name: string, marks: Mark[]][];

export function compileRowMarker(queries: readonly Query[]): RowMarker {
  const markers = queries
    .flatMap((query) => termsOf(query))
    .flatMap(({ term, negated }) => (negated ? [] : compileMarker(term)));
  if (markers.length === 0) return () => [];
  return (cells) =>
    cells
      .map(([name, value]): [string, Mark[]] => [name, merged(markers.flatMap((marker) => marker(name, value)))])
      .filter(([, marks]) => marks.length > 0);
}
