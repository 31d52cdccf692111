import type { FieldSummary, LogState } from '../../../../shared/api/model.ts';
import type { ColumnChoice } from '../../../../shared/api/workspace-model.ts';
import { isTimed } from '../../../model/log/log-state.ts';
import type { FractionDigits } from '../../../model/log/write-time.ts';
import { CELL_PADDING, characterWidth } from './metrics.ts';

/** A column left of the message, which always shows and takes the remaining width. */
export interface Column {
  id: string;
  kind: 'line' | 'time' | 'elapsed' | 'source' | 'level' | 'field';
  /** For a field, its name. */
  title: string;
  /** For the header: as much of the end of a dotted name as tells it from the others. */
  label: string;
  /** In pixels, padding included. */
  width: number;
  numeric: boolean;
  visible: boolean;
  /** Pinned columns come first, and stay while the rest scrolls sideways. */
  pinned: boolean;
  /** Where a pinned column stays, in pixels. Unset for one that would leave too little to scroll. */
  left?: number;
  /** For the time column: set when the table is too narrow for the date. */
  dateless?: boolean;
}

/** In pixels. */
export interface Widths {
  window: number;
  table: number;
}

export type Choices = ReadonlyMap<string, Omit<ColumnChoice, 'id'>>;

const MAX_FIELD_CHARACTERS = 32;
const MAX_SOURCE_CHARACTERS = 24;
const MIN_SOURCE_CHARACTERS = 8;
/** The share of the window that columns may take before the user asks for more. */
const COLUMNS_SHARE = 0.53;
const MAX_PINNED_SHARE = 0.7;

/** Field columns that nobody chose are hidden before the message has fewer characters than this. */
const MESSAGE_CHARACTERS = 45;
/** Below this, the date and most of the source's name give way too. */
const MIN_MESSAGE_CHARACTERS = 32;
const DATE_CHARACTERS = 11;
const MAX_FRACTION_CHARACTERS = 7;

/** Last parts of a name that say nothing alone. */
const VAGUE_LABEL = /^(?:name|u{0,2}id|type|value|code|text|original|\d+)$/i;

const widthOf = (characters: number): number => Math.ceil(characters * characterWidth()) + CELL_PADDING;

export const totalWidth = (columns: readonly Column[]): number =>
  columns.reduce((sum, { visible, width }) => sum + (visible ? width : 0), 0);

/** Each ending of a dotted name, the shortest first. */
function endingsOf(name: string): string[] {
  const parts = name.split('.');
  return parts.map((_, index) => parts.slice(-1 - index).join('.'));
}

function fieldColumns(fields: readonly FieldSummary[]): Column[] {
  const uses = new Map(['time', 'level', 'message', 'source', 'line', ''].map((taken) => [taken, 1]));
  for (const { name } of fields) for (const ending of endingsOf(name)) uses.set(ending, (uses.get(ending) ?? 0) + 1);
  return fields.map(({ name, width: length, numeric }) => {
    const label = endingsOf(name).find((ending) => uses.get(ending) === 1 && !VAGUE_LABEL.test(ending)) ?? name;
    const width = widthOf(Math.min(MAX_FIELD_CHARACTERS, Math.max(length + 1, label.length)));
    return { id: `field:${name}`, kind: 'field', title: name, label, width, numeric, visible: false, pinned: false };
  });
}

function builtInColumns(log: LogState, fractionLength: number): Column[] {
  const timed = isTimed(log);
  const builtIn = (kind: Column['kind'], title: string, characters: number, visible: boolean): Column => {
    const numeric = kind === 'line' || kind === 'elapsed';
    return { id: kind, kind, title, label: title, width: widthOf(characters), numeric, visible, pinned: true };
  };
  const columns = [builtIn('line', 'Line', Math.max(5, String(log.lines).length), !timed)];
  if (timed) columns.push(builtIn('time', 'Time', 19 + fractionLength, true), builtIn('elapsed', 'Elapsed', 9, false));
  const longestName = log.sets.reduce((max, { name }) => Math.max(max, name.length), 6);
  if (log.sets.length > 1)
    columns.push(builtIn('source', 'Source', Math.min(MAX_SOURCE_CHARACTERS, longestName), true));
  columns.push(builtIn('level', 'Level', 6, log.levelled));
  return columns;
}

/** Narrows the time and the source, unless the user has sized them, until the message has its minimum. */
function makeRoom(columns: Column[], choices: Choices, tableWidth: number, fractionLength: number): void {
  const lack = (): number => totalWidth(columns) + widthOf(MIN_MESSAGE_CHARACTERS) - tableWidth;
  const unsized = (id: string) => columns.find((column) => column.id === id && choices.get(id)?.width === undefined);
  const [time, source] = [unsized('time'), unsized('source')];
  if (time && lack() > 0)
    Object.assign(time, { dateless: true, width: widthOf(19 - DATE_CHARACTERS + fractionLength) });
  if (source && lack() > 0)
    source.width = Math.min(source.width, Math.max(widthOf(MIN_SOURCE_CHARACTERS), source.width - lack()));
}

/** Shows the suggested fields, best first, in the space that all other columns and the message leave. */
function showSuggested(columns: Column[], log: LogState, choices: Choices, space: number): void {
  const suggested = log.fields.filter((field) => field.suggested).sort((a, b) => (b.score ?? 0) - (a.score ?? 0));
  let left = space;
  for (const { name } of suggested) {
    const column = columns.find(({ id }) => id === `field:${name}`)!;
    if (choices.get(column.id)?.visible !== undefined || column.width > left) continue;
    column.visible = true;
    left -= column.width;
  }
}

function pinInPlace(columns: Column[], tableWidth: number): void {
  let left = 0;
  for (const column of columns.filter(({ visible, pinned }) => visible && pinned)) {
    if (left + column.width > tableWidth * MAX_PINNED_SHARE) return;
    column.left = left;
    left += column.width;
  }
}

/** Every column that the log can have, in the order in which they are drawn. */
export function layOutColumns(log: LogState, choices: Choices, digits: FractionDigits, widths: Widths): Column[] {
  const fractionLength = digits === 0 ? 0 : 1 + digits;
  const columns = [...builtInColumns(log, fractionLength), ...fieldColumns(log.fields)].map((column) => {
    const { visible = column.visible, width = column.width, pinned = column.pinned } = choices.get(column.id) ?? {};
    return { ...column, visible, width, pinned };
  });
  makeRoom(columns, choices, widths.table, fractionLength);

  // Reserve space for the longest timestamp, so that no column disappears when more precise timestamps appear.
  const reserved = isTimed(log) ? (MAX_FRACTION_CHARACTERS - fractionLength) * characterWidth() : 0;
  const unchosen = columns.filter(({ kind }) => kind !== 'field');
  const space = Math.min(
    widths.window * COLUMNS_SHARE - totalWidth(unchosen),
    widths.table - widthOf(MESSAGE_CHARACTERS) - totalWidth(columns),
  );
  showSuggested(columns, log, choices, space - reserved);

  const orderOf = ({ id }: Column): number => choices.get(id)?.order ?? Number.MAX_SAFE_INTEGER;
  columns.sort((a, b) => Number(b.pinned) - Number(a.pinned) || orderOf(a) - orderOf(b));
  pinInPlace(columns, widths.table);
  return columns;
}
