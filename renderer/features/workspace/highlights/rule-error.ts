import type { Highlight } from '../../../../shared/api/workspace-model.ts';
import { KerfError, toErrorData, type ErrorData } from '../../../../shared/errors.ts';
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import { termsOf, type Term } from '../../../../shared/query/query.ts';
import { queryError } from '../../../model/log/query-error.ts';

/** Their cells keep their own colours. */
const UNCOLOURED_FIELDS = new Set(['time', 'level', 'source']);

const marksText = (term: Term): boolean =>
  term.kind !== 'unmatched' && term.kind !== 'exists' && !('field' in term && UNCOLOURED_FIELDS.has(term.field));

const usage = (message: string): ErrorData => toErrorData(new KerfError('usage', message));

/** Why a rule cannot be stored, if so. `isTaken` is whether another rule has its query. */
export function ruleError({ query, words }: Highlight, isTaken = false): ErrorData | null {
  const error = queryError(query);
  if (error) return error;
  if (isTaken) return usage('Another rule has this query. Change or remove that one.');
  const parsed = parseQuery(query);
  if (!parsed) return usage('The query is empty. Type one first.');
  if (!words || termsOf(parsed).some(({ term, negated }) => !negated && marksText(term))) return null;
  return usage('This query matches no words in a message or a field. Colour the row instead.');
}
