// The parameters that several tools share. Their descriptions are all that a model knows of Kerf's syntax.
import * as z from 'zod';
import { KerfError } from '../../shared/errors.ts';
import { parseQuery } from '../../shared/query/parse-query.ts';
import { andAlso, fieldTerm } from '../../shared/query/write-query.ts';
import { sourcesNamed } from '../engine/api/log/entry-pages.ts';
import type { OpenedLog } from '../engine/api/log/opened-log.ts';
import type { SelectOptions } from '../engine/api/log/options.ts';

export const QUERY_GUIDE = `Query language (a query tests a whole entry, stack trace included):
  timeout   "connection reset"     text anywhere, ignoring case
  /time(d )?out/i                  JavaScript regular expression
  service=auth   service!=auth     a field's exact value; quote values with spaces
  service in (auth, shop)          one of several values
  path:orders   user:*             a field contains; a field exists
  path~/^\\/api/                    a field matches
  status>=500   took>1s   size>2MB numbers, durations and sizes
  level>=warn                      trace < debug < info < notice < warn < error < fatal
  pattern="disk <#> full"          the entries of a pattern, as patterns and changes print it
  a b   a OR b   NOT a   -a   ( )  and, or, not; operators are in capitals
Every entry has message, level and source. Nested JSON has dotted names, such as http.status. info lists the fields.`;

const MAX_QUERY_LENGTH = 100_000;
const MAX_SKIP = 1_000_000;
const MAX_LIMIT = 200;

const time = (meaning: string) => z.string().max(100).optional().describe(meaning);

export const FILTER = {
  query: z
    .string()
    .max(MAX_QUERY_LENGTH)
    .optional()
    .describe('Such as: level>=warn service=auth "connection reset" -healthz. The search tool describes the language.'),
  since: time('From this time, inclusive: 2026-03-01T10:05:00Z, 10:05 (on the first entry\'s date), or "2h ago".'),
  until: time('Up to this time, exclusive.'),
  around: time('A span centred on this time.'),
  span: time('The width of around, such as 30s. By default 10m.'),
  last: time('The span that ends at the latest entry, such as 15m.'),
  source: z.string().max(4096).optional().describe('Only this source, by a name that info lists.'),
};

export const page = (limit: number) => ({
  limit: z
    .int()
    .min(1)
    .max(MAX_LIMIT)
    .default(limit)
    .describe('The most rows to return. Long rows make a page shorter.'),
  skip: z.int().min(0).max(MAX_SKIP).default(0).describe("For the next page, pass the last answer's nextSkip."),
});

export type FilterArguments = z.infer<z.ZodObject<typeof FILTER>>;

function checkQuery(query: string): void {
  try {
    parseQuery(query);
  } catch (error) {
    if (!(error instanceof KerfError) || error.column === undefined) throw error;
    throw new KerfError(
      'usage',
      `The query has an error at column ${error.column}: ${error.message}\n\n${QUERY_GUIDE}`,
    );
  }
}

export function selectOptionsOf(log: OpenedLog, filter: FilterArguments): SelectOptions {
  const { query = '', since, until, around, span, last, source } = filter;
  checkQuery(query);
  if (source !== undefined) sourcesNamed(log, source);
  const narrowed = source === undefined ? query : andAlso(query, fieldTerm('source', source));
  return { query: narrowed, since, until, around, span, last };
}
