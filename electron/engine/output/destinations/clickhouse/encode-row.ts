// An entry as a line of TabSeparated, with the cells of `TABLE_COLUMNS`.
import type { Entry } from '../../../../../shared/entry/entry.ts';
import { withoutAnsi } from '../../../../../shared/text/ansi.ts';
import { unescapeJson } from '../../../../../shared/text/escapes.ts';
import { SECOND, type Micros } from '../../../../../shared/time/micros.ts';
import { TABLE_VERSION, SPECIAL_CHARACTERS } from '../../../io/clickhouse/kerf-table.ts';

type RowEntry = Entry & { raw: string; offset: number };

const SPECIAL = new RegExp(`[${SPECIAL_CHARACTERS}]`);
const ESCAPES: Record<string, string> = {
  '\\': '\\\\',
  "'": "\\'",
  '\t': '\\t',
  '\n': '\\n',
  '\r': '\\r',
  '\0': '\\0',
};
/** The last second that a DateTime holds in every release. */
const MAX_SECONDS = 4_291_747_199;

const NEEDS_ESCAPE = /[\\'\t\n\r\0]/;
const ALL_NEEDING_ESCAPE = new RegExp(NEEDS_ESCAPE, 'g');

const cell = (text: string): string =>
  NEEDS_ESCAPE.test(text) ? text.replace(ALL_NEEDING_ESCAPE, (char) => ESCAPES[char]!) : text;
const arrayCell = (texts: string[]): string => `[${texts.map((text) => `'${cell(text)}'`).join(',')}]`;

/** The entry's text as it is written and, where escapes or a wrapper hide some of it, as it reads. */
function searchedTexts({ message, fields }: RowEntry, raw: string): string[] {
  const texts = [withoutAnsi(raw)];
  if (raw.includes('\\')) {
    const unescaped = withoutAnsi(unescapeJson(raw));
    const isEscaped = (value: unknown): boolean =>
      typeof value === 'string' && !raw.includes(value) && unescaped.includes(value);
    if (raw.startsWith('{') || isEscaped(message) || [...fields.values()].some(isEscaped)) texts.push(unescaped);
  }
  if (!texts.some((text) => text.includes(message) || text.replaceAll('\r', '').includes(message))) texts.push(message);
  return texts.length > 1 || SPECIAL.test(raw) ? texts : [];
}

/** An entry's id in 64 bits. It is only ever compared with those of about the same time. */
export const shortId = (id: string): bigint => BigInt(`0x${id.slice(0, 16)}`) ^ BigInt(`0x${id.slice(16)}`);

export function encodeRow(entry: RowEntry, id: bigint | string, micros: Micros, source: string): string {
  const { time, level, message, fields, offset, raw } = entry;
  const values = [...fields.values()];
  const seconds = Math.max(0, Math.min(MAX_SECONDS, Math.floor(micros / SECOND)));
  const cells = [
    micros,
    offset,
    id,
    String(seconds).padStart(10, '0'),
    Number(time !== null),
    level ?? '',
    cell(source),
    cell(message),
    cell(raw),
    arrayCell([...fields.keys()]),
    arrayCell(values.map(String)),
    `[${values.map((value) => Number(typeof value !== 'string')).join(',')}]`,
    arrayCell(searchedTexts(entry, raw)),
    TABLE_VERSION,
  ];
  return `${cells.join('\t')}\n`;
}

const UNESCAPES = Object.fromEntries(Object.entries(ESCAPES).map(([char, escape]) => [escape, char]));
const RAW_CELL = 8;

/** What says whether a table holds an encoded row. `end` is the offset just past its text. */
export function identify(row: Buffer): { micros: Micros; id: string; isTimed: boolean; end: number } {
  const cells = row.toString('latin1').split('\t', RAW_CELL + 1);
  const length = cells[RAW_CELL]!.replace(/\\./g, ' ').length;
  return { micros: Number(cells[0]), id: cells[2]!, isTimed: cells[4] === '1', end: Number(cells[1]) + length };
}

/** A row for the lines that an entry has gained since the table took its text up to the offset `heldUntil`. */
export function remainderOf(row: Buffer, heldUntil: number): Buffer {
  const cells = row.toString().split('\t');
  const unescape = (text: string): string => text.replace(/\\./g, (escape) => UNESCAPES[escape]!);
  const rest = Buffer.from(unescape(cells[RAW_CELL]!))
    .subarray(heldUntil - Number(cells[1]))
    .toString();
  const raw = rest.replace(/^\r?\n/, '');
  const micros = Number(cells[0]);
  const entry: RowEntry = {
    time: cells[4] === '1' ? micros : null,
    level: (cells[5] || null) as RowEntry['level'],
    message: withoutAnsi(raw).replaceAll('\r', ''),
    fields: new Map(),
    raw,
    offset: heldUntil + rest.length - raw.length,
  };
  return Buffer.from(encodeRow(entry, cells[2]!, micros, unescape(cells[6]!)));
}
