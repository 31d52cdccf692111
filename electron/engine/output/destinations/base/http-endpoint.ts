// What the destinations that post over HTTP have in common: the login, headers, compression and the meaning of a status.
import { validateHeaderName, validateHeaderValue } from 'node:http';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { KerfError } from '../../../../../shared/errors.ts';
import { HttpClient, describeStatus, isTransientStatus, retryDelayOf } from '../../../io/network/http-client.ts';
import type { HttpReply } from '../../../io/network/http-client.ts';
import type { DestinationAddress } from './address.ts';
import { readCertificates } from './certificates.ts';
import {
  BusyError,
  CONNECT_MILLISECONDS,
  ConfigurationError,
  REPLY_MILLISECONDS,
  RefusalError,
} from './destination.ts';
import type { DestinationOptions } from './destination.ts';

export interface Post {
  /** Encoded, with its leading slash and any query. */
  path: string;
  contentType: string;
  body: string | Uint8Array;
  gzip?: boolean;
}

const MAX_QUOTED_CHARACTERS = 300;

function readHeaders(lines: readonly string[]): Record<string, string> {
  const headers: Record<string, string> = {};
  for (const line of lines) {
    const [, name = '', value = ''] = /^\s*([^:]*):\s*(.*?)\s*$/s.exec(line) ?? [];
    try {
      validateHeaderName(name);
      validateHeaderValue(name, value);
    } catch {
      throw new KerfError('usage', 'Write a header as "Name: value", on one line.');
    }
    headers[name.toLowerCase()] = value;
  }
  return headers;
}

/** Undefined if the body is not JSON. */
export function jsonOf({ body }: HttpReply): unknown {
  try {
    return JSON.parse(body.toString());
  } catch {
    return undefined;
  }
}

/** A long text is left out whole: cutting it could leave part of a secret, which would then not be recognised. */
function quoteOf({ body, headers }: HttpReply): string {
  const text = body.toString().trim();
  return text.length > MAX_QUOTED_CHARACTERS || /html|protobuf/.test(headers['content-type'] ?? '') ? '' : text;
}

/** Throws the error that an unsuccessful status stands for. `detail` is the server's own explanation. */
export function checkStatus(reply: HttpReply, detail?: string): void {
  const { status } = reply;
  if (status >= 200 && status < 300) return;
  const quote = detail ?? quoteOf(reply);
  const answer = `it answered ${describeStatus(status)}${quote && ` (${quote})`}`;
  const delay = retryDelayOf(reply);
  if (status === 429 || (isTransientStatus(status) && delay > 0)) throw new BusyError(answer, delay);
  if (isTransientStatus(status)) throw new Error(answer);
  if (status === 400 || status === 413 || status === 422) throw new RefusalError(answer);
  if (status < 400) throw new ConfigurationError(`${answer}. Redirections are not followed; give the final address`);
  if (status === 401 || status === 403) throw new ConfigurationError(`${answer}. Check the user, password or token`);
  throw new ConfigurationError(`${answer}. Check the address`);
}

export class HttpEndpoint {
  readonly #origin: string;
  readonly #headers: Record<string, string>;
  readonly #client: HttpClient;

  /** The address's login becomes basic authentication. `headers` outrank that, and the user's own outrank those. */
  constructor(address: DestinationAddress, options: DestinationOptions, headers: Record<string, string> = {}) {
    const { usesTls, url, port, user, password } = address;
    this.#origin = `${usesTls ? 'https' : 'http'}://${url.hostname}:${port}`;
    const basic = `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
    const own = Object.entries(headers).map(([name, value]) => `${name}: ${value}`);
    const login = user || password ? [`authorization: ${basic}`] : [];
    this.#headers = readHeaders([...login, ...own, ...(options.headers ?? [])]);
    this.#client = new HttpClient({
      tls: usesTls ? readCertificates(options) : undefined,
      connectMilliseconds: options.connectMilliseconds ?? CONNECT_MILLISECONDS,
      replyMilliseconds: REPLY_MILLISECONDS,
    });
  }

  /** Resolves with a reply of any status, for `checkStatus`. */
  async post({ path, contentType, body, gzip: compresses }: Post): Promise<HttpReply> {
    return this.#client.request(new URL(this.#origin + path), {
      headers: { 'content-type': contentType, ...this.#headers, ...(compresses && { 'content-encoding': 'gzip' }) },
      body: compresses ? await promisify(gzip)(body, { level: 1 }) : body,
    });
  }

  close(): void {
    this.#client.close();
  }
}
