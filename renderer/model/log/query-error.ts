import { toErrorData, type ErrorData } from '../../../shared/errors.ts';
import { parseQuery } from '../../../shared/query/parse-query.ts';

/** The mistake in a query, if it has one. */
export function queryError(text: string): ErrorData | null {
  try {
    parseQuery(text);
    return null;
  } catch (error) {
    return toErrorData(error);
  }
}
