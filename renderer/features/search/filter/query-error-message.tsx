import type { ErrorData } from '../../../../shared/errors.ts';

const CONTEXT_CHARACTERS = 30;

/** Shows a query's error below the part of the query that caused it. */
export function QueryErrorMessage({ id, text, error }: { id: string; text: string; error: ErrorData }) {
  const index = (error.column ?? 0) - 1;
  return (
    <div id={id} className="query-error" role="alert">
      {index >= 0 && (
        <code aria-hidden>
          {text.slice(Math.max(0, index - CONTEXT_CHARACTERS), index)}
          <u>{text[index] ?? ' '}</u>
          {text.slice(index + 1, index + CONTEXT_CHARACTERS)}
        </code>
      )}
      <p className="error-text">{error.message}</p>
    </div>
  );
}
