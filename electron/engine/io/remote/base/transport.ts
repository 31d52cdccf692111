// What Kerf needs of a way to reach files on another machine. A transport runs on the remote thread. Caching, queueing,
// timeouts, retries, globs, rotation and decompression are all above it.
import { KerfError } from '../../../../../shared/errors.ts';
import type { RemoteHost } from '../../../../../shared/source/remote-address.ts';
import type { ByteRange, SearchedText } from '../../bytes/byte-source.ts';

export interface RemoteStat {
  kind: 'file' | 'folder';
  size: number;
  /** In milliseconds since 1970. */
  modified: number;
  /** Stays with a file that is renamed or grows, as an inode does. Where files have none, it is their path. */
  identity: string;
  /**
   * Changes with the content, as an ETag does, and is passed to `read`. Without it, the file's last bytes are read
   * again with every read, and compared.
   */
  version?: string;
  /** The transport had to fetch the whole file, because the host sends no ranges of it. */
  isFetchedWhole?: boolean;
}

export interface RemoteEntry extends RemoteStat {
  name: string;
}

export interface ReadRequest {
  path: string;
  offset: number;
  length: number;
  version: string | undefined;
}

export interface SearchRequest extends ByteRange {
  path: string;
  literals: SearchedText[];
}

/** Paths begin with a slash. A method rejects with a `KerfError` that names the host, the cause and the way out. */
export interface Transport {
  /** Follows links. Null if there is nothing at the path. */
  stat(path: string): Promise<RemoteStat | null>;
  /** The files and folders directly in a folder, whose path ends with a slash. It may leave out names without the prefix. */
  list?(folder: string, namePrefix: string): Promise<RemoteEntry[]>;
  /** Fewer bytes, or none, if the file is shorter, is gone or has another version. Several reads run at once. */
  read(request: ReadRequest): Promise<Uint8Array>;
  /**
   * Ascending ranges in which every occurrence of a literal within the request's range begins, ignoring ASCII case.
   * They may cover more. Null if the host cannot search.
   */
  search?(request: SearchRequest): Promise<ByteRange[] | null>;
  /** Ends the connection and whatever is running. The transport is not used again. */
  close(): void;
}

export interface TransportContext {
  /** To be called when bytes arrive: the timeout runs only while none do. */
  onActivity(): void;
}

/** Connects when it is first used. */
export type CreateTransport = (host: RemoteHost, context: TransportContext) => Transport;

/** The host cannot be reached now, but may be later. A follow keeps trying after this error, and after no other. */
export class UnreachableError extends KerfError {
  constructor(message: string) {
    super('failure', message);
  }
}

/** A connection that worked has broken. The request is sent again at once, through a new transport. */
export class DisconnectedError extends UnreachableError {}
