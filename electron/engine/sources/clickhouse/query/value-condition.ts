// What a term asks of a field's value, in SQL. It mirrors shared/query/value-test.ts.
import { valueOfText } from '../../../../../shared/format/parse/core/field-values.ts';
import { NUMBER, type FieldTerm } from '../../../../../shared/query/query.ts';
import { FieldUnits, readQuantity } from '../../../../../shared/query/units.ts';
import { convertedValues } from '../../../../../shared/query/value-test.ts';
import { and, FALSE, isIn, literal, matches, not, or, TRUE } from '../../../io/clickhouse/sql-text.ts';
import type { FieldSql } from '../layout/layout.ts';
import { exactly, type Condition } from './condition.ts';
import { regexSearch, textSearch } from './text-search.ts';

/** The server reads decimals quickly rather than exactly, so this near a limit it is not trusted. */
const TOLERANCE = 1e-9;

const UNIT = '(?:[db]|[a-zµμ]*[g-zµμ][a-zµμ]*)';
const QUANTITY =
  `(?i:^[\\s\\p{Z}]*[+-]?(?:[\\d.,_]+(?:e[+-]\\d+)?[\\s\\p{Z}]?${UNIT},? ?)+[\\s\\p{Z}]*$)` +
  '|^P[\\dT][\\d.DTHMS]+$|^[\\d. days,]+:\\d\\d:\\d\\d[\\d.]*$';

export const isNumeric = (text: string): string => matches(text, `(?i:${NUMBER.source})`);
/** Passes all that `readQuantity` takes, such as `1.5s`, and little else. */
export const mayBeQuantity = (text: string): string => matches(text, QUANTITY);
/** ClickHouse 18 reads no leading plus. */
export const numberIn = (text: string): string => `toFloat64OrZero(replaceRegexpOne(${text}, '^[+]', ''))`;

const isNear = (number: string, limit: number): string =>
  `abs(${number} - (${limit})) <= ${Math.abs(limit) * TOLERANCE}`;

function equals(term: FieldTerm & { kind: 'equals' }, { text, tag }: FieldSql): Condition {
  // `5.0` finds the number 5, but not the text "5".
  const numbers = term.values
    .filter((value) => NUMBER.test(value))
    .map((value) => String(Number(value)))
    .filter((canonical) => !term.values.includes(canonical));
  const inText = numbers.filter((canonical) => typeof valueOfText(canonical) === 'number');
  const must = or(
    isIn(text, term.values.map(literal)),
    and(isIn(text, numbers.map(literal)), `${tag} = 'j'`),
    and(isIn(text, inText.map(literal)), `${tag} = 'n'`),
  );
  return { must, may: or(must, ...convertedValues(term).map((number) => isNear(numberIn(text), number))) };
}

function compares({ field, comparison, value }: FieldTerm & { kind: 'compares' }, sql: FieldSql): Condition {
  const units = new FieldUnits(field);
  const quantity = readQuantity(value, units.expected);
  const limit = quantity ? units.numberOf(quantity) : Number(value);
  if (!Number.isFinite(limit)) return { must: FALSE, may: TRUE };
  // A duration and a size do not compare.
  const comparesPlain = !quantity || !units.named || units.named.dimension === quantity.dimension;
  if (sql.integer && Math.abs(limit) < Number.MAX_SAFE_INTEGER)
    return exactly(comparesPlain ? `${sql.integer} ${comparison} ${limit}` : FALSE);

  const number = numberIn(sql.text);
  const isPlain = comparesPlain ? isNumeric(sql.text) : FALSE;
  const passes = `${number} ${comparison} ${limit}`;
  const isClose = and(isNear(number, limit), not(matches(sql.text, '^-?\\d{1,15}$')));
  return {
    must: and(isPlain, passes, not(isClose)),
    may: or(and(isPlain, or(passes, isClose)), mayBeQuantity(sql.text)),
  };
}

/** For a row that has the field. */
export function valueCondition(term: FieldTerm, sql: FieldSql): Condition {
  switch (term.kind) {
    case 'exists':
      return exactly(TRUE);
    case 'equals':
      return equals(term, sql);
    case 'contains':
      return textSearch(term.text)(sql.text);
    case 'matches':
      return regexSearch(term.regex)(sql.text);
    case 'compares':
      return compares(term, sql);
  }
}
