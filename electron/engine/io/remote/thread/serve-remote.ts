// The remote thread. It owns every connection and the cache, and never blocks, so other threads can wait for it.
import { setMaxListeners } from 'node:events';
import { BroadcastChannel, parentPort, workerData } from 'node:worker_threads';
import { cancelledError, toErrorData } from '../../../../../shared/errors.ts';
import type { RemoteHost } from '../../../../../shared/source/remote-address.ts';
import { ContentChangedError } from '../../bytes/content-check.ts';
import { READ_STATUS, REPLY, type RemoteRead } from '../../bytes/remote-bytes.ts';
import type { CallName, ParamsOf, RemoteReply, RemoteRequest, ResultOf } from '../base/protocol.ts';
import { UnreachableError } from '../base/transport.ts';
import { CachedFile } from './cached-file.ts';
import { Connection } from './connection.ts';
import { PageCache } from './page-cache.ts';

const cache = new PageCache();
const connections = new Map<string, Connection>();
const files = new Map<number, CachedFile>();

const keyOf = ({ scheme, authority }: RemoteHost): string => `${scheme}://${authority}`;

function retain({ scheme, authority }: RemoteHost): Connection {
  const host = { scheme, authority };
  const connection = connections.get(keyOf(host)) ?? new Connection(host);
  connections.set(keyOf(host), connection);
  connection.users++;
  return connection;
}

function release(host: RemoteHost): void {
  const connection = connections.get(keyOf(host));
  if (!connection || --connection.users > 0) return;
  connections.delete(keyOf(host));
  connection.close();
}

async function withConnection<T>(host: RemoteHost, work: (connection: Connection) => Promise<T>): Promise<T> {
  try {
    return await work(retain(host));
  } finally {
    release(host);
  }
}

function fileOf(id: number): CachedFile {
  const file = files.get(id);
  if (!file) throw cancelledError();
  return file;
}

type Handlers = {
  [Name in CallName]: (params: ParamsOf<Name>, signal: AbortSignal) => ResultOf<Name> | Promise<ResultOf<Name>>;
};

const HANDLERS: Handlers = {
  retain: ({ host }) => void retain(host),
  release: ({ host }) => release(host),
  stat: ({ host, path }, signal) =>
    withConnection(host, (connection) => connection.request((transport) => transport.stat(path), { signal })),
  list: ({ host, folder, namePrefix }, signal) =>
    withConnection(host, (connection) =>
      connection.request(async (transport) => transport.list?.(folder, namePrefix) ?? null, { signal }),
    ),
  open: ({ file, host, ...found }) => void files.set(file, new CachedFile(file, retain(host), cache, found)),
  update: ({ file, path, stat }) => fileOf(file).update(path, stat),
  fetch: ({ file, ranges, isUrgent }, signal) => fileOf(file).fetch(ranges, { isUrgent, signal }),
  countMissing: ({ file, ranges }) => fileOf(file).countMissing(ranges),
  download: async ({ file, range }, signal) =>
    new Uint8Array(await fileOf(file).download(range, { isUrgent: false, signal })),
  search: ({ file, range, literals }, signal) => fileOf(file).search(range, literals, { isUrgent: false, signal }),
  close({ file: id }) {
    const file = fileOf(id);
    files.delete(id);
    file.close();
    release(file.connection.host);
  },
};

function failureOf(id: number, error: unknown): RemoteReply {
  const cause =
    error instanceof ContentChangedError ? 'changed' : error instanceof UnreachableError ? 'unreachable' : 'other';
  return { id, error: toErrorData(error), cause };
}

async function readInto(bytes: Uint8Array, { file: id, offset, fetches }: RemoteRead): Promise<boolean> {
  const file = fileOf(id);
  while (!file.readCached(offset, bytes)) {
    if (!fetches) return false;
    await file.fetch([{ from: offset, until: offset + bytes.length }], { isUrgent: true });
  }
  return true;
}

async function answerRead(read: RemoteRead): Promise<void> {
  const header = new Int32Array(read.reply, 0, 2);
  const body = Buffer.from(read.reply, REPLY.headerBytes);
  let status: number;
  try {
    status = (await readInto(body.subarray(0, read.length), read)) ? READ_STATUS.done : READ_STATUS.notCached;
    header[REPLY.length] = read.length;
  } catch (error) {
    // A file is closed under its readers when it has been replaced.
    status = error instanceof ContentChangedError || !files.has(read.file) ? READ_STATUS.changed : READ_STATUS.failed;
    const message = files.has(read.file)
      ? toErrorData(error).message
      : 'A remote file was closed or replaced. Try again.';
    header[REPLY.length] = body.write(message);
  }
  Atomics.store(header, REPLY.status, status);
  Atomics.notify(header, REPLY.status);
}

/** Answers calls from the thread that started this one, and reads from any thread, until the process ends. */
export function serveRemote(): void {
  const port = parentPort!;
  const calls = new Map<number, AbortController>();
  async function answer(request: RemoteRequest): Promise<void> {
    const { id } = request;
    if (request.name === 'cancel') return calls.get(id)?.abort();
    const call = new AbortController();
    setMaxListeners(0, call.signal);
    calls.set(id, call);
    try {
      const result = await HANDLERS[request.name](request.params as never, call.signal);
      port.postMessage({ id, result } satisfies RemoteReply);
    } catch (error) {
      call.abort();
      port.postMessage(failureOf(id, error));
    }
    calls.delete(id);
  }
  const reads = new BroadcastChannel((workerData as { channel: string }).channel);
  reads.addEventListener('message', (event) => void answerRead((event as MessageEvent).data as RemoteRead));
  port.on('message', (request: RemoteRequest) => void answer(request));
}
