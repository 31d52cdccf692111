import type { Method } from '../../../../shared/api/methods.ts';
import type { Progress } from '../../../../shared/api/model.ts';
import type { ChannelToClient } from '../../../../shared/api/protocol.ts';
import { SupersededError, failureUnlessRequested } from '../../../../shared/cancellation.ts';
import { isCancelled, toErrorData } from '../../../../shared/errors.ts';
import { ContentChangedError } from '../../io/bytes/content-check.ts';
import type { CallContext } from '../../io/async/call-context.ts';
import type { OpenBackend } from '../../query/backend/backend.ts';
import { checkParams } from './check-params.ts';
import { handlersFor } from './handlers.ts';
import { Session } from './session.ts';
import { Throttle } from '../../io/async/throttle.ts';

/**
 * If a file changes during one of these calls, the call is retried on the new content. That is safe for rows because the
 * window first gets the new generation, which invalidates its cursors.
 */
const ALWAYS_RETRIED = new Set<Method>([
  'readRows',
  'locate',
  'fractionAt',
  'countTimeline',
  'countFields',
  'listPatterns',
  'findChanges',
  'listCompletions',
  'readTime',
  'previewExtraction',
  'draftFormat',
  'previewFormat',
]);
/** These refer to entries that the user saw, so they are retried only if those still exist. No other call is retried. */
const RETRIED_IF_POSITIONS_VALID = new Set<Method>([
  'readEntry',
  'countEntries',
  'findEntry',
  'showContext',
  'copyText',
  'previewRedaction',
]);
const MAX_ATTEMPTS = 3;

/** Answers one window's calls until its channel closes, and then closes everything that it opened. */
export function serveChannel(channel: ChannelToClient, openBackend: OpenBackend): void {
  const session = new Session(openBackend, (event) => channel.send({ kind: 'event', event }));
  const handlers = handlersFor(session);
  const calls = new Map<number, AbortController>();

  async function handle(method: Method, params: unknown, context: CallContext): Promise<unknown> {
    const checked = checkParams(method, params);
    for (let attempt = 1; ; attempt++) {
      const generations = session.generations;
      try {
        const result = await handlers[method](checked as never, context);
        if (method === 'readRows' || method === 'readEntry') await session.reportGenerations();
        return result;
      } catch (error) {
        // Replacing a source also cancels the work on its index and groups.
        const isUnrequested = isCancelled(error) && !context.signal.aborted && !(error instanceof SupersededError);
        if (!(error instanceof ContentChangedError || isUnrequested)) throw error;
        await session.refresh();
        const arePositionsValid = session.generations === generations;
        const mayRetry = ALWAYS_RETRIED.has(method) || (RETRIED_IF_POSITIONS_VALID.has(method) && arePositionsValid);
        if (!mayRetry || attempt === MAX_ATTEMPTS) throw error;
      }
    }
  }

  async function answer(id: number, method: Method, params: unknown): Promise<void> {
    const call = new AbortController();
    let progress: Progress;
    const reports = new Throttle(() => channel.send({ kind: 'progress', id, progress }));
    const onProgress = (latest: Progress): void => {
      progress = latest;
      reports.request();
    };
    calls.set(id, call);
    try {
      channel.send({ kind: 'result', id, result: await handle(method, params, { signal: call.signal, onProgress }) });
    } catch (error) {
      const reported = error instanceof SupersededError ? error : failureUnlessRequested(error, call.signal);
      channel.send({ kind: 'error', id, error: toErrorData(reported) });
    } finally {
      reports.cancel();
      calls.delete(id);
    }
  }

  channel.listen(
    (message) =>
      message.kind === 'call'
        ? void answer(message.id, message.method, message.params)
        : calls.get(message.id)?.abort(),
    () => {
      for (const call of calls.values()) call.abort();
      session.close();
    },
  );
}
