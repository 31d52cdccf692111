// Calls to the remote thread, which starts with the first of them.
import { randomUUID } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { SHARE_ENV, Worker } from 'node:worker_threads';
import { KerfError, cancelledError, fromErrorData } from '../../../../shared/errors.ts';
import { ContentChangedError } from '../bytes/content-check.ts';
import { builtFile } from '../system/installation.ts';
import type { CallName, ParamsOf, RemoteReply, RemoteRequest, ResultOf } from './base/protocol.ts';
import { UnreachableError } from './base/transport.ts';

/** The name of the channel on which the remote thread takes reads. */
export const READ_CHANNEL = `remote reads ${randomUUID()}`;

const pending = new Map<number, (reply: RemoteReply) => void>();
let worker: Worker | undefined;
let lastId = 0;

function errorOf({ error, cause }: Extract<RemoteReply, { error: unknown }>): KerfError {
  if (cause === 'changed') return new ContentChangedError(error.message);
  return cause === 'unreachable' ? new UnreachableError(error.message) : fromErrorData(error);
}

function startWorker(): Worker {
  const workerData = { channel: READ_CHANNEL };
  let cause = 'it exited';
  return new Worker(builtFile('node/remote-worker.cjs'), { execArgv: [], env: SHARE_ENV, workerData })
    .on('message', (reply: RemoteReply) => pending.get(reply.id)?.(reply))
    .on('error', (error) => (cause = error.message))
    .on('exit', () => {
      worker = undefined;
      const message = `The thread that reads remote files stopped (${cause}). Open them again.`;
      for (const [id, settle] of pending) settle({ id, error: { kind: 'failure', message }, cause: 'other' });
    });
}

/** The thread keeps the process alive only while a call is waiting. */
export function callRemote<Name extends CallName>(
  name: Name,
  params: ParamsOf<Name>,
  signal?: AbortSignal,
): Promise<ResultOf<Name>> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) throw cancelledError();
    const thread = (worker ??= startWorker());
    const id = ++lastId;
    function finish(): void {
      pending.delete(id);
      signal?.removeEventListener('abort', cancel);
      if (pending.size === 0) thread.unref();
    }
    function cancel(): void {
      thread.postMessage({ id, name: 'cancel' } satisfies RemoteRequest);
      finish();
      reject(cancelledError());
    }
    pending.set(id, (reply) => {
      finish();
      if ('result' in reply) resolve(reply.result as ResultOf<Name>);
      else reject(errorOf(reply));
    });
    if (signal) setMaxListeners(0, signal);
    signal?.addEventListener('abort', cancel);
    thread.ref();
    thread.postMessage({ id, name, params } satisfies RemoteRequest);
  });
}

/** For a call whose outcome does not matter. */
export function tellRemote<Name extends CallName>(name: Name, params: ParamsOf<Name>): void {
  callRemote(name, params).catch(() => {});
}
