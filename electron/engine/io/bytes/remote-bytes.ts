// A read is synchronous and a network is not, so connections live on the remote thread (io/remote). A reader posts its
// request there, and sleeps until the bytes are in its shared buffer.
import { BroadcastChannel } from 'node:worker_threads';
import { KerfError } from '../../../../shared/errors.ts';
import { canInterrupt, interruptUntil } from '../async/time-slicing.ts';
import type { ByteSource, RemoteAccess } from './byte-source.ts';
import { ContentChangedError } from './content-check.ts';

/** Remote files are fetched and cached in pages of this size. */
export const PAGE_BYTES = 16 * 1024;

/** `length` is that of the bytes, or of the message of a failure. */
export const REPLY = { status: 0, length: 1, headerBytes: 8 } as const;
export const READ_STATUS = { waiting: 0, done: 1, notCached: 2, changed: 3, failed: 4 } as const;

export interface RemoteRead {
  file: number;
  offset: number;
  length: number;
  /** Whether bytes that are not in the cache are fetched. */
  fetches: boolean;
  reply: SharedArrayBuffer;
}

interface SharedRemote extends Pick<ByteSource, 'id' | 'label' | 'size'> {
  kind: 'remote';
  /** The name of the channel on which the remote thread takes reads. */
  channel: string;
}

const MAX_READ_BYTES = 512 * 1024;
/** The remote thread has its own timeouts. This one ends the wait if that thread has died. */
const MAX_WAIT_MILLISECONDS = 10 * 60_000;

const channels = new Map<string, BroadcastChannel>();
let reply: SharedArrayBuffer | undefined;

function channelNamed(name: string): BroadcastChannel {
  if (!channels.has(name)) channels.set(name, new BroadcastChannel(name).unref());
  return channels.get(name)!;
}

/** A file on another machine. Its `id` is also its number on the remote thread. */
export class RemoteBytes implements ByteSource {
  readonly id: number;
  readonly label: string;
  readonly size: number;
  readonly pageBytes = PAGE_BYTES;
  readonly remote: RemoteAccess | undefined;

  readonly #shared: SharedRemote;

  static fromShared(shared: SharedRemote): RemoteBytes {
    return new RemoteBytes(shared);
  }

  constructor(snapshot: Omit<SharedRemote, 'kind'>, remote?: RemoteAccess) {
    this.id = snapshot.id;
    this.label = snapshot.label;
    this.size = snapshot.size;
    this.remote = remote;
    this.#shared = { ...snapshot, kind: 'remote' };
  }

  /** Time-sliced work is not kept waiting: it is interrupted, and runs again when the bytes have come. */
  read(offset: number, into: Uint8Array, at: number, length: number): void {
    const access = canInterrupt() ? this.remote : undefined;
    for (let done = 0; done < length; done += MAX_READ_BYTES) {
      const bytes = this.#request(offset + done, Math.min(MAX_READ_BYTES, length - done), !access);
      if (bytes) into.set(bytes, at + done);
      else interruptUntil(() => access!.fetch([{ from: offset, until: offset + length }]));
    }
  }

  share(): { data: SharedRemote; release(): void } {
    return { data: this.#shared, release() {} };
  }

  /** The bytes are valid until this thread's next request. */
  #request(offset: number, length: number, fetches: boolean): Uint8Array | null {
    // A wait that a timeout cuts short must not leave its buffer to the next request, since the answer may still come.
    const buffer = reply ?? new SharedArrayBuffer(REPLY.headerBytes + MAX_READ_BYTES);
    reply = undefined;
    const header = new Int32Array(buffer, 0, 2);
    Atomics.store(header, REPLY.status, READ_STATUS.waiting);
    const request: RemoteRead = { file: this.id, offset, length, fetches, reply: buffer };
    channelNamed(this.#shared.channel).postMessage(request);
    // The wake-up for the request before may come late.
    while (Atomics.load(header, REPLY.status) === READ_STATUS.waiting) {
      if (Atomics.wait(header, REPLY.status, READ_STATUS.waiting, MAX_WAIT_MILLISECONDS) === 'timed-out')
        throw new KerfError('failure', `Reading ${this.label} has stalled. Open it again.`);
    }
    reply = buffer;
    const status = Atomics.load(header, REPLY.status);
    const bytes = Buffer.from(buffer, REPLY.headerBytes, header[REPLY.length]);
    if (status === READ_STATUS.changed) throw new ContentChangedError(bytes.toString());
    if (status === READ_STATUS.failed) throw new KerfError('failure', bytes.toString());
    return status === READ_STATUS.done ? bytes : null;
  }
}
