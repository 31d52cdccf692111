import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { readBody } from '../../network/http-client.ts';
import { PARTIAL_CONTENT, RANGE_NOT_SATISFIABLE, contentRangeOf, rangeHeader } from './content-range.ts';
import { DownloadedFile, contentEncodingsOf } from './downloaded-file.ts';
import type { WebServer } from './web-server.ts';

/** Some bytes, and what was said of the file that they came from. */
export interface Piece {
  bytes: Buffer;
  size: number;
  /** Changes with the content. Empty if the server gives nothing of the kind. */
  validator: string;
  headers: IncomingHttpHeaders;
}

interface Copy {
  file: DownloadedFile;
  headers: IncomingHttpHeaders;
  /** When the server may be asked for it again, as a `performance.now()`. */
  restsUntil: number;
}

/** Following a file that only comes whole keeps the link busy for at most a tenth of the time. */
const REST_PER_DOWNLOAD = 9;
const NOTHING = Buffer.alloc(0);

const validatorOf = ({ etag, 'last-modified': modified }: IncomingHttpHeaders): string =>
  [etag, modified].filter(Boolean).join(' ');

/** A time alone cannot tell: a file may grow again within the same second. */
const isSameContent = (one: IncomingHttpHeaders, other: IncomingHttpHeaders): boolean =>
  Boolean(one.etag ?? (one['last-modified'] && one['content-length'])) &&
  validatorOf(one) === validatorOf(other) &&
  one['content-length'] === other['content-length'];

/** One URL. It is read by ranges until the server fails to send one, and from then on through a copy. */
export class WebFile {
  readonly #server: WebServer;
  readonly #path: string;
  /** Each puts off the timeout of a request that waits for the copy. */
  readonly #waiting = new Set<() => void>();
  #copy: Copy | null = null;
  #storing: Promise<void> | null = null;
  #isClosed = false;

  constructor(server: WebServer, path: string) {
    this.#server = server;
    this.#path = path;
  }

  get isCopied(): boolean {
    return this.#copy !== null;
  }

  /** Null if there is no such file. Fewer bytes at its end. */
  async read(offset: number, length: number): Promise<Piece | null> {
    const piece = await this.#readOnce(offset, length);
    // A server may send less than it is asked for.
    const got = piece?.bytes.length ?? 0;
    if (!piece || got === 0 || got >= Math.min(length, piece.size - offset)) return piece;
    const rest = await this.read(offset + got, length - got);
    if (!rest) return null;
    const validator = rest.validator === piece.validator ? rest.validator : '';
    return { ...rest, validator, bytes: Buffer.concat([piece.bytes, rest.bytes]) };
  }

  /** Brings the copy up to date, if there is one. */
  async refresh(): Promise<void> {
    const copy = this.#copy;
    if (!copy || performance.now() < copy.restsUntil) return;
    // Some servers refuse HEAD, as they do for an address that is signed for GET.
    const head = await this.#server.request(this.#path, { method: 'HEAD' }).catch(() => null);
    if (!head || !isSameContent(head.headers, copy.headers)) await this.#download();
  }

  close(): void {
    this.#isClosed = true;
    this.#replaceCopy(null);
  }

  async #readOnce(offset: number, length: number): Promise<Piece | null> {
    if (this.#copy) return this.#readCopy(offset, length);
    const isRange = (reply: Pick<IncomingMessage, 'headers'>): boolean => {
      const range = contentRangeOf(reply.headers);
      return range?.offset === offset && range.length <= length && contentEncodingsOf(reply).length === 0;
    };
    const reply = await this.#server.request(this.#path, {
      range: rangeHeader(offset, length),
      receive: (incoming, onActivity) =>
        incoming.statusCode === PARTIAL_CONTENT
          ? readBody(incoming, isRange(incoming) ? length + 1 : 0, onActivity)
          : this.#receiveWhole(incoming, onActivity),
    });
    if (!reply) return null;
    const { status, headers, body: bytes } = reply;
    const validator = validatorOf(headers);
    if (status === RANGE_NOT_SATISFIABLE) return { bytes: NOTHING, size: 0, validator, headers };
    if (status !== PARTIAL_CONTENT)
      return this.isCopied ? this.#readCopy(offset, length) : { bytes: NOTHING, size: 0, validator, headers };
    const range = contentRangeOf(headers);
    if (isRange(reply) && bytes.length === range!.length) return { bytes, size: range!.size, validator, headers };
    await this.#download();
    return this.#readCopy(offset, length);
  }

  /** An empty file has no range to send, which says nothing of the server. */
  #receiveWhole(reply: IncomingMessage, onActivity: () => void): Promise<Buffer> {
    return reply.headers['content-length'] === '0' ? readBody(reply, 1) : this.#store(reply, onActivity);
  }

  #readCopy(offset: number, length: number): Piece | null {
    if (!this.#copy) return null;
    const { file, headers } = this.#copy;
    return { bytes: file.read(offset, length), size: file.size, validator: file.digest, headers };
  }

  async #download(): Promise<void> {
    const reply = await this.#server.request(this.#path, {
      receive: (incoming, onActivity) => this.#store(incoming, onActivity),
    });
    if (!reply) this.#replaceCopy(null);
  }

  /** Of several replies that come at once, only the first is read. */
  async #store(reply: IncomingMessage, onActivity: () => void): Promise<Buffer> {
    if (reply.statusCode === PARTIAL_CONTENT)
      throw this.#server.failure(this.#path, 'the server sends only a part of it. Download it, and open that');
    this.#waiting.add(onActivity);
    if (this.#storing || (this.#copy && isSameContent(reply.headers, this.#copy.headers))) reply.destroy();
    else this.#storing = this.#copyFrom(reply).finally(() => (this.#storing = null));
    try {
      await this.#storing;
    } finally {
      this.#waiting.delete(onActivity);
    }
    return NOTHING;
  }

  async #copyFrom(reply: IncomingMessage): Promise<void> {
    const onActivity = (): void => this.#waiting.forEach((notify) => notify());
    const startedAt = performance.now();
    const file = await DownloadedFile.receive(reply, this.#server.labelOf(this.#path), onActivity);
    const now = performance.now();
    if (this.#isClosed) file.close();
    else this.#replaceCopy({ file, headers: reply.headers, restsUntil: now + (now - startedAt) * REST_PER_DOWNLOAD });
  }

  #replaceCopy(copy: Copy | null): void {
    this.#copy?.file.close();
    this.#copy = copy;
  }
}
