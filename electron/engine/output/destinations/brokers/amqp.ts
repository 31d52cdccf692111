// AMQP 0-9-1, as RabbitMQ speaks it: persistent messages, with publisher confirms.
import { connect, type ChannelModel, type ConfirmChannel } from 'amqplib';
import { entryAsJson } from '../../writers/write-jsonl.ts';
import { addressError, readAddress, type DestinationAddress } from '../base/address.ts';
import { ConfigurationError, RefusalError } from '../base/destination.ts';
import type { Destination, DestinationOptions, Receipt } from '../base/destination.ts';
import type { MessageBatch } from '../base/message-batch.ts';
import { BrokerConnection, type Link } from './broker-connection.ts';

const EXAMPLE = 'amqp://user:${PASSWORD}@host/VHOST?queue=NAME, or with ?exchange=NAME&key=KEY';
/** The default `max_message_size` of RabbitMQ 4; earlier versions take more. */
const MAX_MESSAGE_BYTES = 16 * 1024 * 1024;
const MAX_NAME_BYTES = 255;
const [ACCESS_REFUSED, NOT_FOUND, PRECONDITION_FAILED] = [403, 404, 406];
/** A mandatory message that reaches no queue is returned. Otherwise it would be confirmed, and dropped. */
const PROPERTIES = { persistent: true, mandatory: true, contentType: 'application/json' };
const UNROUTABLE = 'no queue is bound to that exchange and key, so the entries would be dropped. Bind one';

interface Route {
  exchange: string;
  key: string;
}

const codeOf = (error: unknown): unknown => (error as { code?: unknown }).code;

function explain(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const code = codeOf(error);
  const reason = /with message "(.*)"/s.exec(error.message)?.[1] ?? error.message;
  if (code === PRECONDITION_FAILED && reason.includes('message size'))
    return new RefusalError(reason, { isAboutEntries: true });
  if (code === ACCESS_REFUSED || code === NOT_FOUND) return new ConfigurationError(reason);
  if (reason.startsWith('ACCESS_REFUSED'))
    return new ConfigurationError('it rejected the login. Check the user and password');
  if (error.message.startsWith('Expected ConnectionOpenOk'))
    return new ConfigurationError('it has no such virtual host, or the user may not use it');
  return error;
}

/** A queue that exists is left as it is: declaring it with other arguments than it has would fail. */
async function ensureQueue(model: ChannelModel, queue: string): Promise<void> {
  const withChannel = async () => (await model.createChannel()).on('error', () => {});
  try {
    await (await withChannel()).checkQueue(queue);
  } catch (error) {
    // A user who may only write cannot look.
    if (codeOf(error) === ACCESS_REFUSED) return;
    if (codeOf(error) !== NOT_FOUND) throw error;
    await (await withChannel()).assertQueue(queue, { durable: true });
  }
}

async function openChannel(address: DestinationAddress, route: Route, link: Link): Promise<ConfirmChannel> {
  const { usesTls, host: hostname, port, user: username, password, path } = address;
  const socketOptions = { ...link.tls, signal: link.signal, noDelay: true, keepAlive: true };
  const model = await connect(
    {
      protocol: usesTls ? 'amqps' : 'amqp',
      hostname,
      port,
      ...(username !== '' && { username, password }),
      // The library decodes it.
      vhost: encodeURIComponent(path || '/'),
    },
    { ...socketOptions, clientProperties: { connection_name: 'kerf' } },
  );
  model
    .on('error', link.fail)
    .on('close', (error?: Error) => link.fail(error ?? new Error('it closed the connection')));
  if (route.exchange === '') await ensureQueue(model, route.key);
  const channel = await model.createConfirmChannel();
  // A return comes before its message's confirmation.
  return channel.on('error', link.fail).on('return', () => link.fail(new ConfigurationError(UNROUTABLE)));
}

async function publish(channel: ConfirmChannel, { exchange, key }: Route, batch: MessageBatch): Promise<Receipt> {
  const confirmations = [...batch.messages()].map(
    (message) => new Promise<unknown>((resolve) => channel.publish(exchange, key, message, PROPERTIES, resolve)),
  );
  const indexes = (await Promise.all(confirmations)).flatMap((error, index) => (error ? [index] : []));
  return indexes.length > 0
    ? { retry: { indexes, reason: 'it did not take some messages. Its queue may be full' } }
    : {};
}

export function createDestination(url: string, options: DestinationOptions): Destination {
  const address = readAddress(url, {
    example: EXAMPLE,
    port: 5672,
    tlsPort: 5671,
    tlsSchemes: ['amqps'],
    parameters: ['queue', 'exchange', 'key'],
  });
  const [queue = '', exchange = '', key = ''] = ['queue', 'exchange', 'key'].map(
    (name) => address.parameters.get(name) ?? '',
  );
  if (queue === '' ? exchange === '' : exchange + key !== '')
    throw addressError(url, 'it needs either a queue or an exchange', EXAMPLE);
  if ([queue, exchange, key].some((name) => Buffer.byteLength(name) > MAX_NAME_BYTES))
    throw addressError(url, `a name may have at most ${MAX_NAME_BYTES} bytes`, EXAMPLE);
  const route = { exchange, key: queue || key };
  const connection = new BrokerConnection(address, options, (link) => openChannel(address, route, link));
  return {
    url: address.shown,
    usesTls: address.usesTls,
    limits: { maxMessageBytes: MAX_MESSAGE_BYTES },
    encode: entryAsJson,
    async send(batch) {
      try {
        return await connection.use((channel) => publish(channel, route, batch));
      } catch (error) {
        throw explain(error);
      }
    },
    disconnect: connection.disconnect,
  };
}
