import type { Method } from '../../../shared/api/methods.ts';
import type { Progress } from '../../../shared/api/model.ts';
import type { ChannelToClient } from '../../../shared/api/protocol.ts';
import { KerfError, toErrorData } from '../../../shared/errors.ts';
import { ShrankError } from '../bytes/extent.ts';
import type { CallContext } from '../call-context.ts';
import type { Pool } from '../pool/pool.ts';
import type { SourceOptions } from '../source/source.ts';
import { handlersFor } from './handlers.ts';
import { Session } from './session.ts';
import { Throttle } from './throttle.ts';

/** Answers one window's calls until its channel closes, and then lets go of all that it opened. */
export function serveChannel(channel: ChannelToClient, pool: Pool, options: SourceOptions = {}): void {
  const session = new Session(pool, (event) => channel.send({ kind: 'event', event }), options);
  const handlers = handlersFor(session);
  const calls = new Map<number, AbortController>();

  async function handle(method: Method, params: unknown, context: CallContext): Promise<unknown> {
    if (!Object.hasOwn(handlers, method)) throw new KerfError('usage', `The engine has no method ${method}.`);
    try {
      return await handlers[method](params as never, context);
    } catch (error) {
      // Rows can simply be read again from the file as it now is; a save or search must not pass for complete.
      if (!(error instanceof ShrankError) || method !== 'readRows') throw error;
      await session.refresh();
      return handlers[method](params as never, context);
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
      channel.send({ kind: 'error', id, error: toErrorData(error) });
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
