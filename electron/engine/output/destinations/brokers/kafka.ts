// Kafka: a record for each entry, acknowledged by all in-sync replicas.
import { Kafka, Partitioners, logLevel, type Producer, type SASLOptions } from 'kafkajs';
import { entryAsJson } from '../../writers/write-jsonl.ts';
import { addressError, readAddress, type DestinationAddress } from '../base/address.ts';
import { ConfigurationError, REPLY_MILLISECONDS, RefusalError } from '../base/destination.ts';
import type { Destination, DestinationOptions } from '../base/destination.ts';
import { BrokerConnection, type Link } from './broker-connection.ts';

const EXAMPLE = 'kafka://broker.example.com:9092/TOPIC';
/** With each record's own overhead, a batch stays within the default `message.max.bytes` of 1 MiB. */
const MAX_BATCH_BYTES = 900_000;
const MAX_BATCH_ENTRIES = 5000;
const MECHANISMS = ['plain', 'scram-sha-256', 'scram-sha-512'];
const ALL_REPLICAS = -1;
const LINE_FEED = 10;
/** KafkaJS cannot parse an IPv6 address, so it gets this name, which the socket factory replaces. */
const BOOTSTRAP_HOST = 'bootstrap.invalid';

const REFUSALS = ['MESSAGE_TOO_LARGE', 'RECORD_LIST_TOO_LARGE', 'INVALID_RECORD'];
const MISTAKES: Record<string, string> = {
  TOPIC_AUTHORIZATION_FAILED: 'the user may not write to that topic. Check its ACLs',
  INVALID_TOPIC_EXCEPTION: 'it does not allow writing to a topic of that name',
  UNSUPPORTED_SASL_MECHANISM: `it does not offer that kind of login. Set sasl to one of ${MECHANISMS.join(', ')}`,
  ILLEGAL_SASL_STATE: 'it takes no login on that port. Leave the user out, or use its SASL port',
};

/** KafkaJS wraps an error once for each layer that could have retried. */
function explain(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  if (error.name.startsWith('KafkaJS') && error.cause instanceof Error) return explain(error.cause);
  const { type = '' } = error as { type?: string };
  if (REFUSALS.includes(type)) return new RefusalError(error.message, { isAboutEntries: true });
  if (Object.hasOwn(MISTAKES, type)) return new ConfigurationError(MISTAKES[type]);
  if (type === 'UNKNOWN_TOPIC_OR_PARTITION') return new Error('it has no such topic. Create it, or check the name');
  if (error.name !== 'KafkaJSSASLAuthenticationError') return error;
  return new ConfigurationError('it rejected the login. Check the user, the password and sasl');
}

async function openProducer(address: DestinationAddress, sasl: SASLOptions | undefined, link: Link): Promise<Producer> {
  const retry = { retries: 0 };
  const producer = new Kafka({
    clientId: 'kerf',
    brokers: [`${BOOTSTRAP_HOST}:${address.port}`],
    socketFactory: ({ host, port, onConnect }) =>
      link
        .openSocket(host === BOOTSTRAP_HOST ? address.host : host, port)
        .once(link.tls ? 'secureConnect' : 'connect', onConnect),
    sasl,
    retry,
    // The link has the timeouts that count.
    connectionTimeout: REPLY_MILLISECONDS,
    enforceRequestTimeout: false,
    logLevel: logLevel.NOTHING,
  }).producer({ retry, createPartitioner: Partitioners.DefaultPartitioner });
  await producer.connect();
  return producer;
}

/** A message is the log's name, a line break, and the entry's JSON, which holds none. */
function recordOf(message: Buffer, keyField: string | null): { key: Buffer | string | null; value: Buffer } {
  const split = message.lastIndexOf(LINE_FEED);
  const value = message.subarray(split + 1);
  if (keyField === null) return { key: message.subarray(0, split), value };
  const { fields } = JSON.parse(value.toString()) as { fields: Record<string, string | number | boolean | null> };
  const key = Object.hasOwn(fields, keyField) ? fields[keyField] : null;
  return { key: key?.toString() ?? null, value };
}

export function createDestination(url: string, options: DestinationOptions): Destination {
  const address = readAddress(url, { example: EXAMPLE, port: 9092, tlsPort: 9093, parameters: ['key', 'sasl'] });
  const { path: topic, user: username, password, parameters } = address;
  if (!/^[\w.-]{1,249}$/.test(topic))
    throw addressError(url, 'it needs a topic of letters, digits, dots, dashes and underscores', EXAMPLE);
  const mechanism = parameters.get('sasl')?.toLowerCase() ?? 'plain';
  if (!MECHANISMS.includes(mechanism) || (parameters.has('sasl') && username === ''))
    throw addressError(url, `sasl needs a user, and must be one of ${MECHANISMS.join(', ')}`, EXAMPLE);
  const sasl = username === '' ? undefined : ({ mechanism, username, password } as SASLOptions);
  const connection = new BrokerConnection(address, options, (link) => openProducer(address, sasl, link));
  return {
    url: address.shown,
    usesTls: address.usesTls,
    limits: { maxMessageBytes: MAX_BATCH_BYTES, maxBatchBytes: MAX_BATCH_BYTES, maxBatchEntries: MAX_BATCH_ENTRIES },
    encode: (entry, sourceName) => `${sourceName}\n${entryAsJson(entry)}`,
    async send(batch) {
      const messages = [...batch.messages()].map((message) => recordOf(message, parameters.get('key')));
      try {
        await connection.use((producer) => producer.send({ topic, messages, acks: ALL_REPLICAS }));
        return {};
      } catch (error) {
        throw explain(error);
      }
    },
    disconnect: connection.disconnect,
  };
}
