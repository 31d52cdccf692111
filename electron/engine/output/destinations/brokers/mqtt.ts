// MQTT: a message for each entry, at QoS 1.
import { randomBytes } from 'node:crypto';
import { MqttClient, ReasonCodes, type IConnackPacket } from 'mqtt';
import { entryAsJson } from '../../writers/write-jsonl.ts';
import { addressError, readAddress, type DestinationAddress } from '../base/address.ts';
import { ConfigurationError, RefusalError } from '../base/destination.ts';
import type { Destination, DestinationOptions, Receipt } from '../base/destination.ts';
import type { MessageBatch } from '../base/message-batch.ts';
import { BrokerConnection, type Link } from './broker-connection.ts';

const EXAMPLE = 'mqtt://broker.example.com/TOPIC';
/** EMQX's default packet size of 1 MiB, less room for a topic. */
const MAX_MESSAGE_BYTES = 1_000_000;
/** Of unacknowledged messages, unless the broker asks for fewer. Version 3.1.1 cannot ask. */
const MAX_IN_FLIGHT = { 5: 500, 4: 20 };
/** What a packet takes besides its topic and payload, at most. */
const HEADER_BYTES = 10;

// Version 3.1.1's return codes are below 128, and version 5's reason codes from there on.
const WRONG_VERSION = [1, 132];
const WRONG_LOGIN = [4, 5, 134, 135];
const TOPIC_NAME_INVALID = 144;
const BAD_MESSAGE = [149, 153];
const QUOTA_EXCEEDED = 151;

interface Publisher {
  client: MqttClient;
  maxInFlight: number;
  maxPacketBytes: number;
}

const codeOf = (error: unknown): number => Number((error as { code?: unknown }).code);

function explain(error: unknown): unknown {
  const code = codeOf(error);
  if (WRONG_VERSION.includes(code))
    return new ConfigurationError('it does not speak that version of MQTT. Set ?version= to 3.1.1 or 5');
  if (WRONG_LOGIN.includes(code) || code === TOPIC_NAME_INVALID)
    return new ConfigurationError(`${(error as Error).message}. Check the user, the password and the topic`);
  // Beyond its `message_size_limit`, Mosquitto acknowledges with a code that the standard does not allow there.
  const isTooLarge = BAD_MESSAGE.includes(code) || String(error).includes('Invalid puback reason code');
  return isTooLarge ? new RefusalError('it does not take that message. It may be too large') : error;
}

async function openPublisher(address: DestinationAddress, protocolVersion: 4 | 5, link: Link): Promise<Publisher> {
  const client = new MqttClient(() => link.openSocket(address.host, address.port), {
    protocolVersion,
    clientId: address.parameters.get('client') ?? `kerf${randomBytes(8).toString('hex')}`,
    username: address.user || undefined,
    password: address.password || undefined,
    reconnectPeriod: 0,
    // Otherwise it first builds a buffer for every 16-bit number.
    writeCache: false,
  });
  link.signal.addEventListener('abort', () => client.end(true));
  client.on('error', link.fail).on('disconnect', ({ reasonCode: code = 0 }) => {
    const reason = (ReasonCodes as Record<number, string>)[code] ?? code;
    link.fail(Object.assign(new Error(`it disconnected: ${reason}`), { code }));
  });
  const { properties = {} } = await new Promise<IConnackPacket>((resolve) => client.once('connect', resolve));
  if (properties.maximumQoS === 0) throw new ConfigurationError('it acknowledges no message. Allow QoS 1');
  const maxInFlight = Math.min(properties.receiveMaximum || Infinity, MAX_IN_FLIGHT[protocolVersion]);
  return { client, maxInFlight, maxPacketBytes: properties.maximumPacketSize ?? Infinity };
}

async function publish(publisher: Publisher, topic: string, batch: MessageBatch): Promise<Receipt> {
  const { client, maxInFlight, maxPacketBytes } = publisher;
  const maxBytes = maxPacketBytes - HEADER_BYTES - Buffer.byteLength(topic);
  const refused: { index: number; reason: string }[] = [];
  const indexes: number[] = [];
  // The loops share this iterator, so messages leave in order, and each loop has one in flight.
  const waiting = [...batch.messages()].entries();
  async function publishWaiting(): Promise<void> {
    for (const [index, message] of waiting) {
      if (message.length > maxBytes) {
        refused.push({ index, reason: `it takes at most ${maxBytes} bytes. Set that as the message size limit` });
        continue;
      }
      await client.publishAsync(topic, message, { qos: 1 }).catch((error: Error) => {
        if (BAD_MESSAGE.includes(codeOf(error))) refused.push({ index, reason: error.message });
        else if (codeOf(error) === QUOTA_EXCEEDED) indexes.push(index);
        else throw error;
      });
    }
  }
  await Promise.all(Array.from({ length: Math.min(maxInFlight, batch.length) }, publishWaiting));
  return { refused, retry: indexes.length > 0 ? { indexes, reason: 'its quota is exceeded' } : undefined };
}

export function createDestination(url: string, options: DestinationOptions): Destination {
  const address = readAddress(url, {
    example: EXAMPLE,
    port: 1883,
    tlsPort: 8883,
    tlsSchemes: ['mqtts'],
    parameters: ['client', 'version'],
  });
  const topic = address.path;
  if (!/^[^+#\0]+$/.test(topic)) throw addressError(url, 'it needs a topic, with no wildcard', EXAMPLE);
  const version = address.parameters.get('version') ?? '5';
  if (version !== '5' && version !== '3.1.1') throw addressError(url, 'version must be 5 or 3.1.1', EXAMPLE);
  const open = (link: Link): Promise<Publisher> => openPublisher(address, version === '5' ? 5 : 4, link);
  const connection = new BrokerConnection(address, options, open);
  return {
    url: address.shown,
    usesTls: address.usesTls,
    limits: { maxMessageBytes: MAX_MESSAGE_BYTES, maxBatchEntries: 1000 },
    encode: entryAsJson,
    async send(batch) {
      try {
        return await connection.use((publisher) => publish(publisher, topic, batch));
      } catch (error) {
        throw explain(error);
      }
    },
    disconnect: connection.disconnect,
  };
}
