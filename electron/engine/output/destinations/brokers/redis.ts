// Redis streams: an item for each entry, with the keys of jsonl.
import { isIP } from 'node:net';
import { ErrorReply, createClient } from '@redis/client';
import { entryAsJson } from '../../writers/write-jsonl.ts';
import { addressError, readAddress, type DestinationAddress } from '../base/address.ts';
import { ConfigurationError } from '../base/destination.ts';
import type { Destination, DestinationOptions, Receipt } from '../base/destination.ts';
import type { MessageBatch } from '../base/message-batch.ts';
import { BrokerConnection, type Link } from './broker-connection.ts';

const EXAMPLE = 'redis://cache.example.com:6379?stream=NAME';
/** Redis takes more, but serves nobody else while it copies an item. */
const MAX_MESSAGE_BYTES = 16 * 1024 * 1024;
/** Replies that may be different in a while. */
const TRANSIENT = /^(OOM|LOADING|BUSY|MISCONF|READONLY|MASTERDOWN|NOREPLICAS|TRYAGAIN|CLUSTERDOWN|ERR max number)\b/;
const MISTAKES: [RegExp, string][] = [
  [
    /^(NOAUTH|WRONGPASS|ERR AUTH|ERR invalid password)|unauthenticated/,
    'it rejected the login. Check the user and password',
  ],
  [/^WRONGTYPE/, 'that key holds something other than a stream. Choose another'],
  [/^(MOVED|ASK)/, 'another node of the cluster holds that stream. Send to that node'],
];

interface Client {
  sendCommand(command: string[]): Promise<unknown>;
}

function explain(error: unknown): unknown {
  if (!(error instanceof ErrorReply) || TRANSIENT.test(error.message)) return error;
  return new ConfigurationError(MISTAKES.find(([pattern]) => pattern.test(error.message))?.[1] ?? error.message);
}

async function openClient({ host, port, user, password, path }: DestinationAddress, link: Link): Promise<Client> {
  const socket = { host, port, signal: link.signal, reconnectStrategy: false as const, connectTimeout: 0 };
  const client = createClient({
    socket: link.tls ? { ...socket, ...link.tls, tls: true, servername: isIP(host) ? undefined : host } : socket,
    username: user || undefined,
    password: password || undefined,
    database: Number(path),
    // Streams are older than version 3 of the protocol.
    RESP: 2,
    disableClientInfo: true,
    // The link has the timeouts that count.
    commandOptions: { timeout: undefined },
  });
  link.signal.addEventListener('abort', () => client.isOpen && client.destroy());
  await client.on('error', link.fail).connect();
  // Without a login, Redis would close the connection on the first item instead of saying why.
  await client.sendCommand(['PING']).catch((error: Error) => {
    if (!error.message.startsWith('NOPERM')) throw error;
  });
  return client;
}

/** An item's values are strings, so `fields` stays JSON, and null is empty. */
const pairsOf = (message: Buffer): string[] =>
  Object.entries(JSON.parse(message.toString()) as object).flatMap(([key, value]: [string, unknown]) => [
    key,
    typeof value === 'string' ? value : value === null ? '' : JSON.stringify(value),
  ]);

async function addItems(client: Client, command: string[], batch: MessageBatch): Promise<Receipt> {
  const replies = [...batch.messages()].map((message) => client.sendCommand([...command, ...pairsOf(message)]));
  const indexes: number[] = [];
  let reason = '';
  for (const [index, reply] of (await Promise.allSettled(replies)).entries()) {
    if (reply.status === 'fulfilled') continue;
    if (!(reply.reason instanceof ErrorReply && TRANSIENT.test(reply.reason.message))) throw reply.reason;
    indexes.push(index);
    reason = reply.reason.message;
  }
  return indexes.length > 0 ? { retry: { indexes, reason } } : {};
}

export function createDestination(url: string, options: DestinationOptions): Destination {
  const address = readAddress(url, {
    example: EXAMPLE,
    port: 6379,
    tlsSchemes: ['rediss'],
    parameters: ['stream', 'maxlen'],
  });
  const stream = address.parameters.get('stream');
  const maxLength = address.parameters.get('maxlen');
  if (!stream) throw addressError(url, 'it names no stream', EXAMPLE);
  if (!/^\d{0,9}$/.test(address.path)) throw addressError(url, 'its path must be the number of a database', EXAMPLE);
  if (maxLength !== null && !/^[1-9]\d{0,14}$/.test(maxLength))
    throw addressError(url, 'maxlen must be a whole number above zero', EXAMPLE);
  const command = ['XADD', stream, ...(maxLength === null ? [] : ['MAXLEN', '~', maxLength]), '*'];
  const connection = new BrokerConnection(address, options, (link) => openClient(address, link));
  return {
    url: address.shown,
    usesTls: address.usesTls,
    limits: { maxMessageBytes: MAX_MESSAGE_BYTES, maxBatchEntries: 1000 },
    encode: entryAsJson,
    async send(batch) {
      try {
        return await connection.use((client) => addItems(client, command, batch));
      } catch (error) {
        throw explain(error);
      }
    },
    disconnect: connection.disconnect,
  };
}
