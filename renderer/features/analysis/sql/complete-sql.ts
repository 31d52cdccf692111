import { quoteName, type SqlColumn } from '../../../../shared/api/sql-model.ts';

export interface SqlCompletion {
  label: string;
  note: string;
  /** Replaces the text from `start` up to `end`. */
  text: string;
  start: number;
  end: number;
}

const MAX_COMPLETIONS = 12;

const KEYWORDS = (
  'SELECT,FROM,WHERE,GROUP BY,ORDER BY,HAVING,LIMIT,DISTINCT,DESC,DESCRIBE,SUMMARIZE,BETWEEN,LIKE,ILIKE,IS NULL,' +
  'IS NOT NULL,CASE,WHEN,THEN,ELSE,JOIN,USING,UNION ALL,WITH,OVER,PARTITION BY,QUALIFY,FILTER,INTERVAL,PIVOT'
).split(',');

const FUNCTIONS = (
  'count sum avg min max median quantile_cont approx_quantile approx_count_distinct arg_max arg_min any_value ' +
  'string_agg time_bucket date_trunc date_diff epoch_ms strftime regexp_extract regexp_matches contains ' +
  'starts_with split_part lower length round coalesce try_cast json_extract_string lag lead row_number'
).split(' ');

/** The words that SQL does not take as a column's name unless they are quoted. */
const RESERVED = new Set(
  (
    'all analyse analyze and anti any array as asc asof asymmetric at authorization binary both by case cast check ' +
    'collate collation column concurrently constraint create cross default deferrable desc describe distinct do else ' +
    'end except false fetch for foreign freeze from full glob group having ilike in initially inner intersect into is ' +
    'isnull join lambda lateral leading left like limit natural not notnull null offset on only or order outer ' +
    'overlaps pivot placing positional primary qualify references returning right select semi show similar some ' +
    'summarize symmetric table tablesample then to trailing true union unique unpack unpivot using variadic verbose ' +
    'when where window with'
  ).split(' '),
);

const asIdentifier = (name: string): string =>
  /^[a-z_]\w*$/i.test(name) && !RESERVED.has(name.toLowerCase()) ? name : quoteName(name);

/** Strings, comments, quoted names and words. The last of them may be unfinished. */
const TOKEN = /'[^']*'?|--.*|\/\*[^]*?(?:\*\/|$)|"[^"]*"?|[\p{L}\d_.@]+/gu;

/** What may complete the word before the caret. Without one, there are suggestions only if `isAsked`. */
export function completeSql(
  sql: string,
  caret: number,
  columns: readonly SqlColumn[],
  isAsked = false,
): SqlCompletion[] {
  const last = [...sql.slice(0, caret).matchAll(TOKEN)].at(-1);
  const word = last && last.index + last[0].length === caret ? last[0] : '';
  if (/^(?:['\d/-]|".*"$)/s.test(word) || (word === '' && !isAsked)) return [];
  const isQuoted = word.startsWith('"');
  const typed = word.slice(isQuoted ? 1 : 0).toLowerCase();
  const rest = (isQuoted ? /^[\w.@-]*"/ : /^\w*/).exec(sql.slice(caret))?.[0] ?? '';
  const names = columns.map(({ name, type }) => ({ label: name, note: type.toLowerCase(), text: asIdentifier(name) }));
  const others = [
    { label: 'log', note: 'table', text: 'log' },
    ...KEYWORDS.map((label) => ({ label, note: '', text: label })),
    ...FUNCTIONS.map((label) => ({ label, note: 'function', text: `${label}(` })),
  ];
  const begins = ({ label }: { label: string }): boolean => label.toLowerCase().startsWith(typed);
  const inside = names.filter((name) => typed.length > 2 && !begins(name) && name.label.toLowerCase().includes(typed));
  const found = [...names.filter(begins), ...(isQuoted ? [] : others.filter(begins)), ...inside];
  // A word that is complete needs no list, which would take the next Enter.
  if (!isAsked && found.some(({ text }) => text.toLowerCase() === word.toLowerCase())) return [];
  return found
    .slice(0, MAX_COMPLETIONS)
    .map((each) => ({ ...each, start: caret - word.length, end: caret + rest.length }));
}
