import { useEffect, useState } from 'react';
import { toErrorData, type ErrorData } from '../../../shared/errors.ts';

export type Loader<Value> = (signal: AbortSignal) => Promise<Value>;

export interface AsyncResult<Value> {
  value: Value | null;
  error: ErrorData | null;
  /** False while the result is still that of an earlier `load`. */
  fresh: boolean;
}

/** Calls `load` whenever it changes, so memoise it. The previous result stays until the new one arrives. */
export function useAsync<Value>(load: Loader<Value> | null): AsyncResult<Value> {
  const [last, setLast] = useState<{ load: unknown; value: Value | null; error: ErrorData | null } | null>(null);
  if (!load && last) setLast(null);
  useEffect(() => {
    if (!load) return;
    const controller = new AbortController();
    const finish = (value: Value | null, error: ErrorData | null): void => {
      if (!controller.signal.aborted) setLast({ load, value, error });
    };
    load(controller.signal).then(
      (value) => finish(value, null),
      (error: unknown) => finish(null, toErrorData(error)),
    );
    return () => controller.abort();
  }, [load]);
  return { value: last?.value ?? null, error: last?.error ?? null, fresh: last?.load === load };
}
