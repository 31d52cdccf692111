// Builds SQL that ClickHouse 18.16 and current releases both take. The old one has no query parameters, so all outside
// text enters through `literal` and `identifier`.

const escaped = (text: string): string =>
  text.replace(/[\0-\x1f\\'`]/g, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`);

export const literal = (text: string): string => `'${escaped(text)}'`;
export const identifier = (name: string): string => `\`${escaped(name)}\``;

export const TRUE = '1';
export const FALSE = '0';

function joined(operator: string, neutral: string, decisive: string, conditions: string[]): string {
  const parts = [...new Set(conditions)].filter((condition) => condition !== neutral);
  if (parts.includes(decisive)) return decisive;
  return parts.length > 1 ? `(${parts.join(` ${operator} `)})` : (parts[0] ?? neutral);
}

export const and = (...conditions: string[]): string => joined('AND', TRUE, FALSE, conditions);
export const or = (...conditions: string[]): string => joined('OR', FALSE, TRUE, conditions);

export function not(condition: string): string {
  if (condition === TRUE) return FALSE;
  // The shards of ClickHouse 18 drop a double negation, and then return a column by another name than was asked for.
  if (condition.startsWith('(NOT (')) return condition.slice('(NOT ('.length, -'))'.length);
  return condition === FALSE ? TRUE : `(NOT (${condition}))`;
}

export const isIn = (expression: string, values: readonly (string | number)[]): string =>
  values.length === 0 ? FALSE : `${expression} IN (${values.join(', ')})`;

/** `pattern` is in RE2's syntax. The group keeps the server from guessing a required substring, which it can get wrong. */
export const matches = (text: string, pattern: string): string => `match(${text}, ${literal(`(?:${pattern})`)})`;
