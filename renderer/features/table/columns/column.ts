import type { LogState } from '../../../../shared/api/model.ts';
import { isTimed } from '../../../model/log/log-state.ts';
import type { FractionDigits } from '../../../model/log/write-time.ts';
import { CELL_PADDING, characterWidth } from './metrics.ts';

/** A column left of the message, which always shows and takes the remaining width. */
export interface Column {
  id: string;
  kind: 'line' | 'time' | 'elapsed' | 'source' | 'level' | 'field';
  /** For a field, its name. */
  title: string;
  /** In pixels, padding included. */
  width: number;
  numeric: boolean;
  visible: boolean;
  /** For the time column: set when the table is too narrow for the date. */
  dateless?: boolean;
}

/** In pixels. */
export interface Widths {
  window: number;
  table: number;
}

const MAX_FIELD_CHARACTERS = 32;
const MAX_SOURCE_CHARACTERS = 24;
/** The share of the window that columns may take before the user asks for more. */
const COLUMNS_SHARE = 0.48;

/** In a narrow table, field columns are hidden before the message gets narrower than this. */
const MIN_MESSAGE = 340;
const MIN_WIDTH_WITH_DATE = 460;

const widthOf = (characters: number): number => Math.ceil(characters * characterWidth()) + CELL_PADDING;

/** Every column that the log can have, with its default width and visibility. */
export function defaultColumns(log: LogState, fractionDigits: FractionDigits, widths: Widths): Column[] {
  const timed = isTimed(log);
  const builtIn = (kind: Column['kind'], title: string, characters: number, visible: boolean): Column => {
    return {
      id: kind,
      kind,
      title,
      width: widthOf(characters),
      numeric: kind === 'line' || kind === 'elapsed',
      visible,
    };
  };
  const columns = [builtIn('line', 'Line', Math.max(5, String(log.lines).length), !timed)];
  const dateless = widths.table < MIN_WIDTH_WITH_DATE;
  const timeLength = (dateless ? 8 : 19) + (fractionDigits === 0 ? 0 : 1 + fractionDigits);
  if (timed) columns.push({ ...builtIn('time', 'Time', timeLength, true), dateless });
  if (timed) columns.push(builtIn('elapsed', 'Elapsed', 9, false));
  const longestName = log.sets.reduce((max, { name }) => Math.max(max, name.length), 6);
  const source = builtIn('source', 'Source', Math.min(MAX_SOURCE_CHARACTERS, longestName), true);
  if (log.sets.length > 1) columns.push(source);
  columns.push(builtIn('level', 'Level', 6, log.levelled));

  // Reserve space for the longest timestamp, so that no column disappears when more precise timestamps appear.
  let space = Math.min(widths.window * COLUMNS_SHARE, widths.table - MIN_MESSAGE);
  space -= widthOf(timed ? 26 : 5) + (log.levelled ? widthOf(6) : 0);
  if (log.sets.length > 1) space -= source.width;
  for (const { name, width: length, numeric, suggested } of log.fields) {
    const width = widthOf(Math.min(MAX_FIELD_CHARACTERS, Math.max(length + 1, name.length)));
    const visible = suggested && width <= space;
    if (visible) space -= width;
    columns.push({ id: `field:${name}`, kind: 'field', title: name, width, numeric, visible });
  }
  return columns;
}
