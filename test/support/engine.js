import { MessageChannel } from 'node:worker_threads';
import { expect, onTestFinished, vi } from 'vitest';
import { fileBackends } from '../../electron/engine/api/backends/file-backend.ts';
import { TASKS } from '../../electron/engine/api/tasks.ts';
import { Pool } from '../../electron/engine/core/pool/pool.ts';
import { portChannel } from '../../electron/engine/api/window/port-channel.ts';
import { serveChannel } from '../../electron/engine/api/window/serve-channel.ts';
import { EngineClient } from '../../shared/api/client.ts';

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 5 });

/** The engine in this thread, behind the API that a window uses. */
export const connectEngine = (options = {}, pool = new Pool(TASKS, 0, true)) =>
  connectBackend(fileBackends(pool, options));

/** As `connectEngine`, with logs opened by any backend. */
export function connectBackend(openBackend) {
  const { port1, port2 } = new MessageChannel();
  serveChannel(portChannel(port2), openBackend);
  const client = new EngineClient(portChannel(port1));
  const states = new Map();
  client.onEvent(({ state }) => states.set(state.id, state));
  onTestFinished(() => port1.close());

  const call = (method, params, callOptions) => client.call(method, params, callOptions);
  const remember = (state) => (states.has(state.id) || states.set(state.id, state), state.id);
  return {
    call,
    /** The latest state of a log or view. */
    state: (id) => states.get(id),
    openLog: async (...paths) => remember(await call('openLog', { paths })),
    openView: async (log, query = '', range = null) => remember(await call('openView', { log, query, range })),
    indexed: (log) => eventually(() => (expect(states.get(log).indexed).toBe(1), states.get(log))),
    scanned: (view) => eventually(() => (expect(states.get(view).scanned).toBe(1), states.get(view))),

    /** Every row from a cursor to the view's edge, a page at a time, in the log's order. */
    async allRows(view, { from = [], direction = 'forward', count = 100 } = {}) {
      const rows = [];
      for (let cursor = from, beyond; beyond !== 'edge';) {
        const page = await call('readRows', { view, from: cursor, direction, count });
        rows.splice(direction === 'forward' ? rows.length : 0, 0, ...page.rows);
        [cursor, beyond] = [direction === 'forward' ? page.end : page.start, page.beyond];
      }
      return rows;
    },
  };
}
