// The names and types of the columns of the table `log`.

export type ColumnType = 'TIMESTAMPTZ' | 'VARCHAR' | 'BOOLEAN' | 'BIGINT' | 'DECIMAL(38,0)' | 'DOUBLE';

export type ColumnContent =
  | { kind: 'time' | 'level' | 'source' | 'message' | 'raw' | 'position' }
  | { kind: 'field'; field: string }
  /** The fields that have no column, as a JSON object. */
  | { kind: 'other'; except: string[] };

export interface Column {
  name: string;
  type: ColumnType;
  content: ColumnContent;
}

/** A bit for each kind of value that a column has held. Null sets none. */
export type ValueKinds = number;

export const TEXT = 1;
export const BOOLEAN = 2;
export const INTEGER = 4;
export const FLOAT = 8;
/** Digits beyond 2^53 that fit 64 bits. */
export const LONG_INTEGER = 16;
/** Up to 38 digits. */
export const HUGE_INTEGER = 32;
/** A fraction with trailing zeros, such as `0.250`, which the parser keeps as text. */
export const PADDED_FLOAT = 64;

const KIND_BITS = 8;
export const MAX_DECIMALS = 10;

/** The bit that records a fraction's number of decimals. */
export const decimalsBit = (decimals: number): ValueKinds => 1 << (KIND_BITS + Math.min(decimals, MAX_DECIMALS));

/** The narrowest type that loses nothing of these values. */
export function typeOfKinds(all: ValueKinds): ColumnType {
  const kinds = all & ((1 << KIND_BITS) - 1);
  const isWithin = (allowed: ValueKinds): boolean => kinds !== 0 && (kinds & ~allowed) === 0;
  if (isWithin(BOOLEAN)) return 'BOOLEAN';
  if (isWithin(INTEGER | LONG_INTEGER)) return 'BIGINT';
  // Parquet has no 128-bit integer, and DuckDB would write its own as a double.
  if (isWithin(INTEGER | LONG_INTEGER | HUGE_INTEGER)) return 'DECIMAL(38,0)';
  if (isWithin(INTEGER | FLOAT)) return 'DOUBLE';
  // Where all values have the same number of decimals, the zeros are padding. Those of versions 1.9 and 1.10 are not.
  const decimals = all >> KIND_BITS;
  return kinds === (FLOAT | PADDED_FLOAT) && (decimals & (decimals - 1)) === 0 ? 'DOUBLE' : 'VARCHAR';
}

/** Whether the column is text although some of its values are numbers. */
export const hasNumbersAsText = (kinds: ValueKinds): boolean =>
  (kinds & (INTEGER | FLOAT)) !== 0 && typeOfKinds(kinds) === 'VARCHAR';

export const FIXED_COLUMNS: readonly Column[] = (['time', 'level', 'source', 'message', 'raw'] as const).map(
  (name) => ({
    name,
    type: name === 'time' ? 'TIMESTAMPTZ' : 'VARCHAR',
    content: { kind: name },
  }),
);

/** DuckDB gives each column of each operator a buffer, so memory grows with their number. */
export const MAX_FIELD_COLUMNS = 500;
const OTHER_FIELDS = 'other fields';
/** Leads from a result's row to its entry. Only the window's queries have it. */
export const POSITION_COLUMN: Column = { name: 'kerf entry position', type: 'BIGINT', content: { kind: 'position' } };

/** DuckDB compares names without regard to the case of ASCII letters. */
export const foldName = (name: string): string => name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());

function nameFields(fields: string[]): Map<string, string> {
  const reserved = new Set([...FIXED_COLUMNS.map(({ name }) => name), OTHER_FIELDS, POSITION_COLUMN.name]);
  const taken = new Set(reserved);
  const names = new Map<string, string>();
  function take(field: string, name: string): void {
    if (name === '' || name.includes('\0') || taken.has(foldName(name))) return;
    taken.add(foldName(name));
    names.set(field, name);
  }
  // In descending order lower case comes first, so names do not depend on which field the log has first.
  const sorted = fields.toSorted().reverse();
  for (const field of sorted) take(field, field);
  for (const field of sorted) {
    const plain = field.replaceAll('\0', '');
    const base = plain === '' || reserved.has(foldName(plain)) ? `fields.${plain}` : plain;
    for (let number = 1; !names.has(field); number++) take(field, number === 1 ? base : `${base}_${number}`);
  }
  return names;
}

/** The fixed columns, one for each of the fields in their order, and with `hasOthers` one for all other fields. */
export function columnsFor(fields: ReadonlyMap<string, ValueKinds>, hasOthers: boolean): Column[] {
  const names = nameFields([...fields.keys()]);
  const columns = [...FIXED_COLUMNS];
  for (const [field, kinds] of fields)
    columns.push({ name: names.get(field)!, type: typeOfKinds(kinds), content: { kind: 'field', field } });
  if (hasOthers)
    columns.push({ name: OTHER_FIELDS, type: 'VARCHAR', content: { kind: 'other', except: [...fields.keys()] } });
  return columns;
}
