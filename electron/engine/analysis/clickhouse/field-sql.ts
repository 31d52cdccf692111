// A field as statistics and sorting see it: `time`, `level`, `source` and `message` are fields too.
import type { FieldValue } from '../../../../shared/entry/entry.ts';
import { LEVELS } from '../../../../shared/entry/level.ts';
import { toIso } from '../../../../shared/time/micros.ts';
import { literal, or, TRUE } from '../../io/clickhouse/sql-text.ts';
import { valueOfTagged, type FieldSql } from '../../sources/clickhouse/layout/layout.ts';
import { textField } from '../../sources/clickhouse/query/query-condition.ts';
import type { Table } from '../../sources/clickhouse/table.ts';

const TIME_TAG = 'd';

export function countedField(table: Table, name: string): FieldSql {
  const { layout } = table;
  if (name === 'message') return textField(layout.message);
  if (name === 'time') return { has: table.hasTime, text: `toString(${layout.micros})`, tag: `'${TIME_TAG}'` };
  const own = layout.field(name);
  if (name === 'source')
    return { has: TRUE, text: `if(${own.has}, ${own.text}, ${layout.source})`, tag: `if(${own.has}, ${own.tag}, 't')` };
  if (name !== 'level') return own;
  const hasLevel = `${layout.level} > 0`;
  const word = `transform(toUInt8(${layout.level}), [${LEVELS.map((_, at) => at + 1).join(', ')}], [${LEVELS.map(literal).join(', ')}], '')`;
  return {
    has: or(hasLevel, own.has),
    text: `if(${hasLevel}, ${word}, ${own.text})`,
    tag: `if(${hasLevel}, 't', ${own.tag})`,
  };
}

/** One text that `valueOfKey` reads. It is empty for a row without the field. */
export const keyOfField = ({ has, text, tag }: FieldSql): string =>
  `materialize(if(${has}, concat(${tag}, ${text}), ''))`;

export function valueOfKey(key: string): FieldValue | undefined {
  if (key === '') return undefined;
  return key[0] === TIME_TAG ? toIso(Number(key.slice(1))) : valueOfTagged(key);
}

/** Largest first, and ties in the order of their bytes, as for files. */
export const byCount = ([a, countA]: [string, number], [b, countB]: [string, number]): number =>
  countB - countA || Buffer.compare(Buffer.from(a.slice(1)), Buffer.from(b.slice(1)));

/** The place of a key among some, from 1; 0 for any other. */
export const indexAmong = (keys: readonly string[], key: string): string =>
  `transform(${key}, [${keys.map(literal).join(', ')}], [${keys.map((_, at) => at + 1).join(', ')}], 0)`;
