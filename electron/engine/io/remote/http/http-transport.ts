// Files on a web server. A live log gets a new ETag with every line, so another ETag need not mean other content: the
// file has only grown if it is longer, and still has its old last bytes in their old place.
import { hash } from 'node:crypto';
import type { RemoteHost } from '../../../../../shared/source/remote-address.ts';
import type { CreateTransport, ReadRequest, RemoteStat, Transport } from '../base/transport.ts';
import { WebFile, type Piece } from './web-file.ts';
import { WebServer } from './web-server.ts';

const FIRST_BYTES = 256;
const COMPARED_BYTES = 4096;
const NOTHING = new Uint8Array();

/** A `RemoteStat`'s version, as JSON. It holds all that a read must compare, so it outlasts a connection. */
interface Version extends Pick<Piece, 'size' | 'validator'> {
  tailDigest: string;
}

const isAsBefore = (piece: Piece, { size, validator }: Version): boolean =>
  validator !== '' && piece.validator === validator && piece.size === size;

const isWebPage = ({ headers, bytes }: Piece): boolean =>
  /html/i.test(headers['content-type'] ?? '') && /^\s*<(!doctype html|html|head)/i.test(bytes.toString());

/** Of the last bytes of the first `size`. */
async function tailDigestOf(file: WebFile, size: number): Promise<string> {
  const length = Math.min(size, COMPARED_BYTES);
  const piece = length === 0 ? null : await file.read(size - length, length);
  return hash('sha256', piece?.bytes ?? NOTHING);
}

class HttpTransport implements Transport {
  readonly #server: WebServer;
  /** By path. */
  readonly #files = new Map<string, WebFile>();
  readonly #latest = new Map<string, { version: Version; stat: RemoteStat }>();

  constructor(host: RemoteHost) {
    this.#server = new WebServer(host);
  }

  async stat(path: string): Promise<RemoteStat | null> {
    const file = this.#fileAt(path);
    await file.refresh();
    // Not HEAD: an address is signed for one method, and only a range shows whether the server sends ranges.
    const first = await file.read(0, FIRST_BYTES);
    if (!first) return null;
    if (isWebPage(first))
      throw this.#server.failure(
        path,
        'it is a web page, such as a login form or a list of files. Name the log itself',
      );
    const latest = this.#latest.get(path);
    if (latest && isAsBefore(first, latest.version)) return latest.stat;
    const { size, validator, headers } = first;
    const version: Version = { size, validator, tailDigest: await tailDigestOf(file, size) };
    const stat: RemoteStat = {
      kind: 'file',
      size,
      modified: Date.parse(headers['last-modified'] ?? '') || (latest?.stat.modified ?? Date.now()),
      identity: path,
      version: JSON.stringify(version),
      isFetchedWhole: file.isCopied,
    };
    this.#latest.set(path, { version, stat });
    return stat;
  }

  async read({ path, offset, length, version: text }: ReadRequest): Promise<Uint8Array> {
    const file = this.#fileAt(path);
    const version = JSON.parse(text!) as Version;
    const piece = await file.read(offset, length);
    if (!piece) return NOTHING;
    if (isAsBefore(piece, version)) return piece.bytes;
    const mayBeIntact = piece.size > version.size || (piece.size === version.size && piece.validator === '');
    // The tail is read after the bytes, so that it cannot be of content that was replaced before them.
    return mayBeIntact && (await tailDigestOf(file, version.size)) === version.tailDigest ? piece.bytes : NOTHING;
  }

  close(): void {
    this.#server.close();
    for (const file of this.#files.values()) file.close();
  }

  #fileAt(path: string): WebFile {
    if (!this.#files.has(path)) this.#files.set(path, new WebFile(this.#server, path));
    return this.#files.get(path)!;
  }
}

export const createTransport: CreateTransport = (host) => new HttpTransport(host);
