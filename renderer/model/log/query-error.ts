import { toErrorData, type ErrorData } from '../../../shared/errors.ts';
import { parseQuery } from '../../../shared/query/parse-query.ts';

/** The syntax error in a query, or null. */
export function queryError(text: string): ErrorData | null {
  try {
    parseQuery(text);
    return null;
  } catch (error) {
    return toErrorData(error);
  }
}
