// The messages between the remote thread and the thread that started it.
import type { ErrorData } from '../../../../../shared/errors.ts';
import type { RemoteHost } from '../../../../../shared/source/remote-address.ts';
import type { ByteRange, SearchedText } from '../../bytes/byte-source.ts';
import type { RemoteEntry, RemoteStat } from './transport.ts';

export type RemoteChange = 'same' | 'grew' | 'rewritten';

/** A file is known by a number that the caller chooses. */
export interface RemoteCalls {
  /** A host's connection stays open while it is retained or has an open file. */
  retain(params: { host: RemoteHost }): void;
  release(params: { host: RemoteHost }): void;
  stat(params: { host: RemoteHost; path: string }): RemoteStat | null;
  /** Null if the host's transport cannot list. */
  list(params: { host: RemoteHost; folder: string; namePrefix: string }): RemoteEntry[] | null;
  open(params: { file: number; host: RemoteHost; path: string; stat: RemoteStat }): void;
  /** Tells where the file is now and what was listed of it. */
  update(params: { file: number; path: string; stat: RemoteStat }): RemoteChange;
  /** Brings the ranges into the cache. What is urgent goes before the rest. */
  fetch(params: { file: number; ranges: readonly ByteRange[]; isUrgent: boolean }): void;
  /** How many bytes `fetch` would transfer. */
  countMissing(params: { file: number; ranges: readonly ByteRange[] }): number;
  /** Reads past the cache. */
  download(params: { file: number; range: ByteRange }): Uint8Array;
  search(params: { file: number; range: ByteRange; literals: SearchedText[] }): ByteRange[] | null;
  close(params: { file: number }): void;
}

export type CallName = keyof RemoteCalls;
export type ParamsOf<Name extends CallName> = Parameters<RemoteCalls[Name]>[0];
export type ResultOf<Name extends CallName> = ReturnType<RemoteCalls[Name]>;

export type RemoteRequest = { id: number; name: CallName; params: unknown } | { id: number; name: 'cancel' };

export type RemoteReply =
  { id: number; result: unknown } | { id: number; error: ErrorData; cause: 'changed' | 'unreachable' | 'other' };
