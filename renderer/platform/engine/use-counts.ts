import { useEffect, useRef, useState } from 'react';
import type { Params, Result } from '../../../shared/api/methods.ts';
import { isCancelled, toErrorData, type ErrorData } from '../../../shared/errors.ts';
import { engine } from './connection.ts';

type Counting = 'countTimeline' | 'countFields';

export interface Counts<Value> {
  /** Stays from an earlier question until there is something for the new one. */
  value: Value | null;
  /** Whether `value` answers the question as it now stands, if only in part. */
  fresh: boolean;
  /** From 0 to 1; only a whole answer has 1. */
  done: number;
  error: ErrorData | null;
}

/** A growing log is asked about at most this often. */
const REST_MILLISECONDS = 400;
/** Catching up with growth shows its progress only when it takes longer than this. */
const TIMEOUT_MILLISECONDS = 1000;

/**
 * Keeps counts up to date. Other `params` cancel the call, and null only cancels it. A higher `revision` lets it finish,
 * and then asks again.
 */
export function useCounts<M extends Counting>(
  method: M,
  params: Params<M> | null,
  revision: number,
): Counts<Result<M>> {
  const question = params && JSON.stringify(params);
  const [answer, setAnswer] = useState({
    question: '',
    value: null as Result<M> | null,
    done: 0,
    error: null as ErrorData | null,
  });
  const [latest, setLatest] = useState(question);
  if (question !== null && question !== latest) setLatest(question);
  const askAgain = useRef<((revision: number) => void) | null>(null);

  useEffect(() => {
    if (question === null) return;
    const controller = new AbortController();
    const { signal } = controller;
    let wanted = NaN;
    let asked = NaN;
    let isBusy = false;

    async function ask(quietUntil: number): Promise<void> {
      const show = (value: unknown, done: number): void =>
        setAnswer({ question: question!, value: value as Result<M>, done, error: null });
      const value = await engine.call(method, JSON.parse(question!) as Params<M>, {
        signal,
        onProgress: ({ done, soFar }) => performance.now() >= quietUntil && show(soFar, Math.min(done, 0.99)),
      });
      if (!signal.aborted) show(value, 1);
    }

    async function keepUp(): Promise<void> {
      isBusy = true;
      while (asked !== wanted && !signal.aborted) {
        const quietUntil = Number.isNaN(asked) ? 0 : performance.now() + TIMEOUT_MILLISECONDS;
        asked = wanted;
        await ask(quietUntil).catch((error: unknown) => {
          if (!isCancelled(error)) setAnswer({ question: question!, value: null, done: 1, error: toErrorData(error) });
        });
        await new Promise((resolve) => setTimeout(resolve, REST_MILLISECONDS));
      }
      isBusy = false;
    }

    askAgain.current = (newest) => {
      wanted = newest;
      if (!isBusy) void keepUp();
    };
    return () => controller.abort();
  }, [method, question]);
  useEffect(() => void (question !== null && askAgain.current?.(revision)), [question, revision]);

  const fresh = answer.question === latest;
  return { value: answer.value, fresh, done: fresh ? answer.done : 0, error: fresh ? answer.error : null };
}
