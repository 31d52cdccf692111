import { useEffect, useRef, useState } from 'react';
import type { Params, Result } from '../../../shared/api/methods.ts';
import { isCancelled, toErrorData, type ErrorData } from '../../../shared/errors.ts';
import { engine } from './connection.ts';

type CountMethod = 'countTimeline' | 'countFields' | 'countSeries' | 'countLevels';

export interface Counts<Value> {
  /** The previous result is kept until the new request produces one. */
  value: Value | null;
  /** Whether `value`, even if partial, is for the current parameters. */
  fresh: boolean;
  /** Progress from 0 to 1; only a complete result has 1. */
  done: number;
  error: ErrorData | null;
}

/** The minimum interval between counts of a growing log. */
const MIN_INTERVAL_MILLISECONDS = 400;
/** A recount shows its progress only when it takes longer than this. */
const PROGRESS_DELAY_MILLISECONDS = 1000;

/**
 * Keeps counts up to date. New `params` cancel the call and start another; null only cancels it. A higher `revision`
 * lets the call finish, then repeats it.
 */
export function useCounts<M extends CountMethod>(
  method: M,
  params: Params<M> | null,
  revision: number,
): Counts<Result<M>> {
  const requestKey = params && JSON.stringify(params);
  const [answer, setAnswer] = useState({
    requestKey: '',
    value: null as Result<M> | null,
    done: 0,
    error: null as ErrorData | null,
  });
  const [latest, setLatest] = useState(requestKey);
  if (requestKey !== null && requestKey !== latest) setLatest(requestKey);
  const refresh = useRef<((revision: number) => void) | null>(null);

  useEffect(() => {
    if (requestKey === null) return;
    const controller = new AbortController();
    const { signal } = controller;
    let latestRevision = NaN;
    let countedRevision = NaN;
    let isBusy = false;

    async function count(quietUntil: number): Promise<void> {
      const show = (value: unknown, done: number): void =>
        setAnswer({ requestKey: requestKey!, value: value as Result<M>, done, error: null });
      const value = await engine.call(method, JSON.parse(requestKey!) as Params<M>, {
        signal,
        onProgress: ({ done, soFar }) => performance.now() >= quietUntil && show(soFar, Math.min(done, 0.99)),
      });
      if (!signal.aborted) show(value, 1);
    }

    async function recountUntilCurrent(): Promise<void> {
      isBusy = true;
      while (countedRevision !== latestRevision && !signal.aborted) {
        const quietUntil = Number.isNaN(countedRevision) ? 0 : performance.now() + PROGRESS_DELAY_MILLISECONDS;
        countedRevision = latestRevision;
        await count(quietUntil).catch((error: unknown) => {
          if (!isCancelled(error))
            setAnswer({ requestKey: requestKey!, value: null, done: 1, error: toErrorData(error) });
        });
        await new Promise((resolve) => setTimeout(resolve, MIN_INTERVAL_MILLISECONDS));
      }
      isBusy = false;
    }

    refresh.current = (newest) => {
      latestRevision = newest;
      if (!isBusy) void recountUntilCurrent();
    };
    return () => controller.abort();
  }, [method, requestKey]);
  useEffect(() => void (requestKey !== null && refresh.current?.(revision)), [requestKey, revision]);

  const fresh = answer.requestKey === latest;
  return { value: answer.value, fresh, done: fresh ? answer.done : 0, error: fresh ? answer.error : null };
}
