// Calls as a program written against the first release makes them: JSON on the socket, with cursors built by hand.
import { once } from 'node:events';
import { MessageChannel } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { fileBackends } from '../../electron/engine/api/backends/file-backend.ts';
import { TASKS } from '../../electron/engine/api/tasks.ts';
import { portChannel } from '../../electron/engine/api/window/port-channel.ts';
import { serveChannel } from '../../electron/engine/api/window/serve-channel.ts';
import { Pool } from '../../electron/engine/core/pool/pool.ts';
import { scratch } from '../support/scratch.js';
import { testServer } from './test-server.js';

function connectEngine() {
  const { port1, port2 } = new MessageChannel();
  serveChannel(portChannel(port2), fileBackends(new Pool(TASKS, 0, true)));
  return portChannel(port1);
}

async function connect() {
  const url = new URL('api/socket', (await testServer({ connectEngine })).url);
  const socket = new WebSocket(url.href.replace('http', 'ws'), { origin: url.origin });
  onTestFinished(() => socket.close());
  await once(socket, 'open');
  let id = 0;
  return (method, params) =>
    new Promise((resolve, reject) => {
      const own = ++id;
      socket.on('message', function receive(text) {
        const message = JSON.parse(text);
        if (message.id !== own || message.kind === 'progress') return;
        socket.off('message', receive);
        if (message.kind === 'result') resolve(message.result);
        else reject(new Error(message.error.message));
      });
      socket.send(JSON.stringify({ kind: 'call', id: own, method, params }));
    });
}

/** 29 bytes. */
const line = (second) => `2026-03-01T10:00:0${second}Z INFO n${second}\n`;

test('cursors are still arrays of byte offsets, with [] for the top', async () => {
  const box = scratch();
  const paths = [box.file('a.log', [0, 2, 4].map(line).join('')), box.file('b.log', [1, 3, 5].map(line).join(''))];
  const call = await connect();
  const { id: log } = await call('openLog', { paths });
  const { id: view } = await call('openView', { log, query: '', range: null, near: [29] });
  const read = async (from, direction, count) => {
    const { rows, ...page } = await call('readRows', { view, from, direction, count });
    return { ...page, rows: rows.map(({ source, offset, end }) => [source, offset, end]) };
  };

  expect(await read([], 'forward', 2)).toEqual({
    rows: [
      [0, 0, 29],
      [1, 0, 29],
    ],
    start: [0, 0],
    end: [29, 29],
    beyond: 'more',
  });
  expect(await read([29], 'backward', 5)).toEqual({ rows: [[0, 0, 29]], start: [0, 0], end: [29, 0], beyond: 'edge' });

  const locate = async (target) => (await call('locate', { view, target })).cursor;
  expect(await locate({ kind: 'start' })).toEqual([]);
  expect(await locate({ kind: 'end' })).toEqual([87, 87]);
  expect(await locate({ kind: 'time', time: Date.parse('2026-03-01T10:00:03Z') * 1000 })).toEqual([58, 29]);
  expect(await call('fractionAt', { view, cursor: [58, 29] })).toBe(0.5);
  expect(await call('countEntries', { view, from: [29], until: [87, 29] })).toBe(3);
  expect(await call('findEntry', { view, query: 'n3', from: [], direction: 'forward' })).toEqual({
    position: { source: 1, offset: 29 },
    cursor: [58, 29],
  });
  expect(await call('copyText', { view, run: { from: [29, 29], until: [58, 58] } })).toEqual({
    text: line(2) + line(3),
    entries: 2,
  });

  const { rows } = await call('readRows', { view, from: [87, 58], direction: 'forward', count: 1, highlight: null });
  expect((await call('readEntry', { log, position: rows[0] })).raw).toBe(line(5).trim());
  expect((await call('changeReading', { log, set: 0, wishes: { zone: 'UTC' } })).sets[0].wishes).toEqual({
    zone: 'UTC',
  });
  for (const params of [undefined, null, {}]) expect((await call('readSettings', params)).recentPaths).toEqual(paths);
});
