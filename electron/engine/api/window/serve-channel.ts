import type { Method } from '../../../../shared/api/methods.ts';
import type { Progress } from '../../../../shared/api/model.ts';
import type { ChannelToClient } from '../../../../shared/api/protocol.ts';
import { SupersededError, failureUnlessRequested } from '../../../../shared/cancellation.ts';
import { KerfError, isCancelled, toErrorData } from '../../../../shared/errors.ts';
import { ContentChangedError } from '../../io/bytes/content-check.ts';
import type { CallContext } from '../../io/async/call-context.ts';
import type { Pool } from '../../core/pool/pool.ts';
import type { SourceOptions } from '../../core/source/source.ts';
import { handlersFor } from './handlers.ts';
import { Session } from './session.ts';
import { Throttle } from '../../io/async/throttle.ts';

/**
 * When a file changes under one of these calls, it is answered from the sources as they then are. Rows are among them
 * because the window is told first that its cursors are void.
 */
const READS_OF_CONTENT = new Set<Method>([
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
/** These mean the entries that the user saw, so they are repeated only if a copy holds those. Any other call fails. */
const READS_AT_POSITIONS = new Set<Method>([
  'readEntry',
  'countEntries',
  'findEntry',
  'showContext',
  'copyText',
  'previewRedaction',
]);
const MAX_ATTEMPTS = 3;

/** Answers one window's calls until its channel closes, and then lets go of all that it opened. */
export function serveChannel(channel: ChannelToClient, pool: Pool, options: SourceOptions = {}): void {
  const session = new Session(pool, (event) => channel.send({ kind: 'event', event }), options);
  const handlers = handlersFor(session);
  const calls = new Map<number, AbortController>();

  async function handle(method: Method, params: unknown, context: CallContext): Promise<unknown> {
    if (!Object.hasOwn(handlers, method)) throw new KerfError('usage', `The engine has no method ${method}.`);
    for (let attempt = 1; ; attempt++) {
      const generations = session.generations;
      try {
        const result = await handlers[method](params as never, context);
        if (method === 'readRows' || method === 'readEntry') await session.reportGenerations();
        return result;
      } catch (error) {
        // Replacing a source also cancels the work on its index and groups.
        const isUnrequested = isCancelled(error) && !context.signal.aborted && !(error instanceof SupersededError);
        if (!(error instanceof ContentChangedError || isUnrequested)) throw error;
        await session.refresh();
        const positionsHold = session.generations === generations;
        const mayRepeat = READS_OF_CONTENT.has(method) || (READS_AT_POSITIONS.has(method) && positionsHold);
        if (!mayRepeat || attempt === MAX_ATTEMPTS) throw error;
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
