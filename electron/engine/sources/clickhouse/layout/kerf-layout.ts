import { literal, TRUE } from '../../../io/clickhouse/sql-text.ts';
import { valueOfTagged, type TableLayout } from './layout.ts';

const LEVEL = 'toInt8(level)';

/** A table that Kerf has loaded. */
export const OWN_LAYOUT: TableLayout = {
  micros: 'micros',
  near: () => TRUE,
  ties: [
    { sql: 'source', isText: true },
    { sql: '`offset`', isText: false },
    { sql: 'id', isText: false },
  ],
  level: LEVEL,
  source: 'source',
  message: 'message',
  field(name) {
    const index = `indexOf(field_names, ${literal(name)})`;
    return { has: `${index} > 0`, text: `field_values[${index}]`, tag: `if(field_is_json[${index}] = 1, 'j', 't')` };
  },
  searched: { columns: [], arrays: ['texts'], plain: { when: 'empty(texts)', text: 'raw' } },
  rowColumns: [
    'timed',
    LEVEL,
    'source',
    '`offset`',
    'message',
    'raw',
    'field_names',
    'field_values',
    'field_is_json',
    'texts',
  ],
  readRow([timed, level, source, offset, message, raw, names, values, isJson, texts]) {
    const valueAt = (at: number) => valueOfTagged(((isJson as number[])[at] ? 'j' : 't') + (values as string[])[at]!);
    return {
      isTimed: timed === 1,
      level: level as number,
      source: source as string,
      offset: Number(offset),
      message: message as string,
      raw: raw as string,
      fields: new Map((names as string[]).map((name, at) => [name, valueAt(at)])),
      texts: texts as string[],
    };
  },
};
