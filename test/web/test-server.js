import { readdirSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { startServer } from '../../electron/web/start-server.ts';
import { echoEngine } from '../support/echo-engine.js';
import { scratchFolder } from '../support/scratch-folder.js';

/** A server with a tiny window and an echoing engine, until the test ends. */
export async function testServer(options = {}) {
  const engine = echoEngine();
  const files = { 'window/index.html': '<p>page', 'window/assets/a.js': 'run()', 'outside.txt': 'private' };
  const { temporaryFolder = scratchFolder() } = options;
  const server = await startServer({
    port: 0,
    launch: { paths: ['/logs/a.log'] },
    connectEngine: engine.connect,
    windowFolder: join(scratchFolder(files), 'window'),
    temporaryFolder,
    ...options,
  });
  onTestFinished(server.close);
  const { port, pathname } = new URL(server.url);

  /** Sends `route` as it is: `fetch` would tidy the path and refuse to set Host. */
  const begin = (route, settings) =>
    request({ host: '127.0.0.1', port, path: route.startsWith('/') ? route : pathname + route, ...settings });

  const ask = (route, { body, ...settings } = {}) =>
    new Promise((resolve, reject) => {
      begin(route, { agent: false, ...settings })
        .on('response', async (reply) =>
          resolve({ status: reply.statusCode, headers: reply.headers, body: await text(reply) }),
        )
        .on('error', reject)
        .end(body);
    });

  const storedFiles = () =>
    readdirSync(temporaryFolder, { recursive: true, withFileTypes: true })
      .filter((item) => item.isFile())
      .map((item) => item.name);

  return { ...server, port, token: pathname.slice(1, -1), engine, temporaryFolder, begin, ask, storedFiles };
}
