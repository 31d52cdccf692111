// The HTTP client of sources, destinations and webhooks. It honours HTTP_PROXY, HTTPS_PROXY, ALL_PROXY and NO_PROXY, and
// follows no redirection, which would carry secrets to an address that the user did not name.
import { setMaxListeners } from 'node:events';
import { Agent as HttpAgent, STATUS_CODES, request as requestHttp } from 'node:http';
import type { ClientRequest, IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { Agent as HttpsAgent, request as requestHttps } from 'node:https';
import { checkServerIdentity, type PeerCertificate, type SecureContextOptions } from 'node:tls';
import { getProxyForUrl } from 'proxy-from-env';
import { version } from '../../../../package.json';
import { errorCode } from '../system/file-errors.ts';

export interface HttpSettings {
  tls?: SecureContextOptions;
  /** Without these two, only the request's signal ends a wait. */
  connectMilliseconds?: number;
  replyMilliseconds?: number;
}

export interface HttpRequest {
  /** By default POST. */
  method?: string;
  /** With lower-case names. */
  headers?: Record<string, string>;
  body?: string | Uint8Array;
  /** The rest of a longer reply is not read. */
  maxReplyBytes?: number;
  /** Sent in place of the URL's path and query, from which `URL` has removed any `.` and `..`. */
  path?: string;
  /** Takes the reply's body, which is then not collected. It must read the body to its end, or destroy it. */
  receive?(reply: IncomingMessage): Promise<Buffer>;
  /** Called whenever a piece of the request's body has been sent. */
  onSent?(): void;
  signal?: AbortSignal;
}

export interface HttpReply {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

const MAX_REPLY_BYTES = 16 * 1024 * 1024;
const SENT_PIECE_BYTES = 64 * 1024;
const PROXY_AUTHENTICATION_REQUIRED = 407;
/** With a proxy, these are about the proxy: Kerf opens no other connection. */
const CONNECT_ERRORS = ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN', 'EHOSTUNREACH', 'ENETUNREACH'];

export const describeStatus = (status: number): string => `${status} ${STATUS_CODES[status] ?? ''}`.trim();

export const isTransientStatus = (status: number): boolean => status >= 500 || status === 408 || status === 429;

/** In milliseconds; 0 without the header. `Retry-After` gives a number or a date. */
export function retryDelayOf({ headers }: HttpReply, unitsPerSecond = 1): number {
  const text = headers['retry-after'] ?? '';
  const seconds = /^[\d.]*$/.test(text) ? Number(text) / unitsPerSecond : (Date.parse(text) - Date.now()) / 1000;
  return seconds > 0 ? Math.ceil(seconds) * 1000 : 0;
}

/** No message quotes the variable, which may hold a password. */
function proxyFor(url: URL): URL | null {
  const text = getProxyForUrl(url.href);
  if (text === '') return null;
  const proxy = URL.canParse(text) ? new URL(text) : null;
  if (proxy?.protocol !== 'http:' && proxy?.protocol !== 'https:')
    throw new Error('the proxy in the environment is not an http:// or https:// address. Correct it, or set NO_PROXY');
  return proxy;
}

async function createAgent(url: URL, proxy: URL | null): Promise<HttpAgent> {
  const options = { keepAlive: true };
  if (url.protocol === 'https:')
    return proxy ? new (await import('https-proxy-agent')).HttpsProxyAgent(proxy, options) : new HttpsAgent(options);
  return proxy ? new (await import('http-proxy-agent')).HttpProxyAgent(proxy, options) : new HttpAgent(options);
}

function sendInPieces(outgoing: ClientRequest, body: Uint8Array, onSent: () => void): void {
  if (body.length === 0) return void outgoing.end();
  outgoing.write(body.subarray(0, SENT_PIECE_BYTES), (error) => {
    if (error) return;
    onSent();
    sendInPieces(outgoing, body.subarray(SENT_PIECE_BYTES), onSent);
  });
}

export async function readBody(reply: IncomingMessage, maxBytes: number, onReceived?: () => void): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  if (maxBytes === 0) reply.destroy();
  else
    for await (const chunk of reply as AsyncIterable<Buffer>) {
      onReceived?.();
      chunks.push(chunk);
      size += chunk.length;
      if (size >= maxBytes) break;
    }
  return Buffer.concat(chunks);
}

/** Keeps connections open between requests, so call `close` at the end. */
export class HttpClient {
  readonly #settings: HttpSettings;
  /** By origin. */
  readonly #agents = new Map<string, HttpAgent>();
  #closing = new AbortController();

  constructor(settings: HttpSettings = {}) {
    this.#settings = settings;
  }

  /** Resolves with a reply of any status. */
  async request(url: URL, request: HttpRequest): Promise<HttpReply> {
    const closed = this.#closing.signal;
    const proxy = proxyFor(url);
    const found = this.#agents.get(url.origin) ?? (await createAgent(url, proxy));
    closed.throwIfAborted();
    // Another request may have made one meanwhile.
    const agent = this.#agents.get(url.origin) ?? found;
    this.#agents.set(url.origin, agent);
    try {
      const reply = await this.#exchange(url, agent, request, closed);
      if (proxy && reply.status === PROXY_AUTHENTICATION_REQUIRED)
        throw new Error(`the proxy ${proxy.host} wants a valid user and password. Put them in the proxy's address`);
      return reply;
    } catch (error) {
      if (!proxy || !CONNECT_ERRORS.includes(errorCode(error) ?? '')) throw error;
    }
    throw new Error(`the proxy ${proxy.host} cannot be reached. Check the proxy variables, or set NO_PROXY`);
  }

  /** Requests in progress reject. A later one connects again. */
  close(): void {
    this.#closing.abort();
    this.#closing = new AbortController();
    for (const agent of this.#agents.values()) agent.destroy();
    this.#agents.clear();
  }

  async #exchange(url: URL, agent: HttpAgent, request: HttpRequest, closed: AbortSignal): Promise<HttpReply> {
    const { method = 'POST', body, maxReplyBytes = MAX_REPLY_BYTES, path, receive, onSent, signal } = request;
    const { tls, connectMilliseconds, replyMilliseconds } = this.#settings;
    const length = body === undefined ? {} : { 'content-length': Buffer.byteLength(body) };
    const headers = { 'user-agent': `kerf/${version}`, ...request.headers, ...length };
    const send = url.protocol === 'https:' ? requestHttps : requestHttp;
    // Through a proxy, the certificate of an IP address would otherwise be checked against "localhost".
    const verify = (_name: string, certificate: PeerCertificate) =>
      checkServerIdentity(url.hostname.replace(/^\[|\]$/g, ''), certificate);
    const outgoing: ClientRequest = send(url, {
      ...tls,
      ...(path && { path }),
      checkServerIdentity: verify,
      method,
      headers,
      agent,
      signal,
    });
    const abort = (): void => void outgoing.emit('error', new Error('the connection was closed'));
    const limit = (milliseconds: number | undefined, what: string): NodeJS.Timeout | undefined => {
      if (milliseconds === undefined) return undefined;
      const message = `${what} within ${milliseconds / 1000} s. Check the address and the network`;
      return setTimeout(() => outgoing.emit('error', new Error(message)), milliseconds);
    };
    const connecting = limit(connectMilliseconds, 'there was no connection');
    const replying = limit(replyMilliseconds, 'it did not answer');
    outgoing.once('socket', (socket) => {
      if (socket.connecting) socket.once('connect', () => clearTimeout(connecting));
      else clearTimeout(connecting);
    });
    setMaxListeners(0, closed);
    closed.addEventListener('abort', abort);
    try {
      return await new Promise<HttpReply>((resolve, reject) => {
        outgoing.on('error', reject).once('response', (reply) => {
          const { statusCode: status = 0 } = reply;
          (receive?.(reply) ?? readBody(reply, maxReplyBytes)).then(
            (bytes) => resolve({ status, headers: reply.headers, body: bytes }),
            reject,
          );
        });
        if (onSent && body instanceof Uint8Array) sendInPieces(outgoing, body, onSent);
        else outgoing.end(body);
      });
    } catch (error) {
      outgoing.destroy();
      throw error;
    } finally {
      clearTimeout(connecting);
      clearTimeout(replying);
      closed.removeEventListener('abort', abort);
    }
  }
}
