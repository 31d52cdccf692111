import { useEffect, useState } from 'react';
import { toErrorData, type ErrorData } from '../../../shared/errors.ts';

export type Question<Value> = (signal: AbortSignal) => Promise<Value>;

export interface Answer<Value> {
  value: Value | null;
  error: ErrorData | null;
  /** False while the answer is still that to an earlier question. */
  fresh: boolean;
}

/** Asks whenever `question` changes, so memoise it. The old answer stays until the new one arrives. */
export function useAnswer<Value>(question: Question<Value> | null): Answer<Value> {
  const [last, setLast] = useState<{ question: unknown; value: Value | null; error: ErrorData | null } | null>(null);
  if (!question && last) setLast(null);
  useEffect(() => {
    if (!question) return;
    const controller = new AbortController();
    const settle = (value: Value | null, error: ErrorData | null): void => {
      if (!controller.signal.aborted) setLast({ question, value, error });
    };
    question(controller.signal).then(
      (value) => settle(value, null),
      (error: unknown) => settle(null, toErrorData(error)),
    );
    return () => controller.abort();
  }, [question]);
  return { value: last?.value ?? null, error: last?.error ?? null, fresh: last?.question === question };
}
