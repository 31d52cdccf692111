import { setTimeout as pause } from 'node:timers/promises';
import { Sha256 } from '@smithy/core/checksum';
import { SignatureV4 } from '@smithy/signature-v4';
import { KerfError } from '../../../../../shared/errors.ts';
import { HttpClient, isTransientStatus, readBody, type HttpReply } from '../../network/http-client.ts';
import { DisconnectedError, UnreachableError } from '../base/transport.ts';
import { describeRequestError } from '../http/request-errors.ts';
import { timedRequest } from '../http/timed-request.ts';
import { findCredentials, type FoundCredentials } from './aws-credentials.ts';
import { isRegion, locateBucket, readAwsSettings, type AwsSettings } from './aws-settings.ts';
import { S3Error, describeAnswer, elementsOf, errorCodeOf, explainRefusal } from './s3-errors.ts';

const MAX_ATTEMPTS = 4;
const MIN_RETRY_MILLISECONDS = 100;
const MAX_REPLY_BYTES = 16 * 1024 * 1024;
/** Temporary credentials are renewed this long before they expire. */
const RENEWAL_MILLISECONDS = 60_000;
const TRANSIENT_CODES = ['InternalError', 'SlowDown', 'ServiceUnavailable', 'RequestTimeout'];

export interface S3Request {
  method: 'GET' | 'HEAD' | 'PUT' | 'POST' | 'DELETE';
  /** Empty for the bucket itself. */
  key: string;
  query?: Record<string, string>;
  headers?: Record<string, string>;
  body?: Uint8Array;
  maxReplyBytes?: number;
  signal?: AbortSignal;
}

/** For messages. */
type Action = 'read' | 'write';

/** As the signature spells it, which leaves fewer characters as they are than `encodeURIComponent` does. */
const encode = (text: string): string =>
  encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);

/** Signed requests to one bucket, with retries and a timeout. Call `close` at the end. */
export class Bucket {
  readonly name: string;

  readonly #action: Action;
  readonly #client: HttpClient;
  readonly #closing = new AbortController();
  #settings: AwsSettings;
  #credentials: Promise<FoundCredentials | null> | null = null;

  static async open(name: string, action: Action): Promise<Bucket> {
    if (name.includes('@'))
      throw new KerfError('usage', 'An s3:// address takes no keys. Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.');
    if (!/^[a-z\d][\w.-]*$/i.test(name))
      throw new KerfError(
        'usage',
        `"${name}" is not a bucket's name. Write s3://bucket/key, and name a server in AWS_ENDPOINT_URL.`,
      );
    return new Bucket(name, await readAwsSettings(), action);
  }

  private constructor(name: string, settings: AwsSettings, action: Action) {
    this.name = name;
    this.#settings = settings;
    this.#action = action;
    this.#client = new HttpClient({ tls: { ca: settings.authorities } });
  }

  failure(key: string, cause: string): KerfError {
    return new KerfError('failure', `${this.#failed(key)}: ${cause}.`);
  }

  /** Resolves only with a successful reply. A refusal is an `S3Error`. */
  async send(request: S3Request): Promise<HttpReply> {
    const failed = this.#failed(request.key || (request.query?.prefix ?? ''));
    for (let attempt = 1; ; attempt++) {
      const isLast = attempt === MAX_ATTEMPTS;
      const { region } = this.#settings;
      try {
        const { reply, origin } = await this.#attempt(request, failed);
        const { status } = reply;
        // Completing an upload may fail after its status has been sent.
        const code = status >= 300 || request.method === 'POST' ? errorCodeOf(reply) : '';
        if (status < 300 && code === '') return reply;
        if (!isLast && this.#learnRegion(reply, region)) continue;
        if (isTransientStatus(status) || TRANSIENT_CODES.includes(code))
          throw new DisconnectedError(`${failed}: ${describeAnswer(status, code)}. Try again later.`);
        // Another program may have renewed them in the profile.
        if (code === 'ExpiredToken' && attempt === 1) this.#credentials = null;
        else throw new S3Error(`${failed}: ${explainRefusal(status, code, origin)}.`, status, code);
      } catch (error) {
        if (!(error instanceof DisconnectedError)) throw error;
        if (isLast) throw new UnreachableError(error.message);
        await pause(MIN_RETRY_MILLISECONDS * 3 ** (attempt - 1));
      }
    }
  }

  close(): void {
    this.#closing.abort();
    this.#client.close();
  }

  #failed(key: string): string {
    return `Cannot ${this.#action} s3://${this.name}/${key}`;
  }

  /** A request to the wrong region is answered with the right one. */
  #learnRegion(reply: HttpReply, tried: string): boolean {
    const region = String(reply.headers['x-amz-bucket-region'] ?? elementsOf(reply, 'Error')?.Region ?? '');
    if (![301, 307, 400].includes(reply.status) || !isRegion(region) || region === tried) return false;
    this.#settings = { ...this.#settings, region };
    return true;
  }

  async #currentCredentials(): Promise<FoundCredentials | null> {
    const held = this.#credentials;
    const credentials = await held?.catch(() => undefined);
    const expiresAt = credentials?.expiration?.getTime() ?? Infinity;
    if (credentials !== undefined && expiresAt - Date.now() > RENEWAL_MILLISECONDS) return credentials;
    if (this.#credentials === held) this.#credentials = findCredentials(this.#settings, this.#client);
    return this.#credentials ?? this.#currentCredentials();
  }

  async #sign({ method, key, query = {}, headers: own, body }: S3Request, credentials: FoundCredentials | null) {
    const { region } = this.#settings;
    const { origin, root } = locateBucket(this.name, this.#settings);
    const url = new URL(origin);
    const path = key === '' ? root || '/' : `${root}/${key.split('/').map(encode).join('/')}`;
    const search = Object.entries(query).map(([name, value]) => `${name}=${encode(value)}`);
    const { protocol, hostname, host } = url;
    const unsigned = { method, protocol, hostname, path, query, headers: { ...own, host }, body };
    const signer =
      credentials && new SignatureV4({ service: 's3', region, credentials, sha256: Sha256, uriEscapePath: false });
    const { headers } = (await signer?.sign(unsigned)) ?? unsigned;
    return { url, headers, path: search.length > 0 ? `${path}?${search.join('&')}` : path };
  }

  async #attempt(request: S3Request, failed: string): Promise<{ reply: HttpReply; origin: string | null }> {
    const { method, body, maxReplyBytes = MAX_REPLY_BYTES, signal } = request;
    const { host } = new URL(locateBucket(this.name, this.#settings).origin);
    try {
      return await timedRequest({ host, failed, signal }, async (timing) => {
        const credentials = await this.#currentCredentials();
        const { url, ...signed } = await this.#sign(request, credentials);
        this.#closing.signal.throwIfAborted();
        const reply = await this.#client.request(url, {
          ...signed,
          method,
          body,
          signal: timing.signal,
          onSent: timing.onActivity,
          receive: (incoming) =>
            readBody(incoming, incoming.statusCode! < 300 ? maxReplyBytes : MAX_REPLY_BYTES, timing.onActivity),
        });
        return { reply, origin: credentials?.origin ?? null };
      });
    } catch (error) {
      throw describeRequestError(error, `${failed} at ${host}`, 'AWS_CA_BUNDLE');
    }
  }
}
