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
  /** For the time, in a table with no room for its date. */
  dateless?: boolean;
}

/** In pixels. */
export interface Widths {
  window: number;
  table: number;
}

const WIDEST_FIELD = 32;
const WIDEST_SOURCE = 24;
/** The share of the window that columns may take before the user asks for more. */
const COLUMNS_SHARE = 0.48;

/** Where panels leave the table little room, the fields' columns go before the message has less than this. */
const MIN_MESSAGE = 340;
const NARROWEST_WITH_DATE = 460;

const widthOf = (characters: number): number => Math.ceil(characters * characterWidth()) + CELL_PADDING;

/** Every column that the log can have, as it stands until the user changes it. */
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
  const dateless = widths.table < NARROWEST_WITH_DATE;
  const timeLength = (dateless ? 8 : 19) + (fractionDigits === 0 ? 0 : 1 + fractionDigits);
  if (timed) columns.push({ ...builtIn('time', 'Time', timeLength, true), dateless });
  if (timed) columns.push(builtIn('elapsed', 'Elapsed', 9, false));
  const longestName = log.sets.reduce((most, { name }) => Math.max(most, name.length), 6);
  const source = builtIn('source', 'Source', Math.min(WIDEST_SOURCE, longestName), true);
  if (log.sets.length > 1) columns.push(source);
  columns.push(builtIn('level', 'Level', 6, log.levelled));

  // Room for the longest time is set aside, so that no column goes when finer times turn up.
  let room = Math.min(widths.window * COLUMNS_SHARE, widths.table - MIN_MESSAGE);
  room -= widthOf(timed ? 26 : 5) + (log.levelled ? widthOf(6) : 0);
  if (log.sets.length > 1) room -= source.width;
  for (const { name, width: length, numeric, suggested } of log.fields) {
    const width = widthOf(Math.min(WIDEST_FIELD, Math.max(length + 1, name.length)));
    const visible = suggested && width <= room;
    if (visible) room -= width;
    columns.push({ id: `field:${name}`, kind: 'field', title: name, width, numeric, visible });
  }
  return columns;
}
