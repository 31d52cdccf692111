import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { gunzipSync } from 'node:zlib';
import { toErrorData } from '../../../../shared/errors.ts';
import { counted } from '../../../../shared/text/describe-count.ts';
import { OTLP_LOGS_PATH, OtlpResponse, OtlpStatus, PROTOBUF_TYPE } from '../../io/network/otlp-schema.ts';
import { errorCode } from '../../io/system/file-errors.ts';
import type { Limits } from './listen-settings.ts';
import type { StoreWriter } from './store-writer.ts';
import { senderOf, type ListenStats } from './listen-stats.ts';
import { readRequest } from './otlp-request.ts';
import { recordLine } from './otlp-line.ts';

const JSON_TYPE = 'application/json';
/** This many of the largest requests may be held in memory at once. */
const MAX_BUFFERED_REQUESTS = 4;
/** Each line repeats its resource, so a small request could otherwise fill the memory and the disk. */
const MAX_EXPANSION = 8;
const MAX_REQUEST_MILLISECONDS = 60_000;
/** Longer than exporters keep an idle connection, so that none is closed just as it is used again. */
const KEEP_ALIVE_MILLISECONDS = 120_000;
/** An SDK that is given one endpoint sends these too. That is no fault worth a warning. */
const OTHER_SIGNALS = /^\/v1\/(traces|metrics)$/;
const GRPC = 'it spoke gRPC. Set OTEL_EXPORTER_OTLP_PROTOCOL to http/protobuf';

/** Exporters send a request again after 503, and give it up after any other of these statuses. */
class Refusal extends Error {
  readonly status: number;

  constructor(status: 400 | 403 | 404 | 405 | 413 | 415 | 503, reason: string) {
    super(reason);
    this.status = status;
  }
}

const pathOf = ({ url = '' }: IncomingMessage): string => url.split('?')[0]!;
const typeOf = ({ headers }: IncomingMessage): string =>
  /^[^; ]*/.exec(headers['content-type'] ?? '')![0].toLowerCase();
const codingOf = ({ headers }: IncomingMessage): string => headers['content-encoding']?.toLowerCase() || 'identity';

function checkHeaders(request: IncomingMessage): void {
  if (pathOf(request) !== OTLP_LOGS_PATH) throw new Refusal(404, `Kerf receives only logs, at ${OTLP_LOGS_PATH}`);
  // Any page that the user visits can reach loopback.
  if (request.headers.origin !== undefined) throw new Refusal(403, 'a web page may not write to the store');
  if (request.method !== 'POST') throw new Refusal(405, 'the method must be POST');
  if (![JSON_TYPE, PROTOBUF_TYPE].includes(typeOf(request)))
    throw new Refusal(415, `the content type must be ${PROTOBUF_TYPE} or ${JSON_TYPE}`);
  if (!['gzip', 'identity'].includes(codingOf(request))) throw new Refusal(415, 'the compression must be gzip or none');
}

/** The reply is encoded as the request was. */
function reply(response: ServerResponse, status: number, body: object): void {
  const isProtobuf = typeOf(response.req) === PROTOBUF_TYPE;
  response.statusCode = status;
  response.setHeader('content-type', isProtobuf ? PROTOBUF_TYPE : JSON_TYPE);
  if (status === 405) response.setHeader('allow', 'POST');
  if (status === 503) response.setHeader('retry-after', '1');
  response.end(isProtobuf ? (status === 200 ? OtlpResponse : OtlpStatus).encode(body).finish() : JSON.stringify(body));
}

/** Receives OTLP over HTTP. A request is stored whole or not at all, and is answered with 200 only once it is. */
export class OtlpReceiver {
  readonly server: Server;

  readonly #store: StoreWriter;
  readonly #stats: ListenStats;
  readonly #limits: Limits;
  #bufferedBytes = 0;

