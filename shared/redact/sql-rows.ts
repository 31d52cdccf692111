// Values in SQL that are named by their position: `INSERT INTO users (name, password) VALUES ('…', '…')`.
import { matchAt } from '../text/match-at.ts';
import type { Detector } from './detector.ts';
import type { SensitiveNames } from './sensitive-names.ts';
import { matchesOf, moved, type Span } from './span.ts';

const VALUES = /\)\s{0,40}values\s{0,40}\(/gi;
const COLUMNS = /\(([^()]*)$/;
const CELL =
  /(\s{0,40}(?:\w{1,20}\()?[NE]?)(?:'((?:[^'\\]|\\.|''){0,8192})'|"([^"]{0,8192})"|[^,()'"]{0,99})((?:\(\)|::\w{1,20})?\s{0,40})/y;
const NEXT_ROW = /\)\s{0,40},\s{0,40}\(/y;

function addRows(text: string, from: number, columns: string[], names: SensitiveNames, spans: Span[]): void {
  let at = from;
  for (let column = 0; column < columns.length; column++) {
    const { 0: cell, 1: lead, 2: single, 3: double } = matchAt(CELL, text, at)!;
    const span = names.spanOf(columns[column]!, single ?? double ?? '');
    if (span) spans.push(...moved([span], at + lead!.length + 1));
    at += cell.length;
    if (lead!.includes('(')) at += matchAt(/[^)]{0,99}\)*?\)(?=\s?[,)])/y, text, at)?.[0].length ?? 0;
    const nextRow = matchAt(NEXT_ROW, text, at);
    if (nextRow) column = -1;
    else if (text[at] !== ',') return;
    at += nextRow?.[0].length ?? 1;
  }
}

function addSqlRows(text: string, spans: Span[], names: SensitiveNames): void {
  let done = 0;
  for (const { 0: keyword, index } of matchesOf(VALUES, text)) {
    const list = COLUMNS.exec(text.slice(Math.max(done, index - 2000), index))?.[1] ?? '';
    const columns = list.split(',').map((column) => column.replace(/[\s"`[\]]/g, ''));
    done = index;
    if (columns.some((column) => names.classOf(column))) addRows(text, index + keyword.length, columns, names, spans);
  }
}

export const SQL_ROWS: Detector = { hints: ['values'], add: addSqlRows };
