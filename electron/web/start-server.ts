import { once } from 'node:events';
import { type IncomingMessage, STATUS_CODES, type Server, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { WebSocketServer } from 'ws';
import type { Launch } from '../../shared/api/launch.ts';
import type { ChannelToEngine } from '../../shared/api/protocol.ts';
import { ROUTES } from '../../shared/api/serve-routes.ts';
import { KerfError } from '../../shared/errors.ts';
import { authoriseRequest, createToken } from './authorise-request.ts';
import { type Site, answerRequest } from './answer-request.ts';
import { PrivateFolder } from './private-folder.ts';
import { HttpError } from './http-error.ts';
import { relaySocket } from './relay-socket.ts';
import { SliceDownloads } from './slice-downloads.ts';

const LOOPBACK = '127.0.0.1';

/** A window sends only queries, paths and settings. */
const MAX_MESSAGE_BYTES = 4 << 20;

export interface ServerOptions {
  /** 0 picks a free one. */
  port: number;
  /** What each window opens at first. */
  launch: Launch;
  connectEngine(): ChannelToEngine;
  windowFolder: string;
  temporaryFolder: string;
}

export interface RunningServer {
  /** Holds the token. */
  url: string;
  /** Drops every connection and removes uploads and slices. Synchronous, so that it can run as the process exits. */
  close(): void;
}

async function listen(server: Server, port: number): Promise<number> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const wayOut = 'Choose another with --port, or let Kerf pick one with --port 0.';
    if (code === 'EADDRINUSE') throw new KerfError('failure', `Port ${port} is in use. ${wayOut}`);
    if (code === 'EACCES') throw new KerfError('failure', `You may not listen on port ${port}. ${wayOut}`);
    if (code === 'ERR_SOCKET_BAD_PORT') throw new KerfError('usage', `A port is from 0 to 65535, not ${port}.`);
    throw new KerfError('failure', `Cannot listen on ${LOOPBACK}: ${message}`);
  }
}

/** Serves the window and relays it to the engine, on loopback, for the holder of a new token. */
export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const { launch, windowFolder } = options;
  const folder = new PrivateFolder(options.temporaryFolder);
  const site: Site = { token: createToken(), launch, windowFolder, folder, slices: new SliceDownloads(folder) };
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });

  function upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    stream.on('error', () => stream.destroy());
    try {
      if (authoriseRequest(request, site.token).route !== ROUTES.socket) throw new HttpError(404, 'No socket is here.');
      sockets.handleUpgrade(request, stream, head, (socket) => relaySocket(socket, options.connectEngine()));
    } catch (error) {
      const status = error instanceof HttpError ? error.status : 500;
      stream.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nContent-Length: 0\r\n\r\n`, () => stream.destroy());
    }
  }

  // An upload of gigabytes through a tunnel takes longer than Node's usual limit on a request.
  const server = createServer({ requestTimeout: 0, headersTimeout: 60_000 })
    .on('request', (request, response) => void answerRequest(site, request, response))
    .on('upgrade', upgrade);
  const port = await listen(server, options.port);

  return {
    url: `http://${LOOPBACK}:${port}/${site.token}/`,
    close() {
      server.close().closeAllConnections();
      for (const socket of sockets.clients) socket.terminate();
      folder.remove();
    },
  };
}