  constructor(store: StoreWriter, stats: ListenStats, limits: Limits) {
    this.#store = store;
    this.#stats = stats;
    this.#limits = limits;
    this.server = createServer(
      { requestTimeout: MAX_REQUEST_MILLISECONDS, keepAliveTimeout: KEEP_ALIVE_MILLISECONDS },
      (request, response) => void this.#answer(request, response),
    );
    this.server.maxConnections = limits.connections;
    this.server.timeout = limits.idleMilliseconds;
    this.server.on('drop', (peer) =>
      stats.refuse(peer?.remoteAddress, `${limits.connections} connections are open, which is the limit`),
    );
    this.server.on('clientError', (error, socket) => {
      const code = errorCode(error) ?? '';
      const reason = code.includes('H2') ? GRPC : 'it sent no complete request in plain HTTP';
      if (code !== 'ECONNRESET') stats.refuse((socket as Socket).remoteAddress, reason);
      socket.destroy();
    });
  }

  async #answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const address = request.socket.remoteAddress;
    try {
      checkHeaders(request);
      const body = await this.#readBody(request);
      const cut = this.#storeRecords(request, this.#decompress(request, body), senderOf(address));
      const errorMessage = `${counted(cut, 'record was', 'records were')} too long, and stored in part.`;
      reply(response, 200, cut > 0 ? { partialSuccess: { errorMessage } } : {});
    } catch (error) {
      // Anything else is a connection that broke, and has nobody to answer.
      if (!(error instanceof Refusal)) return void response.destroy();
      if (!OTHER_SIGNALS.test(pathOf(request))) this.#stats.refuse(address, error.message);
      reply(response, error.status, { message: error.message });
    }
  }

  #tooLarge(when: string): Refusal {
    const limit = this.#limits.requestBytes;
    return new Refusal(413, `the request is too large${when} for the limit of ${limit} bytes. Export smaller batches`);
  }

  /** A body that is refused is read to its end and discarded, so that the sender gets to read the answer. */
  async #readBody(request: IncomingMessage): Promise<Buffer> {
    const { requestBytes } = this.#limits;
    const chunks: Buffer[] = [];
    let size = 0;
    let heldBytes = 0;
    let isBusy = false;
    try {
      for await (const chunk of request as AsyncIterable<Buffer>) {
        size += chunk.length;
        isBusy ||= this.#bufferedBytes + chunk.length > MAX_BUFFERED_REQUESTS * requestBytes;
        if (isBusy || size > requestBytes) continue;
        chunks.push(chunk);
        heldBytes += chunk.length;
        this.#bufferedBytes += chunk.length;
      }
    } finally {
      this.#bufferedBytes -= heldBytes;
    }
    if (size > requestBytes) throw this.#tooLarge('');
    if (isBusy) throw new Refusal(503, 'too many requests are arriving at once');
    return Buffer.concat(chunks);
  }

  #decompress(request: IncomingMessage, body: Buffer): Buffer {
    try {
      return codingOf(request) === 'gzip' ? gunzipSync(body, { maxOutputLength: this.#limits.requestBytes }) : body;
    } catch (error) {
      if (errorCode(error) === 'ERR_BUFFER_TOO_LARGE') throw this.#tooLarge(', once decompressed,');
      throw new Refusal(400, 'the request is not valid gzip');
    }
  }

  /** Returns how many were cut. */
  #storeRecords(request: IncomingMessage, body: Buffer, sender: string): number {
    const store = this.#store;
    const unavailable = (): Refusal => new Refusal(503, 'the store cannot be written just now');
    if (store.isBlocked || !this.server.listening) throw unavailable();
    const { lines, count, cut } = this.#linesOf(body, typeOf(request) === JSON_TYPE, sender);
    store.add(lines);
    store.flush();
    this.#stats.counts.received += count;
    this.#stats.counts.cut += cut;
    if (store.isBlocked) throw unavailable();
    return cut;
  }

  #linesOf(body: Buffer, isJson: boolean, sender: string): { lines: string; count: number; cut: number } {
    const { messageBytes, requestBytes } = this.#limits;
    const arrival = { sender, received: new Date().toISOString() };
    const result = { lines: '', count: 0, cut: 0 };
    try {
      for (const entry of readRequest(body, isJson)) {
        const { line, isCut } = recordLine(entry, arrival, messageBytes);
        result.lines += line;
        result.count++;
        if (isCut) result.cut++;
        if (result.lines.length > MAX_EXPANSION * requestBytes) throw this.#tooLarge(', once stored,');
      }
      return result;
    } catch (error) {
      throw error instanceof Refusal
        ? error
        : new Refusal(400, `the request is malformed: ${toErrorData(error).message}`);
    }
  }
}
