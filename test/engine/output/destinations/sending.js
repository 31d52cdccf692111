// Sends a log within the test’s process, and starts loopback HTTP servers for it.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { TASKS } from '../../../../electron/engine/api/tasks.ts';
import { Pool } from '../../../../electron/engine/core/pool/pool.ts';
import { outgoingReader } from '../../../../electron/engine/output/delivery/entry-ids.ts';
import { forwardBatches } from '../../../../electron/engine/output/delivery/forward-batches.ts';
import { Sender } from '../../../../electron/engine/output/delivery/sender.ts';
import { selectEntries } from '../../../../electron/engine/query/select/select-entries.ts';
import { SourceSet } from '../../../../electron/engine/sources/source-set/source-set.ts';

export const TIME = '2026-03-01T10:00:00.250123Z';

export const textLog = (...messages) => messages.map((message) => `${TIME} ERROR ${message}\n`).join('');

/** Each record is a message, or an object with `msg`. */
export const jsonLog = (...records) =>
  records
    .map(
      (record) =>
        `${JSON.stringify({ time: TIME, level: 'error', ...(record.msg === undefined ? { msg: record } : record) })}\n`,
    )
    .join('');

/** Resolves with the sender's counts, and with the `refusals` and `retries` that it reported. */
export async function send(path, urls, options = {}) {
  const { signal } = new AbortController();
  const refusals = [];
  const retries = [];
  const callbacks = { onRefused: (refusal) => refusals.push(refusal), onRetry: (failure) => retries.push(failure) };
  const sender = await Sender.open([urls].flat(), { ...callbacks, ...options });
  const setup = { pool: new Pool(TASKS, 0, true), overridesFor: () => ({}), streamTimeout: Infinity };
  const sourceSet = await SourceSet.open({ paths: [path] }, setup, signal);
  try {
    const parts = sourceSet.sources.map((source) => ({ source }));
    const batches = selectEntries({ parts, filter: { query: '', range: null }, signal });
    const read = await outgoingReader(sender, options, options.host);
    await forwardBatches(batches, { sender, read, onAcknowledged: options.onAcknowledged });
    return { ...sender.counts, refusals, retries };
  } finally {
    sender.close();
    sourceSet.close();
  }
}

/** The message with which sending fails. */
export const failureOf = (sending) =>
  sending.then(
    () => 'It did not fail.',
    (error) => error.message,
  );

/** `answer` gets each request and its number from 1, and returns `[status, body, headers]`. An object is sent as JSON. */
export async function startHttp(answer = () => [204], create = createServer) {
  const requests = [];
  const server = create(async (incoming, reply) => {
    const { method, url, headers } = incoming;
    const request = { method, url, headers, body: String(await buffer(incoming)) };
    const [status, body = '', replyHeaders] = await answer(request, requests.push(request));
    reply.writeHead(status, replyHeaders).end(typeof body === 'string' ? body : JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { server, requests, host: `127.0.0.1:${server.address().port}` };
}
