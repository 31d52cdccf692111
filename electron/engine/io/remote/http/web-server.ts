import type { IncomingMessage } from 'node:http';
import { setTimeout as pause } from 'node:timers/promises';
import { KerfError } from '../../../../../shared/errors.ts';
import { OMITTED, describeAddress, hostNameOf, type RemoteHost } from '../../../../../shared/source/remote-address.ts';
import { HttpClient, describeStatus, isTransientStatus, readBody, retryDelayOf } from '../../network/http-client.ts';
import type { HttpReply } from '../../network/http-client.ts';
import { Secrets } from '../../network/secrets.ts';
import { DisconnectedError, UnreachableError } from '../base/transport.ts';
import { RANGE_NOT_SATISFIABLE } from './content-range.ts';
import { describeRequestError } from './request-errors.ts';
import { timedRequest, type Timing } from './timed-request.ts';

const REDIRECTS = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 10;
const MAX_ATTEMPTS = 3;
const MIN_RETRY_MILLISECONDS = 200;
const MAX_RETRY_MILLISECONDS = 10_000;
/** Reading a short reply to its end keeps its connection usable. */
const MAX_DISCARDED_BYTES = 16 * 1024;

export interface WebRequest {
  method?: 'GET' | 'HEAD';
  range?: string;
  /** Takes the body of a successful reply. */
  receive?(reply: IncomingMessage, onActivity: () => void): Promise<Buffer>;
}

const isSuccess = (status = 0): boolean => status >= 200 && status < 300;

function decodeLogin(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Requests to one server, with its login, redirects and retries. No error quotes the server, which may echo a secret. */
export class WebServer {
  readonly #host: RemoteHost;
  readonly #client = new HttpClient();
  readonly #closing = new AbortController();

  constructor(host: RemoteHost) {
    this.#host = host;
  }

  labelOf(path: string): string {
    return describeAddress({ ...this.#host, path });
  }

  failure(path: string, cause: string): KerfError {
    return new KerfError('failure', `Cannot read ${this.labelOf(path)}: ${cause}.`);
  }

  /** Null if there is no such file. The status is one of success, or 416. */
  async request(path: string, request: WebRequest): Promise<HttpReply | null> {
    const failed = `Cannot read ${this.labelOf(path)}`;
    for (let attempt = 1; ; attempt++) {
      let reply: HttpReply;
      try {
        const host = hostNameOf(this.#host);
        reply = await timedRequest({ host, failed }, (timing) => this.#followRedirects(path, request, timing));
      } catch (error) {
        const described = describeRequestError(error, failed);
        if (described instanceof DisconnectedError && attempt < MAX_ATTEMPTS) continue;
        throw described;
      }
      const { status } = reply;
      if (isSuccess(status) || status === RANGE_NOT_SATISFIABLE) return reply;
      if (status === 404 || status === 410) return null;
      const answer = `the server answered ${describeStatus(status)}`;
      if (status === 401 || status === 403)
        throw this.failure(path, `${answer}. Check the user and password, or whether a signed address has expired`);
      if (!isTransientStatus(status) || status === 501) throw this.failure(path, `${answer}. Check the address`);
      const delay = Math.max(retryDelayOf(reply), MIN_RETRY_MILLISECONDS * attempt);
      if (attempt === MAX_ATTEMPTS || delay > MAX_RETRY_MILLISECONDS)
        throw new UnreachableError(`${failed}: ${answer}. Try again later.`);
      await pause(delay, null, { signal: this.#closing.signal });
    }
  }

  close(): void {
    this.#closing.abort();
    this.#client.close();
  }

  /** `${NAME}` in the login and the query comes from the environment. */
  #resolve(path: string): { url: URL; authorization: string | null } {
    const { scheme, authority } = this.#host;
    const at = authority.lastIndexOf('@');
    const login = authority.slice(0, Math.max(0, at));
    if (login === OMITTED || path.endsWith(`?${OMITTED}`))
      throw this.failure(path, 'Kerf does not store the login or query of an address. Open the full address again');
    const expand = (text: string): string =>
      new Secrets(process.env).expand(text, (name) => {
        throw this.failure(path, `the variable ${name} is not set. Set it, or write its value`);
      });
    const text = `${scheme}://${authority.slice(at + 1)}${path.replace(/\?.*/s, expand)}`;
    if (!URL.canParse(text) || authority.length === at + 1)
      throw this.failure(path, 'it is not a valid URL. Check the host and the port');
    const pair = expand(decodeLogin(login.includes(':') ? login : `${login}:`));
    return { url: new URL(text), authorization: login ? `Basic ${Buffer.from(pair).toString('base64')}` : null };
  }

  async #followRedirects(
    path: string,
    { method = 'GET', range, receive }: WebRequest,
    { signal, onActivity }: Timing,
  ): Promise<HttpReply> {
    const { url: named, authorization } = this.#resolve(path);
    for (let url = named, count = 0; count <= MAX_REDIRECTS; count++) {
      this.#closing.signal.throwIfAborted();
      const isUpgrade = url.href.startsWith(`https://${named.hostname}/`) && named.port === '';
      const sendsLogin = authorization !== null && (url.origin === named.origin || isUpgrade);
      const reply = await this.#client.request(url, {
        method,
        signal,
        // A range of a compressed reply is of no use. A whole file may as well come compressed.
        headers: {
          'accept-encoding': range ? 'identity' : 'gzip',
          ...(range && { range }),
          ...(sendsLogin && { authorization }),
        },
        receive: (incoming) => {
          onActivity();
          return receive && isSuccess(incoming.statusCode)
            ? receive(incoming, onActivity)
            : readBody(incoming, MAX_DISCARDED_BYTES);
        },
      });
      const { location } = reply.headers;
      if (!REDIRECTS.includes(reply.status) || location === undefined) return reply;
      const next = URL.canParse(location, url.href) ? new URL(location, url) : null;
      if (next?.protocol !== 'https:' && next?.protocol !== url.protocol)
        throw this.failure(path, 'it redirects to an address that is not https://. Name that address if you trust it');
      url = next;
    }
    throw this.failure(path, `it redirects more than ${MAX_REDIRECTS} times. Check the address`);
  }
}
